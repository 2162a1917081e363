"""`twocut shrink`: its file, its statuses, and Ctrl-C."""

import json
import os
import signal
import subprocess

import pytest

from support.needs import PROJECT
from support.processes import started
from twocut.formats.models import read_model

pytestmark = pytest.mark.slow

FAULTY = PROJECT / "examples" / "faulty_generators.py"
GENERATOR = ("--generator", f"{FAULTY}:slack_as_integer")


@pytest.mark.parametrize("name", ["small.lp", "small.mps"])
def test_verify_faults_the_written_model(command, tmp_path, name):
    done = command("shrink", "knapsack", *GENERATOR, "--out", tmp_path / name, "--json")
    model = read_model(tmp_path / name)
    assert (done.status, done.json["status"]) == (1, "minimal")
    assert (done.json["rows"], done.json["columns"]) == (model.row_count, model.column_count)
    assert tuple(done.json["witness"]) == model.column_names
    assert command("verify", tmp_path / name, *GENERATOR).status == 1


def test_a_saved_dive_is_shrunk(command, tmp_path):
    assert command("dive", "knapsack", *GENERATOR, "--out", tmp_path / "d.json").status == 1
    done = command("shrink", tmp_path / "d.json", *GENERATOR, "--out", tmp_path / "a.lp")
    assert (done.status, "The witness:" in done.out) == (1, True)


@pytest.mark.parametrize("row", ["x <= -1", "2 x = 1", "2 x <= 1"])
def test_with_no_invalid_cut_nothing_is_written(command, tmp_path, row):
    (tmp_path / "m.lp").write_text(f"max x\nst\n c: {row}\ngeneral\n x\nend")
    done = command("shrink", tmp_path / "m.lp", *GENERATOR, "--out", tmp_path / "a.lp", "--json")
    assert (done.status, done.json["status"], done.json["rows"]) == (0, "no-invalid-cut", None)
    assert not (tmp_path / "a.lp").exists()


def test_the_model_is_never_overwritten(command, tmp_path):
    (path := tmp_path / "m.lp").write_text("max x\nst\n c: 2 x <= 1\ngeneral\n x\nend")
    done = command("shrink", path, *GENERATOR, "--out", path)
    assert (done.status, "would replace" in done.err) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="Windows sends Ctrl-C to a whole console")
def test_ctrl_c_keeps_the_best_model(command, tmp_path):
    (tmp_path / "stuck.py").write_text(
        f"import runpy, sys, time\nfaulty = runpy.run_path({str(FAULTY)!r})['slack_as_integer']\n"
        "def stuck(tableau):\n"
        "    if tableau.model.column_count < 3:\n"
        "        print('stuck', flush=True); time.sleep(60)\n"
        "    return faulty(tableau)\n"
    )
    out, generator = tmp_path / "a.lp", f"{tmp_path / 'stuck.py'}:stuck"
    words = ("twocut_app", "shrink", "knapsack", "--generator", generator, "--out", out, "--json")
    with started(*words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert "stuck\n" in iter(process.stderr.readline, "")
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.stdout.readline())
        assert (process.wait(), printed["status"]) == (130, "interrupted")
    assert read_model(out).column_count == printed["columns"]
    assert command("verify", out, *GENERATOR).status == 1

"""`--generator FILE.py:FUNCTION` on each command."""

import json
import shutil
import sys
from importlib.metadata import version

import pytest

from support.generators import generator_file
from support.needs import PROJECT
from twocut.diagnosis.bug_report import parse_report
from twocut_app.cli.main import main

SAMPLES = PROJECT / "tests" / "samples"


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return generator_file(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "cuts",
        "verify",
        "rounds --max-rounds 1",
        "dive",
        "study --generators gmi --dives 2 --jobs 1 --out a",
    ],
)
def test_what_a_generator_prints_goes_to_standard_error(capfd, line):
    assert main([*line.split(), "lot-sizing", "--generator", "mine.py:noisy", "--json"]) == 0
    out, err = capfd.readouterr()
    assert json.loads(out)
    assert {"loading", "by print", "by descriptor"} <= set(err.splitlines())


def test_verify_ends_with_status_1_and_a_witness(command):
    finished = command("verify", "lot-sizing", "--generator", "mine.py:too_deep", "--json")
    assert (finished.status, finished.json["proved"]) == (1, 0)
    cut = next(cut for cut in finished.json["cuts"] if cut["verdict"] == "invalid")
    assert sum(a * cut["witness"][name] for name, a in cut["coefficients"].items()) < cut["rhs"]


def test_a_broken_dive_is_saved_with_its_cut_and_can_be_verified(command, tmp_path):
    broken = "--generator", "mine.py:too_deep_when_deep"
    saving = "--out", "dive.json", "--save-report", "report.json"
    finished = command("dive", "lot-sizing", *broken, *saving, "--json")
    failure = finished.json["failures"][0]
    assert (finished.status, failure["depth"], failure["round"]) == (1, 1, 1)
    report = parse_report((tmp_path / "report.json").read_bytes())
    cut = report.invalid_cut
    assert cut.rhs - cut.values @ report.solution[cut.columns] == pytest.approx(
        failure["violation"]
    )
    assert command("verify", "report.json", *broken).status == 1
    assert command("dive", "dive.json", "--json").json["failures"] == finished.json["failures"]
    assert command("plot", "report.json", "--out", "plane.svg").status == 0
    assert "what the cut removes" in (tmp_path / "plane.svg").read_text("utf-8")
    assert command("plot", "report.json", "--region", "--out", "region.svg").status == 0
    assert "invalid cut" in (tmp_path / "region.svg").read_text("utf-8")


def test_an_exception_gives_status_2_after_the_finished_work(command, tmp_path):
    words = "lot-sizing", "--json", "--generator"
    dive = command("dive", *words, "mine.py:raises_when_deep", "--out", "dive.json")
    assert (dive.status, len(dive.json["gap_closed"])) == (2, 1)
    assert "At depth 1, in round 1" in dive.err
    assert "ZeroDivisionError: division by zero (mine.py, line" in dive.err
    assert (tmp_path / "dive.json").exists()
    rounds = command("rounds", *words, "mine.py:raises_after_cuts")
    assert (rounds.status, len(rounds.json["rounds"])) == (2, 2)
    assert "In round 2" in rounds.err


@pytest.mark.slow
def test_a_study_outlives_an_exception_and_notices_a_changed_source(command, mine):
    listed = "--generators", "gmi,mine.py:raises_when_deep"
    words = "study", "lot-sizing", *listed, "--dives", 2, "--jobs", 1, "--out", "study", "--json"
    first = command(*words)
    assert (first.status, first.json["dives"], first.json["failures"]) == (2, 4, 2)
    assert command(*words).json["resumed"] == 4
    mine.write_text(mine.read_text().replace("1 / 0", "pass"))
    changed = command(*words)
    assert (changed.status, changed.out) == (2, "")
    assert "the source of the generator mine.py:raises_when_deep has changed" in changed.err


def test_rounds_do_not_blame_the_model_for_an_invalid_cut(command):
    found = command("rounds", "textbook", "--generator", "mine.py:too_deep", "--json").json
    assert found["status"] == "infeasible"
    assert "only if the generator's cuts are valid" in found["reason"]


def test_the_samples_of_version_2_open_and_load_no_generator(command, tmp_path):
    """Each names `mine.py:too_deep_when_deep`, which is in the current folder."""
    shown = command("dive", SAMPLES / "dive-2.json", "--json")
    assert (shown.status, shown.json["generator"]) == (1, "mine.py:too_deep_when_deep")
    assert shown.json["failures"][0]["origin"]["kind"] == "custom"
    assert parse_report((SAMPLES / "report-2.json").read_bytes()).invalid_cut.coefficients
    for sample in ("dive-2.json", "report-2.json"):
        assert command("cuts", SAMPLES / sample).status == 0
    shutil.copytree(SAMPLES / "study-2", tmp_path / "study")
    refused = command("study", "lot-sizing", "--generators", "gmi", "--dives", 1, "--out", "study")
    assert "generators was" in refused.err
    assert not (tmp_path / "loaded").exists()


def test_a_study_of_version_2_resumes_whole(command, tmp_path):
    shutil.copytree(SAMPLES / "study-2", tmp_path / "study")
    shutil.copy(SAMPLES / "study-2" / "generator.txt", tmp_path / "kept.py")
    listed = "--generators", "gmi,kept.py:wrong"
    found = command("study", "lot-sizing", *listed, "--dives", 1, "--out", "study", "--json").json
    assert (found["resumed"], found["invalid_cuts"]) == (2, 1)


def test_files_say_what_made_them(command, tmp_path):
    command("dive", "lot-sizing", "--out", "dive.json")
    command("diagnose", "lot-sizing", "--save-report", "report.json")
    dive, report = (json.loads((tmp_path / f"{n}.json").read_text()) for n in ("dive", "report"))
    assert (dive["twocut_dive"], report["twocut_bug_report"]) == (3, 3)
    assert dive["made_by"] == report["made_by"] | {"generator": "deepest"}
    assert report["made_by"]["highs"] == version("highspy")
    cited = set()
    for text in ("def own(tableau): pass", "def own(tableau): return []"):
        (tmp_path / f"{len(cited)}.py").write_text(text)
        found = command("dive", "knapsack", "--generator", f"{len(cited)}.py:own", "--json").json
        cited.add(found["made_by"]["generator"].partition(":")[2])
    assert len(cited) == 2 and all(name.startswith("own (source ") for name in cited)

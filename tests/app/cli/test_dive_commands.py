import csv
import re
import sys

import numpy as np
import pytest

from support.diving import InProcess, removing
from twocut.examples import example_text, load_example
from twocut.experiments.dive.target import find_target
from twocut.separation.generators.registry import GENERATORS


@pytest.fixture
def study(command, tmp_path, monkeypatch):
    """`twocut study` into `tmp_path / "out"`, in this process."""
    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess())
    return lambda *words: command("study", *words, "--out", tmp_path / "out")


@pytest.fixture
def wrong(monkeypatch):
    point = find_target(load_example("lot-sizing")).point
    monkeypatch.setitem(GENERATORS, "wrong", removing(point, 0.5))


def test_dive_json(command, data):
    files = data / "miplib3/bell5.mps.gz", "--solution", data / "solutions/bell5.sol"
    done = command("dive", *files, "--generator", "gmi", "--max-depth", 2, "--json")
    found = done.json
    assert (done.status, found["status"], found["failures"]) == (0, "depth-limit", [])
    assert [found["lp_value"], found["target_value"]] == pytest.approx([8608417.95, 8966406.49])
    assert len(found["gap_closed"]) == 3
    assert found["gap_closed"][0] == pytest.approx(14.53, abs=0.005)  # Xavier's table.
    assert not found["target_proved_optimal"]


@pytest.mark.slow
def test_a_saved_dive_prints_the_same_and_gives_its_nodes_to_other_commands(command, tmp_path):
    saved, stem = tmp_path / "dive.json", tmp_path / "node"
    first = command("dive", "facility", "--seed", 3, "--out", saved)
    assert "Integral after" in first.out
    assert command("dive", saved).out == first.out
    nodes = command("dive", saved, "--save-node", 1, stem, "--json").json["nodes"]
    cuts = command("cuts", f"{stem}.mps", "--basis", f"{stem}.bas", "--json").json
    assert cuts["lp_value_after"] == pytest.approx(nodes[1]["bound"])
    assert "no settings" in command("dive", saved, "--seed", 4).err


@pytest.mark.slow
def test_the_rounds_of_a_node_count_from_1(command, tmp_path):
    def bound(place):
        done = command("dive", "facility", "--save-node", place, tmp_path / "node", "--json").json
        return done, command("info", tmp_path / "node.mps", "--json").json["lp_value"]

    done, before_cuts = bound("0:1")
    assert before_cuts == pytest.approx(done["lp_value"])
    assert bound("0:2")[1] == pytest.approx(done["nodes"][0]["bound"])


@pytest.mark.parametrize(
    ("row", "said"),
    [("x <= -1", "infeasible"), ("x >= 1", "unbounded"), ("2 x = 1", "no integer solution")],
)
def test_a_model_with_no_optimum_is_status_0_with_the_reason(command, tmp_path, row, said):
    (model := tmp_path / "m.lp").write_text(f"max x\nst\n c: {row}\ngeneral\n x\nend")
    printed, done = command("dive", model), command("dive", model, "--json")
    assert (printed.status, done.status, said in printed.out) == (0, 0, True)
    assert (done.json["status"], done.json["target_value"]) == ("failed", None)
    assert [(one["kind"], said in one["message"]) for one in done.json["failures"]] == [
        ("error", True)
    ]
    assert command("dive", model, "--out", tmp_path / "dive.json").status == 2
    assert list(tmp_path.iterdir()) == [model]


def test_an_invalid_cut_is_status_1(command, study, wrong):
    done = command("dive", "lot-sizing", "--generator", "wrong", "--json")
    [failure] = done.json["failures"]
    assert (done.status, done.json["status"], failure["depth"]) == (1, "failed", 0)
    assert failure["round"] == 1
    assert (len(failure["rows"]), failure["violation"]) == (2, pytest.approx(0.5))
    assert "removes x*" in command("dive", "lot-sizing", "--generator", "wrong").out
    done = study("lot-sizing", "--generators", "gmi,wrong", "--dives", 2)
    assert (done.status, "2 invalid cuts" in done.out) == (1, True)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("dive knapsack --generator gomory", "no generator 'gomory'"),
        ("dive knapsack --seed -1", "seed"),
        ("dive knapsack --rounds 0", "rounds"),
        ("dive knapsack --max-depth -1", "depth limit"),
        ("dive knapsack --time-limit nan", "time limit"),
        ("dive knapsack --solve-time-limit 0", "time limit"),
        ("dive knapsack --base cplex", "no base 'cplex'"),
        ("dive knapsack --solution absent.sol", "absent.sol"),
        ("dive knapsack --out absent/dive.json", "folder does not exist"),
        ("dive knapsack --save-node root stem", "--save-node"),
        ("dive knapsack --save-node 0:0 stem", "round from 1"),
        ("study knapsack knapsack --out out", "given 2 times"),
        ("study knapsack --generators , --out out", "at least one generator"),
        ("study knapsack --generators gmi,gomory --out out", "no generator 'gomory'"),
        ("study knapsack --dives 0 --out out", "number of dives"),
        ("study knapsack --jobs 0 --out out", "number of jobs"),
        ("study knapsack --solutions absent --out out", "needs a folder"),
    ],
)
def test_unusable_input_is_status_2(command, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    done = command(*words.split())
    assert (done.status, done.out, list(tmp_path.iterdir())) == (2, "", [])
    assert said in done.err


def test_the_missing_dask_extra_is_named(study, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "[dask]" in study("knapsack", "--scheduler", "tcp://127.0.0.1:8786").err


@pytest.mark.slow
def test_study_json_agrees_with_its_csv(study, tmp_path):
    names = "knapsack", "facility", "lot-sizing"
    found = study(*names, "--generators", "gmi,deepest", "--dives", 2, "--json").json
    assert (found["dives"], found["failures"], found["time_outs"]) == (12, 0, 0)
    with (tmp_path / "out/dives.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["generator"] == "deepest"]
    for depth in 0, 4, 8, 12:
        last = {
            (r["instance"], r["seed"]): r["gap_closed"] for r in rows if int(r["depth"]) <= depth
        }
        mean = np.mean(list(map(float, last.values())))
        assert found["gap_closed"]["deepest"][str(depth)] == pytest.approx(mean)
        test = found["quade"][str(depth)]
        assert test["pairwise"][0]["p_value"] == pytest.approx(test["p_value"])
    assert list(found["branchings"]["gmi"]) == ["50", "60", "70", "80", "90", "100"]


def test_time_outs_are_counted_and_named(study):
    found = study("knapsack", "--dives", 1, "--time-limit", 1e-9, "--json").json
    assert (found["time_outs"], found["failures"], found["quade"]) == (4, 0, {})
    assert "timed out" in found["left_out"]["knapsack"]


def test_root_study_against_known_values(study, data):
    model, values = data / "miplib3/mas74.mps.gz", ("--values", data / "miplib3.csv")
    assert "depth limit must be 0" in study(model, *values).err
    found = study(model, *values, "--max-depth", 0, "--dives", 1, "--json").json
    assert found["gap_closed"]["gmi"] == {"0": pytest.approx(6.67, abs=0.005)}  # Xavier's table.


def test_a_wrong_solution_stops_a_study_before_it_starts(study, tmp_path):
    (tmp_path / "lot-sizing.sol").write_text("=obj= 0\n")
    done = study("lot-sizing", "--solutions", tmp_path)
    assert (done.status, (tmp_path / "out").exists()) == (2, False)
    assert "lot-sizing.sol" in done.err


@pytest.mark.slow
def test_the_report_stands_alone_and_names_stay_text(study, tmp_path):
    files = [tmp_path / "<i>x&.lp", tmp_path / "=SUM(A1).lp"]
    for file in files:
        file.write_text(example_text("lot-sizing"))
    done = study(*files, "--dives", 2, "--max-depth", 3)
    page = (tmp_path / "out/report.html").read_text()
    assert "&lt;i&gt;x&amp;" in page
    assert not re.search(r"<i>|<script|<link|src=|href=|url\(", page)
    assert page.count("<polyline") >= 3 * 4
    for mean in re.search(r"^deepest +(.*)", done.out, re.MULTILINE)[1].split():
        assert f"<td>{mean}</td>" in page
    assert "\n'=SUM(A1)," in (tmp_path / "out/dives.csv").read_text()

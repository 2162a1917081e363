"""Studies of whole solves by SCIP."""

import csv
import math
import statistics
from dataclasses import replace

import pytest

from support.diving import InProcess
from support.needs import library
from twocut.examples import load_example
from twocut.experiments.dive.outcome import DiveOutcome, SolveFigures
from twocut.experiments.study.comparison import Comparison

NAMES = ("lot-sizing", "facility", "workshop")


@pytest.fixture
def study(command, tmp_path, monkeypatch):
    library("pyscipopt")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess())
    return lambda *words, solver="scip": command(
        "study", *words, "--solver", solver, "--out", "out"
    )


@pytest.mark.slow
def test_the_means_are_those_of_the_csv_and_a_study_resumes(study, tmp_path):
    words = *NAMES, "--generators", "none,gmi", "--json"
    study(*words, "--seeds", 1)
    found = study(*words, "--seeds", 2).json
    assert (found["dives"], found["resumed"], found["failures"]) == (12, 6, 0)
    rows = list(csv.DictReader((tmp_path / "out/solves.csv").read_text().splitlines()))
    for key, shift in (("nodes", 100), ("seconds", 1)):
        for name in ("none", "gmi"):
            shifted = [float(row[key]) + shift for row in rows if row["generator"] == name]
            assert found[key][name] == pytest.approx(statistics.geometric_mean(shifted) - shift)
    assert {(row["generator"], row["cuts"] != "0") for row in rows} == {
        ("none", False),
        ("gmi", True),
    }
    assert found["nodes"]["gmi"] < found["nodes"]["none"]
    assert found["quade"]["nodes"]["pairwise"][0]["generators"] == ["none", "gmi"]
    assert found["made_by"]["scip"] in (tmp_path / "out/report.html").read_text()
    assert "solver was" in study(*words, "--seeds", 2, solver="scip-defaults").err


@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        ("yield {name: -1 for name in tableau.fractional_names}, 0", 1, "is known"),
        ("1 / 0", 2, "ZeroDivisionError"),
    ],
)
def test_a_generator_that_changes_the_optimum_or_raises_fails(study, tmp_path, body, status, said):
    (tmp_path / "own.py").write_text(f"def cuts(tableau):\n    {body}\n")
    done = study("workshop", "--generators", "none,own.py:cuts", "--seeds", 1, "--json")
    [failure] = done.json["failure_details"]
    assert (done.status, failure["generator"], done.json["nodes"]) == (status, "own.py:cuts", {})
    assert said in failure["message"]


def test_a_known_value_is_a_cutoff_and_a_check(study, tmp_path):
    assert load_example("workshop").sense == "max"  # Its optimum is 166.
    (tmp_path / "best.csv").write_text("name,best_value\nworkshop,167\n")
    done = study("workshop", "--generators", "none", "--seeds", 1, "--values", "best.csv")
    assert done.status == 1 and "found no solution, but 167 is known" in " ".join(done.out.split())


def test_a_time_out_counts_in_the_seconds_and_takes_its_seed_out_of_the_nodes():
    def solve(generator, seed, nodes, seconds, status="integral"):
        figures = SolveFigures(nodes, 0, 0, 0, 0)
        return DiveOutcome("m", generator, seed, status, seconds=seconds, solve=figures)

    outcomes = [solve("a", 0, 10, 0), solve("b", 0, 20, 0), solve("a", 1, 900, 3)]
    outcomes.append(replace(solve("b", 1, 5, 8), status="time-limit"))
    comparison = Comparison.of(outcomes, ("a", "b"), 0)
    figures = comparison.tree_figures()
    assert figures["nodes"].means == pytest.approx({"a": 10, "b": 20})
    assert figures["seconds"].means == pytest.approx({"a": math.sqrt(4) - 1, "b": math.sqrt(9) - 1})
    assert figures["seconds"].cut_short == (0, 1)
    assert comparison.within_fewest_nodes([0, 100]) == {"a": [100, 100], "b": [0, 100]}

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support.exactly import UNROUNDABLE_LP, is_solution
from support.needs import PROJECT
from twocut.diagnosis.bug_report import parse_report
from twocut.diagnosis.degeneracy.pivots import degenerate_pivots
from twocut.examples import EXAMPLES, load_example
from twocut.formats.bases import mps_basis_text, parse_basis
from twocut.lp.basis import BASIC, LOWER, Basis
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS, Generator

COMMANDS = [("diagnose",), ("verify",), ("check", "--cut", "wheat + maize <= 2")]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_diagnose_adds_up_to_what_info_and_cuts_say(command, name):
    found, info = command("diagnose", name, "--json").json, command("info", name, "--json").json
    assert sum(found["pairs"].values()) == info["integer_rows"] * info["fractional_rows"]
    cuts = command("cuts", name, "--generator", "allpairs", "--json").json["cuts"]
    assert found["two_row_cuts"].get("kept", 0) + found["gmi_cuts"]["kept"] == len(cuts)
    printed = " ".join(command("diagnose", name).out.split())
    assert all(finding in printed for finding in found["findings"])


@pytest.mark.parametrize("name", ["stein27", "flugpl"])
def test_diagnose_says_why_there_is_no_two_row_cut(command, data, name):
    finished = command("diagnose", data / "miplib3" / f"{name}.mps.gz", "--json")
    assert (finished.status, finished.json["pairs"]) == (0, {})
    assert "needs a basic integer variable at an integer value" in finished.json["findings"][0]
    assert (finished.json["degenerate_basics"] > 0) == (name == "stein27")


def test_diagnose_follows_the_safeguards_and_samples_bases(command):
    strict = command("diagnose", "workshop", "--safeguards", "dynamism=1", "--json").json
    assert strict["pairs"] == {"dynamism": 4}
    bases = command("diagnose", "wedge", "--sample-bases", 2, "--json").json["bases"]
    assert (bases["count"], list(bases["bounds"])) == (2, list(GENERATORS))
    assert "gmi-2rounds" in command("diagnose", "wedge", "--sample-bases", 2).out


def test_sampled_bases_whose_cuts_leave_no_optimum_say_so(command, tmp_path):
    (tmp_path / "m.lp").write_text("max x\nst\n c: 2 x + 2 y = 5\ngeneral\n x y\nend")
    assert (
        "no generator's LP has an optimum" in command("diagnose", "m.lp", "--sample-bases", 2).out
    )


@pytest.mark.parametrize(
    ("rows", "word"),
    [("x <= -1", "infeasible"), ("x >= 1", "unbounded"), ("x <= 1", "integral")],
)
def test_an_lp_with_nothing_to_cut_is_status_0_with_the_reason(command, tmp_path, rows, word):
    (tmp_path / "m.lp").write_text(f"Maximize\n x\nSubject To\n {rows}\nGeneral\n x\nEnd")
    for name in ("diagnose", "verify"):
        for flags in ((), ("--json",)):
            finished = command(name, "m.lp", *flags)
            assert finished.status == 0
            assert word in finished.out
    assert command("verify", "m.lp", "--json").json["proved"] == 0
    verdict = command("check", "m.lp", "--cut", "x <= 5", "--json").json["verdict"]
    assert verdict == ("invalid" if word == "unbounded" else "valid")


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_verify_has_a_verdict_for_each_cut(command, generator):
    found = command("verify", "knapsack", "--generator", generator, "--json").json
    cuts = command("cuts", "knapsack", "--generator", generator, "--json").json["cuts"]
    assert found["proved"] == len(found["cuts"]) == len(cuts) > 0


def test_verify_gives_the_proved_form_of_a_cut_that_floats_cannot_hold(command, tmp_path):
    (tmp_path / "free.lp").write_text(UNROUNDABLE_LP)
    found = command("verify", tmp_path / "free.lp", "--json").json
    assert sum("proved_cut" in cut for cut in found["cuts"]) == found["repaired"] > 0


def test_verify_catches_a_wrong_generator(command, monkeypatch):
    def wrong(*arguments):
        made = GENERATORS["gmi"].separate(*arguments)
        return replace(made, cuts=tuple(replace(cut, rhs=cut.rhs + 0.5) for cut in made.cuts))

    monkeypatch.setitem(GENERATORS, "wrong", Generator("shifted GMI cuts", wrong))
    finished = command("verify", "workshop", "--generator", "wrong", "--json")
    assert (finished.status, finished.json["invalid"], finished.json["proved"]) == (1, 2, 0)
    point = {
        name: Fraction(text) for name, text in finished.json["cuts"][0]["exact_witness"].items()
    }
    assert is_solution(load_example("workshop"), point)
    assert "gmi cut of chairs. Invalid" in command("verify", "workshop", "--generator", "wrong").out


def test_check_gives_a_witness_and_status_1_only_for_an_invalid_cut(command, tmp_path):
    wrong = command("check", "wedge", "--cut", "2 wheat + maize <= 1e9", "--json")
    assert (wrong.status, wrong.json["verdict"]) == (1, "invalid")
    witness = wrong.json["witness"]
    assert 2 * witness["wheat"] + witness["maize"] > 1e9
    [cut, *_] = command("cuts", "wedge", "--json").json["cuts"]
    terms = " ".join(f"{value:+} {name}" for name, value in cut["coefficients"].items())
    (tmp_path / "cut.txt").write_text(f"{terms} >= {cut['rhs']}")
    own = command("check", "wedge", "--cut-file", "cut.txt", "--json")
    assert (own.status, own.json["verdict"], "witness" in own.json) == (0, "valid", False)
    assert own.json["depth"] == pytest.approx(cut["depth"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("check", "wedge"), "--cut"),
        (("check", "wedge", "--cut", "rye <= 1"), "no variable named"),
        (("check", "wedge", "--cut", "wheat <= 1", "--time-limit", "0"), "time limit"),
        (("verify", "wedge", "--generator", "none"), "no generator"),
        (("diagnose", "absent.json"), "absent.json"),
        (("diagnose", "wedge", "--sample-bases", "0"), "from 1 to"),
        (("diagnose", "wedge", "--pair", "wheat", "maize"), "--save-report"),
        (("diagnose", "wedge", "--save-report", "r.json", "--pair", "wheat", "beans"), "'beans'"),
    ],
)
def test_unusable_input_is_status_2(command, tmp_path, arguments, message):
    finished = command(*arguments)
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", COMMANDS)
def test_a_basis_that_is_not_optimal_is_refused(command, tmp_path, arguments):
    model = load_example("wedge")
    slack = Basis(np.repeat(np.int8([LOWER, BASIC]), [model.column_count, model.row_count]))
    (tmp_path / "slack.bas").write_text(mps_basis_text(model, slack))
    finished = command(*arguments, "wedge", "--basis", "slack.bas")
    assert finished.status == 2
    assert "not an optimal basis" in finished.err


@pytest.mark.parametrize("saved", ["out.bas", "out.basis"])
def test_another_basis_passes_through_a_bug_report_and_a_basis_file(command, tmp_path, saved):
    model = load_example("wedge")
    vertex = Relaxation(model).solve()
    other = degenerate_pivots(vertex, Progress())[0].applied_to(vertex.basis)
    (tmp_path / "in.bas").write_text(mps_basis_text(model, other))
    options = ("--basis", "in.bas", "--safeguards", "cglgmi", "--save-report", "r.json", "--json")
    first = command("diagnose", "wedge", *options).json
    assert first != command("diagnose", "wedge", "--json").json
    assert parse_report((tmp_path / "r.json").read_bytes()).safeguards.away == 0.005
    assert command("diagnose", "r.json", "--save-basis", saved, "--json").json == first
    assert parse_basis((tmp_path / saved).read_bytes(), model).same_as(other)


def test_the_conflict_and_the_ray_are_named(command):
    conflict = command("diagnose", PROJECT / "examples/overbooked.lp", "--json").json["conflict"]
    assert [tuple(one.values()) for one in conflict["rows"] + conflict["bounds"]] == [
        ("wood", "upper", 50, 1),
        ("sets", "lower", 0, 2),
        ("tables", "lower", 5, 12),
        ("stools", "lower", 0, 1),
    ]
    assert (conflict["gap"], conflict["proved"]) == (12 * 5 - 50, True)
    ray = command("diagnose", PROJECT / "examples/endless.lp", "--json").json["ray"]
    assert ray == {"direction": {"chairs": 1, "bought": 2}, "objective_change": 2, "proved": True}
    assert "(chairs, bought)" in command("diagnose", PROJECT / "examples/endless.lp").out

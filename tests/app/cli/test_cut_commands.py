"""`twocut info`, `cut` and `cuts`."""

import json
from fractions import Fraction

import pytest

from twocut.formats.bases import highs_basis_text
from twocut.formats.models import parse_model, read_model
from twocut.formats.typed_model import same_model
from twocut.lp.relaxation import Relaxation

PEAK = """Maximize
 x + 10
Subject To
 up: 3 x + 2 y <= 6
 down: 3 x - 2 y <= 0
General
 x y
End
"""
SCENE = {
    "twocut_scene": 1,
    "f": ["0", "1/2"],
    "rays": [{"r": ["1/2", "0"]}, {"r": ["-1", "3/2"]}, {"r": ["-1", "-3/2"]}],
}


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="input"):
        path = tmp_path / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return to_file


def test_info(command, write):
    found = command("info", write(PEAK, "peak.lp"), "--json").json
    assert same_model(parse_model(found.pop("as_read")), parse_model(PEAK))
    assert found == {
        "name": "peak",
        "columns": 2,
        "rows": 2,
        "integers": 2,
        "sense": "max",
        "status": "optimal",
        "lp_value": pytest.approx(11),
        "fractional_rows": 1,
        "integer_rows": 1,
        "notes": [],
    }
    assert "optimal, 11" in command("info", write(PEAK)).out


def test_info_and_check_show_what_was_understood(command, write):
    path = write("max 7x1 + 5x2\n5x1 + 3x2 ≤ 23 ---(1)\nx1 + 2x2 ≤ 10\nx1, x2 ≥ 0 and integer")
    assert (
        "R1: 5 x1 + 3 x2 <= 23\n  R2: x1 + 2 x2 <= 10\n  x1, x2 >= 0, integer"
        in command("info", path).out
    )
    found = command("check", path, "--cut", "x1 + x2 <= 5 ----(3)", "--json").json
    assert (found["cut"], found["verdict"]) == ("x1 + x2 <= 5", "invalid")


@pytest.mark.parametrize(
    ("rows", "status"), [("x <= -1", "infeasible"), ("x >= 1", "unbounded"), ("x <= 1", "integral")]
)
def test_a_model_with_no_cut_to_make_is_done_with_the_reason(command, write, rows, status):
    path = write(f"Maximize\n x\nSubject To\n c: {rows}\nGeneral\n x\nEnd\n")
    finished = command("cuts", path, "--json")
    assert (finished.status, finished.json["cuts"]) == (0, [])
    assert status in finished.json["reason"]
    assert status in command("cuts", path).out
    assert command("info", path, "--json").json["status"] == status.replace("integral", "optimal")


def test_rows_with_no_integer_point_give_a_cut_that_empties_the_lp(command, write):
    path = write("Minimize\n x\nSubject To\n c: 2 x = 1\nGeneral\n x\nEnd\n")
    result = command("cuts", path, "--json").json
    assert (result["status_after"], result["lp_value_after"]) == ("infeasible", None)


def test_cuts_in_the_models_variables(command, write, tmp_path):
    result = command("cuts", write(PEAK), "--json", "--out", tmp_path / "cut.lp").json
    assert (result["lp_value"], result["lp_value_after"]) == pytest.approx((11, 10))
    assert result["candidates"] == 2
    triangle = result["cuts"][1]
    assert (triangle["kind"], triangle["rows"]) == ("triangle", ["x", "y"])
    assert triangle["coefficients"] == {"x": pytest.approx(-1)}
    assert triangle["rhs"] == pytest.approx(0, abs=1e-12)
    assert command("info", tmp_path / "cut.lp", "--json").json["lp_value"] == pytest.approx(10)


def test_cuts_take_safeguards_and_a_basis(command, write):
    path = write(PEAK)
    model = read_model(path)
    basis = write(highs_basis_text(model, Relaxation(model).solve().basis), "basis")
    options = ["--basis", basis, "--safeguards", "cglgmi,least_violation=5", "--json"]
    assert command("cuts", path, *options).json["rejected"] == {"least-violation": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--generator", "deep"], "no generator 'deep'"),
        (["--safeguards", "awy=1"], "'awy=1'"),
        (["--safeguards", "support=1.5"], "whole number"),
        (["--basis", "absent.bas"], "absent.bas"),
    ],
)
def test_bad_options_are_refused_in_one_line(command, write, arguments, message):
    finished = command("cuts", write(PEAK), *arguments)
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err
    assert finished.err.count("\n") == 1


def test_cut_lists_every_kind(command, write):
    scene = SCENE | {"bounds": [[0, None], [None, None]]}
    scene["body"] = {"vertices": [[-1, 2], [-1, -1], ["1/2", "1/2"]]}
    exact = command("cut", write(scene), "--exact", "--best", "--json").json
    assert [cut["kind"] for cut in exact["cuts"]] == ["triangle", "wedge", "gmi", "body", "best"]
    assert exact["cuts"][0] == {
        "kind": "triangle",
        "side": "left",
        "case": "i",
        "eta": "1",
        "mu": "1",
        "unlifted": ["1", "1", "1"],
        "coefficients": ["1", "1", "1"],
    }
    assert exact["reasons"] == {"right": "p2-equals-p3"}
    rounded = command("cut", write(scene), "--best", "--json").json
    for ours, theirs in zip(exact["cuts"][:-1], rounded["cuts"], strict=False):
        assert theirs["unlifted"] == pytest.approx([Fraction(text) for text in ours["unlifted"]])
    assert "left triangle, case i" in command("cut", write(scene)).out


def test_a_body_with_a_lattice_point_inside_is_refused(command, write):
    finished = command("cut", write(SCENE | {"body": {"vertices": [[-1, 3], [-1, -1], [1, 0.5]]}}))
    assert finished.status == 2
    assert "(0, 0)" in finished.err or "(0, 1)" in finished.err


@pytest.mark.slow
def test_the_reference_scenes_through_the_command(command, write, data):
    for line in (data / "pairs.jsonl").read_text().splitlines():
        case = json.loads(line)
        cuts = command("cut", write(case["scene"]), "--exact", "--json").json["cuts"]
        assert [cut for cut in cuts if cut["kind"] != "gmi"] == case["cuts"]


@pytest.mark.parametrize("words", ["cuts", "diagnose", "verify", "check --cut x>=0"])
def test_a_doubtful_reading_is_mentioned_beside_the_json(command, tmp_path, words):
    path = tmp_path / "slip.lp"
    path.write_text("max x\nst\n 2 x + X <= 3\ngeneral\n x\nend")
    done = command(*words.split(), path, "--json")
    assert done.status == 0
    assert done.json
    assert "look alike" in done.err


def test_cuts_says_why_fractional_rows_gave_none(command, tmp_path):
    path = tmp_path / "far.lp"
    path.write_text("max y\nst\n 2 y <= 5000000000007\n 2 y - z = 1\ngeneral\n y z\nend")
    result = command("cuts", path, "--json").json
    assert result["cuts"] == []
    assert "values so large" in result["reason"]
    rejected = command("cuts", "workshop", "--safeguards", "least_violation=1e9")
    assert "by too little" in rejected.out


@pytest.mark.parametrize(
    ("f", "ray"),
    [("3000000000001/3", ["1", "1/7"]), ("1/2", ["-1", "1e30"]), ("1/2", ["1", "3000000000001/3"])],
)
def test_large_numbers_give_the_same_cuts_in_floats_and_in_fractions(command, write, f, ray):
    rays = [{"r": r, "integer": True} for r in (ray, ["-1", "0"], ["-1/3", "2/5"])]
    scene = write({"twocut_scene": 1, "f": ["0", f], "rays": rays})
    exact = command("cut", scene, "--exact", "--json").json["cuts"]
    rounded = command("cut", scene, "--json").json["cuts"]
    assert len(exact) > 1
    for ours, theirs in zip(exact, rounded, strict=True):
        expected = [float(Fraction(text)) for text in ours["coefficients"]]
        assert theirs["coefficients"] == pytest.approx(expected, rel=1e-12)


def test_rays_at_the_ends_of_floating_point_do_not_overflow(command, write):
    def cut(ray):
        rays = [{"r": r} for r in (ray, ["-1", "2"], ["-1", "-2"])]
        return command("cut", write({"twocut_scene": 1, "f": ["0", "1/2"], "rays": rays}), "--json")

    assert cut(["-1e-300", "1e5"]).json["cuts"][-1]["coefficients"] == [2e5, 4, 4]
    for refused in map(cut, (["1", "1e308"], ["-1e-320", "1"])):
        assert refused.status == 2
        assert "too large for floating point" in refused.err

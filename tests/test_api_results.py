"""Dives, rounds, verdicts, writers and figures from Python, and how their results show."""

import re
import subprocess
import sys
from base64 import b64decode
from xml.etree import ElementTree

import numpy as np
import pytest

import twocut

NAMES = ["<script>alert(1)</script>", r"$\href{x}{y}$ & co"]
ODD = twocut.model_from_arrays(
    [1, 0], [[3, 2], [3, -2]], row_upper=[6, 0], sense="max", column_names=NAMES, name="<b>m"
)
LOTS = twocut.load_example("lot-sizing")


def wrong(_):
    yield {NAMES[0]: -1, NAMES[1]: 1}, 1


def texts(markup):
    """The words of some HTML, and of the pictures in it, which must all be well formed."""
    images = [b64decode(data) for data in re.findall(r"base64,([^\"]*)", markup)]
    page = re.sub(r"<wbr>|<img[^>]*>", "", markup)
    trees = [ElementTree.fromstring(part) for part in (page, *images)]
    assert not any(node.tag.endswith("script") for tree in trees for node in tree.iter())
    return " ".join(text for tree in trees for text in tree.itertext())


def test_python_and_the_commands_give_the_same_numbers(command):
    dive = command("dive", "lot-sizing", "--seed", 2, "--json").json
    assert twocut.dive(LOTS, seed=np.int64(2)).gap_closed == dive["gap_closed"]
    rounds = command("rounds", "lot-sizing", "--max-rounds", 2, "--json").json["rounds"]
    ours = twocut.cutting_rounds(LOTS, max_rounds=2).rounds
    assert [(one.lp_value, one.point) for one in ours] == [
        (one["lp_value"], one["point"]) for one in rounds
    ]
    assert (
        twocut.verify_cuts(LOTS).proved == command("verify", "lot-sizing", "--json").json["proved"]
    )
    assert vars(twocut.diagnose(LOTS)) == command("diagnose", "lot-sizing", "--json").json


def test_a_dives_nodes_are_models_and_it_is_read_back(tmp_path):
    result = twocut.dive(LOTS, "gmi")
    for node in result.nodes:
        assert all(result.solution[name] == value for name, value in node.fixed.items())
        twocut.write_model(node.model, tmp_path / "node.mps")
        written = twocut.optimal_tableau(twocut.read_model(tmp_path / "node.mps"))
        assert written.lp_value == pytest.approx(node.tableau().lp_value)
        assert twocut.root_cuts(node.model, "gmi").lp_value_after == pytest.approx(node.bound)
    assert len(result.nodes[-1].fixed) == len(result.nodes) - 1 > 0
    result.save(tmp_path / "dive.json")
    assert twocut.read_dive(tmp_path / "dive.json").gap_closed == result.gap_closed
    with pytest.raises(twocut.InputError, match="did not fail"):
        result.save_report(tmp_path / "report.json")


def test_check_cut_takes_every_form_of_a_cut():
    model = twocut.load_example("workshop")
    assert twocut.check_cut(model, twocut.root_cuts(model).cuts[0]).verdict == "valid"
    for cut in ("tables <= 1", ({"tables": -1}, -1), ({"s[sawing]": 1}, 100)):
        found = twocut.check_cut(model, cut)
        point = np.array(list(found.witness.values()), float)
        assert (found.verdict, found.violation > 0) == ("invalid", True)
        assert (model.matrix @ point <= model.row_upper).all()


def test_names_stay_text_in_a_notebook():
    tableau, dive = twocut.optimal_tableau(ODD), twocut.dive(ODD, wrong, solution={})
    pair = twocut.pair_cuts(tableau, *NAMES)
    shown = (pair, pair.cuts[0], tableau.row(NAMES[0]), dive, dive.failures[0].cut)
    for result in (*shown, twocut.cutting_rounds(ODD).rounds[0].cuts[0]):
        assert NAMES[0] in texts(result._repr_html_())
        assert "mathjax_ignore" in result._repr_html_()
    assert "what the cut removes" in texts(dive._repr_html_())
    assert "triangle" in texts(pair._repr_html_())


def test_a_formula_reads_as_its_cut():
    model = twocut.model_from_arrays([1, 1], [[2, 2]], row_upper=3, sense="max")
    [cut] = twocut.root_cuts(model, lambda _: [({"x1": -1, "x2": -1.5}, -1)]).cuts
    assert texts(cut._repr_html_()) == "− x1 − 3 2 x2 ≥ − 1"
    assert "<mfrac><mn>3</mn><mn>2</mn></mfrac>" in cut._repr_html_()


def test_every_subject_has_a_figure(tmp_path):
    tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    pair = twocut.pair_cuts(tableau, "tables", "chairs")
    lost = {
        "cut": "tables <= 1",
        "solution": twocut.check_cut(tableau.model, "tables <= 1").witness,
    }
    single = twocut.model_from_arrays([1], [[2]], row_upper=3, sense="max")
    figures = [
        (twocut.figure(pair), "triangle"),
        (twocut.figure(pair, cut=pair.cuts[0]), "GMI"),
        (twocut.figure(pair.scene, cut=twocut.scene_cuts(pair.scene).cuts[0]), "triangle"),
        (twocut.figure(tableau, **lost), "what the cut removes"),
        (twocut.figure(tableau.model, **lost), "invalid cut"),
        (twocut.figure(ODD, cut=next(wrong(None)), solution={}), "invalid cut"),
        (twocut.figure(single, cut="x1 <= 0", solution=[1]), "invalid cut"),
        (twocut.figure(twocut.cutting_rounds(ODD)), "LP region"),
        (twocut.figure(twocut.dive(LOTS)), "Gap closed"),
    ]
    for figure, words in figures:
        assert words in texts(figure._repr_svg_())
    figures[0][0].save(tmp_path / "pair.tex")
    assert "tikzpicture" in (tmp_path / "pair.tex").read_text("utf-8")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: twocut.dive("lot-sizing"), "model must be"),
        (lambda: twocut.dive(LOTS, "gomory"), "Choose from gmi"),
        (lambda: twocut.dive(LOTS, solution={"nothing": 1}), "no variable named 'nothing'"),
        (lambda: twocut.dive(LOTS, solution=[1, 2]), "solution must be"),
        (lambda: twocut.dive(LOTS, solution={}), "not feasible"),
        (lambda: twocut.dive(LOTS, rounds=0), "number of rounds"),
        (lambda: twocut.cutting_rounds(LOTS, max_rounds=1.5), "max_rounds must be"),
        (lambda: twocut.study([LOTS, "knapsack"]), "each of models must be"),
        (lambda: twocut.study([LOTS], [lambda _: [], lambda _: []]), "is given 2 times"),
        (lambda: twocut.study([LOTS], solutions={"lots": {}}), "name of no model"),
        (lambda: twocut.check_cut(LOTS, ({"nothing": 1}, 0)), "names 'nothing'"),
        (lambda: twocut.check_cut(LOTS, 3), "The cut cannot be used"),
        (lambda: twocut.verify_cuts(LOTS, time_limit="long"), "time_limit must be a number"),
        (lambda: twocut.diagnose(None), "subject must be"),
        (lambda: twocut.figure(3), "subject must be"),
        (lambda: twocut.figure(twocut.optimal_tableau(LOTS)), "Name two basic"),
        (lambda: twocut.figure(ODD).save("picture.png"), "must end in .svg"),
        (lambda: twocut.write_model(LOTS, None), "path must be"),
    ],
)
def test_a_bad_argument_is_refused_by_name(call, message):
    with pytest.raises(twocut.InputError, match=message):
        call()


@pytest.mark.slow
def test_the_api_loads_only_what_a_call_needs():
    code = """
import sys, twocut
assert "numpy" not in sys.modules
tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
assert not {"twocut_app", "flint", "cloudpickle"} & set(sys.modules)
twocut.figure(tableau, ("tables", "chairs"))
assert not {"panel", "bokeh"} & set(sys.modules)
"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("safeguards", [twocut.Safeguards(), twocut.Safeguards(support_share=0.5)])
def test_root_cuts_come_from_a_tableaus_own_basis_and_safeguards(safeguards):
    """Three rows meet in the optimum, so three bases are optimal, and their cuts differ."""
    rows, found = [[2, 0], [0, 2], [2, 2]], set()
    model = twocut.model_from_arrays([1, 1], rows, row_upper=[1, 1, 2], sense="max")
    for basic in (slacks := ["s[r1]", "s[r2]", "s[r3]"]):
        basis = dict.fromkeys(slacks, "upper") | dict.fromkeys(["x1", "x2", basic], "basic")
        tableau = twocut.optimal_tableau(model, basis=basis, safeguards=safeguards)
        wanted = {
            str(cut) for cut in twocut.pair_cuts(tableau, "x1", "x2").cuts if len(cut.rows) == 1
        }
        assert set(map(str, twocut.root_cuts(tableau, "gmi").cuts)) == wanted
        of_model = twocut.root_cuts(tableau.model, "gmi", safeguards=safeguards)
        assert set(map(str, of_model.cuts)) == wanted
        found.add(frozenset(wanted))
    assert len(found) > 1

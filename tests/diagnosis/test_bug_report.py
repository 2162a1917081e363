import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support.needs import PROJECT
from twocut.diagnosis.bug_report import BugReport, parse_report, report_text
from twocut.errors import InputError
from twocut.exact.tableau import exact_scene
from twocut.examples import load_example
from twocut.geometry.choice import CutChoice
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.safeguards import CGLGMI
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair, pair_scene

SAMPLE = PROJECT / "tests" / "samples" / "report-1.json"


def test_the_frozen_sample_opens_whole():
    report = parse_report(SAMPLE.read_bytes())
    assert (report.label, report.safeguards) == ("Depth 1", replace(CGLGMI, away=0.02))
    assert report.cut == CutChoice("left", "wedge", lifted=False, canonical=True)
    assert report.solution.tolist() == [1, 1, 0, 0, 0]
    assert (report.model.name, report.model.sense, report.model.cut_count) == ("farm", "max", 1)
    tableau = Relaxation.at_basis(report.model, report.basis).tableau(report.safeguards)
    scene = exact_scene(tableau, *report.pair)
    assert (scene.axis_names, scene.f.tolist()) == (("wheat", "maize"), [0, Fraction(5, 2)])
    assert tableau.vertex.value == pytest.approx(50)


def test_the_frozen_sample_of_a_wedge_on_a_complemented_variable_gives_its_cut():
    sample = SAMPLE.with_name("report-2-best.json")
    report = parse_report(sample.read_bytes())
    assert json.loads(report_text(report))["twocut_bug_report"] == 3
    pair = Pair.of(Relaxation(report.model, report.basis).tableau(), *report.pair)
    cut = choose_cut(pair, report.cut).in_model
    terms = {name: value / -cut.rhs for name, value in cut.coefficients.items()}
    assert terms == pytest.approx(dict.fromkeys(["x2", "x3", "x6", "x7"], 1))


def test_the_frozen_sample_of_a_best_cut_keeps_its_body_and_exact_numbers():
    sample = SAMPLE.with_name("report-1-best.json")
    report = parse_report(sample.read_bytes())
    written, stored = json.loads(report_text(report)), json.loads(sample.read_text())
    assert all(written[key] == stored[key] for key in ("pair", "cut", "basis", "model"))
    assert (report.cut.kind, len(report.cut.normals)) == ("best", 2)
    assert report.model.exact("offset") == report.model.exact("values", 2) == Fraction(1, 3)
    assert report.model.notes == ("< and > were read as <= and >=.",)


def test_a_node_with_cuts_and_a_fixing_comes_back_with_the_same_picture():
    relaxation = Relaxation(load_example("knapsack"))
    cutting_step(relaxation)
    relaxation.fix(0, 0)
    tableau = relaxation.tableau(CGLGMI)
    pair = tuple(tableau.basic[:2].tolist())
    saved = BugReport(tableau.model, tableau.vertex.basis, CGLGMI, "<b>Node</b>", pair)
    opened = parse_report(report_text(saved))
    assert report_text(opened) == report_text(saved)
    again = Relaxation.at_basis(opened.model, opened.basis).tableau(opened.safeguards)
    before, after = pair_scene(tableau, *pair), pair_scene(again, *opened.pair)
    assert after.names == before.names
    assert np.allclose(after.rays, before.rays, atol=1e-10)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"twocut_bug_report": 4}, "newer"),
        ({"pair": ["wheat", "rye"]}, "no variable named 'rye'"),
        ({"pair": ["wheat", "beans"]}, "'beans' is not one"),
        ({"pair": ["wheat", "wheat"]}, "two different"),
        ({"pair": "wheat"}, "the pair"),
        ({"basis": "BB"}, "size"),
        ({"basis": None}, "basic integer"),
        ({"cut": {"side": ["up"]}}, "left, right"),
        ({"cut": {"lifted": 1}}, "true or false"),
        ({"safeguards": {"away": 0.9}}, "away"),
        ({"solution": [1]}, "the solution"),
        ({"label": 3}, "the label"),
        ({"extra": 1}, "Unknown key"),
    ],
)
def test_a_faulty_report_is_refused_with_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        parse_report(json.dumps(json.loads(SAMPLE.read_text()) | change))

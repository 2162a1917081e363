"""The LPs of a solve of SCIP: kept as they were, bounded, and opened like any bug report."""

import numpy as np
import pytest

import twocut
from support.diving import instance_with_target
from support.scip_models import bare, bare_scip, scip_instance
from twocut.diagnosis.bug_report import parse_report
from twocut.diagnosis.capture import recorder
from twocut.lp.relaxation import Relaxation
from twocut_app.shell.embedded import embedded_page

LOTS = twocut.load_example("lot-sizing")


@pytest.fixture(scope="module")
def solved(data):
    scip = bare(scip_instance(data, "p0033"), own_cuts=True)
    scip.setParams({"separating/maxroundsroot": 3, "presolving/maxrestarts": 0})
    captured = twocut.capture(scip, nodes=range(6))
    scip.optimize()
    return captured, scip.getNTotalNodes(), scip.getNLPIterations()


def test_each_lp_is_optimal_at_scips_basis_and_its_cuts_are_marked(solved):
    captured = solved[0]
    root = [lp for lp in captured if lp.depth == 0]
    assert [lp.round for lp in root] == list(range(1, len(root) + 1))
    assert {lp.node for lp in captured} - {1} <= set(range(6)) and captured[-1].depth > 0
    values = [Relaxation.at_basis(lp.model, lp.model.basis).solve().value for lp in captured]
    assert values[0] < values[1] <= values[len(root) - 1] <= 3089
    assert (captured[0].separators, captured.left_out) == ({}, {})
    last = root[-1]
    assert last.model.row_names[-last.model.cut_count :] == tuple(last.separators)
    makers = {name for lp in root for name in lp.separators.values()}
    assert len(makers) > 1 and makers <= {"knapsack", *recorder._SEPARATORS.values()}


def test_watching_does_not_change_the_solve(data, solved):
    scip = bare(scip_instance(data, "p0033"), own_cuts=True)
    scip.setParams({"separating/maxroundsroot": 3, "presolving/maxrestarts": 0})
    scip.optimize()
    assert (scip.getNTotalNodes(), scip.getNLPIterations()) == solved[1:]


def test_an_lp_opens_in_the_page_and_in_the_commands(solved, command, tmp_path):
    lp = solved[0][2]
    shown = embedded_page(lp, None, 500, False).workspace.node
    assert shown.vertex.basis.same_as(twocut.optimal_tableau(lp.model).vertex.basis)
    assert shown.vertex.model.row_names == lp.model.row_names
    lp.save_report(tmp_path / "lp.json")
    report = parse_report((tmp_path / "lp.json").read_bytes())
    assert (report.label, "scip" in report.made_by) == ("SCIP's root, LP 3", True)
    assert command("diagnose", tmp_path / "lp.json", "--json").json["status"] == "optimal"


def test_what_is_kept_is_bounded(monkeypatch):
    def kept(**options):
        scip = bare_scip(LOTS)
        twocut.add_separator(scip)
        captured = twocut.capture(scip, nodes=range(100), **options)
        scip.optimize()
        return len(captured), captured.left_out.total()

    every, _ = kept()
    assert kept(max_lps=2) == (2, every - 2)
    monkeypatch.setattr(recorder, "_MOST_ENTRIES", 1)
    assert kept() == (1, every - 1)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["egout", "p0033", "flugpl", "gt2"])
def test_valid_cuts_are_not_blamed(data, name):
    scip = scip_instance(data, name)
    twocut.add_separator(scip, max_depth=2)
    captured = twocut.capture(scip, solution=data / "solutions" / f"{name}.sol")
    scip.optimize()
    assert captured.first_invalid is None and captured.checked_cuts > 0
    assert scip.getObjVal() == pytest.approx(instance_with_target(data, name)[1].value)


@pytest.mark.parametrize("presolve", [False, True])
def test_the_first_cut_that_removes_the_solution_is_named(data, tmp_path, presolve):
    model, target = instance_with_target(data, "p0033")
    known, calls = dict(zip(model.column_names, target.point, strict=True)), []

    def wrong(tableau):
        """Valid cuts at first, and then the branch on a fractional variable that x* is not in."""
        calls.append(tableau)
        name = next(name for name in tableau.fractional_names if name in known)
        if len(calls) == 1:
            return twocut.root_cuts(tableau, "gmi", prove=False).cuts
        return [({name: -1}, 0) if known[name] else ({name: 1}, 1)]

    scip = scip_instance(data, "p0033")
    twocut.add_separator(scip if presolve else bare(scip), wrong)
    captured = twocut.capture(scip, solution=known)
    scip.optimize()
    found = captured.first_invalid
    assert (found.separator, found.lp.depth) == ("twocut", 0)
    assert found.cut.violation([known.get(name, 0) for name in found.lp.model.column_names]) > 0
    assert found.violation == pytest.approx(found.cut.violation(found.lp.solution))
    assert np.array_equal(found.lp.model.cost, calls[1].model.cost)
    assert found.lp.model.row_count == calls[1].model.row_count
    found.lp.save_report(tmp_path / "lp.json")
    report = parse_report((tmp_path / "lp.json").read_bytes())
    assert report.invalid_cut.violation(report.solution) > 0

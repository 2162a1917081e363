"""Generators inside SCIP: the optimum stays, on SCIP's own bases, whatever goes wrong."""

from dataclasses import replace

import numpy as np
import pytest

import twocut
from support.diving import instance_with_target
from support.random_milps import random_milp
from support.scip_models import bare, bare_scip, scip_instance
from twocut.lp.basis import BASIC, LOWER, Basis
from twocut.scip import separator
from twocut.separation.generators.registry import GENERATORS

LOTS = twocut.load_example("lot-sizing")


def optimum(scip):
    scip.optimize()
    return scip.getObjVal() if scip.getStatus() == "optimal" else scip.getStatus()


def gmi(tableau):
    return twocut.root_cuts(tableau, "gmi", prove=False).cuts


@pytest.mark.slow
@pytest.mark.parametrize("generator", [*GENERATORS, gmi])
def test_random_models_keep_their_optimum_under_cuts_at_every_node(generator):
    cuts = 0
    for seed in range(4 if generator == "best" else 25):
        model = random_milp(seed)
        scip = bare_scip(model)
        counts = twocut.add_separator(scip, generator, rounds=1, max_depth=None)
        assert optimum(scip) == pytest.approx(optimum(bare_scip(model)), abs=1e-5), seed
        assert not counts.reasons
        cuts += counts.cuts
    assert cuts


@pytest.mark.slow
@pytest.mark.parametrize("defaults", [False, True])
@pytest.mark.parametrize("name", ["egout", "flugpl", "p0033", "gen"])
def test_real_instances_keep_their_optimum(data, name, defaults):
    scip = scip_instance(data, name)
    counts = twocut.add_separator(scip if defaults else bare(scip), max_depth=3)
    assert optimum(scip) == pytest.approx(instance_with_target(data, name)[1].value, rel=1e-6)
    assert counts.skipped == 0
    assert defaults or counts.cuts > 0


def test_the_generator_gets_scips_basis_and_the_users_names_and_objective():
    scip, seen = bare_scip(replace(LOTS, sense="max", cost=-4 * LOTS.cost, offset=7.0)), []

    def watch(tableau):
        columns = {column.getVar().name[2:]: column for column in scip.getLPColsData()}
        basic = {name for name, column in columns.items() if column.getBasisStatus() == "basic"}
        seen.append(
            (
                {name for name in columns if tableau.basis[name] == "basic"} == basic,
                tableau.point == pytest.approx({k: v.getPrimsol() for k, v in columns.items()}),
                tableau.lp_value == pytest.approx(scip.getSolObjVal(None)),
            )
        )
        return gmi(tableau)

    twocut.add_separator(scip, watch, rounds=2)
    scip.optimize()
    assert seen == [(True, True, True)] * 2


def test_a_cut_that_rests_on_a_nodes_bounds_stays_below_that_node(data):
    def bounds_as_cuts(tableau):
        """GMI cuts with the node's fixings added, which hold nowhere else."""
        model = tableau.model
        fixed = np.flatnonzero((model.lower == model.upper) & model.integer)
        for cut in gmi(tableau)[:2]:
            terms = dict(cut.coefficients)
            for name in (model.column_names[column] for column in fixed):
                terms[name] = terms.get(name, 0) + 1
            yield terms, cut.rhs + model.lower[fixed].sum()

    scip = bare(scip_instance(data, "p0033"))
    counts = twocut.add_separator(scip, bounds_as_cuts, rounds=1, max_depth=4)
    assert optimum(scip) == pytest.approx(3089)
    assert 0 < counts.local_cuts < counts.cuts


@pytest.mark.parametrize("fault", [ZeroDivisionError("oops"), SystemExit(3)])
def test_a_generator_that_raises_is_counted_and_the_solve_goes_on(fault):
    def broken(tableau):
        raise fault

    scip = bare_scip(LOTS)
    counts, other = twocut.add_separator(scip, broken), twocut.add_separator(scip, "gmi")
    assert optimum(scip) == pytest.approx(optimum(bare_scip(LOTS)))
    [reason] = counts.reasons
    assert type(fault).__name__ in reason
    assert counts.skipped == counts.rounds > 0 == counts.cuts
    assert other.cuts > 0


def test_an_unusable_basis_is_counted(monkeypatch):
    def at_slack_basis(scip, real=separator.current_lp):
        lp = real(scip)
        statuses = [LOWER] * lp.model.column_count + [BASIC] * lp.model.row_count
        return replace(lp, basis=Basis(np.array(statuses, np.int8)))

    monkeypatch.setattr(separator, "current_lp", at_slack_basis)
    counts = twocut.add_separator(scip := bare_scip(LOTS))
    assert optimum(scip) == pytest.approx(optimum(bare_scip(LOTS)))
    assert (counts.cuts, counts.skipped) == (0, 1)
    assert "basis" in next(iter(counts.reasons))


def test_what_cannot_work_is_refused_at_once():
    scip = bare_scip(LOTS)
    for call, said in [
        (lambda: twocut.add_separator(LOTS), "pyscipopt.Model"),
        (lambda: twocut.add_separator(scip, "deeper"), "no generator"),
        (lambda: twocut.add_separator(scip, rounds=0), "rounds"),
        (lambda: twocut.add_separator(scip, max_depth=-1), "max_depth"),
        (lambda: twocut.capture(scip, nodes=3), "nodes"),
        (lambda: twocut.capture(scip, solution={}), "x\\*|solution|violat"),
        (lambda: scip.optimize() or twocut.add_separator(scip), "freeTransform"),
    ]:
        with pytest.raises(twocut.InputError, match=said):
            call()

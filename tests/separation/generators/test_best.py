"""The generator `best`. test_validity.py holds it to the suite that all generators share."""

import json
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from support.random_milps import random_packing
from twocut.errors import CancelledError, NoProofError, SolverError
from twocut.exact.derivation import derive
from twocut.exact.proving import Prover
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.saved import dive_text, parse_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import find_target
from twocut.formats.models import read_model
from twocut.formats.solutions import read_solution
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.box import needed_axes
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.lattice.points import interior_point
from twocut.lp.basis import LOWER, UPPER
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.best import Families, separate_best
from twocut.separation.generators.best_bodies import body_in_box
from twocut.separation.generators.best_pairs import UsableRows
from twocut.separation.generators.selection import separate_deepest
from twocut.separation.pairs import Pair

BRIEF = Safeguards(best_work=2000)


def step_on(model, generator="best", safeguards=BRIEF):
    return cutting_step(Relaxation(model), generator, safeguards)


def instance(data, name):
    return read_model(data / "miplib3" / f"{name}.mps.gz")


@pytest.mark.slow
def test_it_keeps_known_solutions_and_deepest_and_closes_four_points_more_than_gmi(
    data,
):
    gains = []
    for file in sorted((data / "solutions").glob("*.sol")):
        model = instance(data, file.stem)
        solution = read_solution(file, model)
        gmi, best = step_on(model, "gmi"), step_on(model)
        deepest = step_on(model, "deepest")
        assert {cut.fingerprint for cut in deepest.cuts} <= {cut.fingerprint for cut in best.cuts}
        assert best.after.value >= deepest.after.value - 1e-9 * (1 + abs(best.after.value))
        assert max(cut.violation(solution) for cut in best.cuts) <= 1e-7, file.stem
        gap = model.cost @ solution + model.offset - gmi.before.value
        if gap > 1e-6:
            gains.append(100 * (best.after.value - gmi.after.value) / gap)
    assert len(gains) == 29
    assert min(gains) > -1e-6
    assert sum(gains) / len(gains) >= 4


def test_each_cut_can_be_made_again_from_the_first_tableau(data):
    [made] = step_on(instance(data, "flugpl")).rounds
    assert not len(made.tableau.integer_rows)  # So every pair has two fractional rows.
    shapes = set()
    for cut in (cut for cut in made.cuts if cut.kind != "gmi"):
        pair = Pair.of(made.tableau, *cut.origin.rows).with_complemented(cut.origin.complemented)
        again = pair.model_cut(body_cut(pair.scene, cut.origin.body, "best"))
        assert (again.coefficients, again.rhs) == (cut.coefficients, cut.rhs)
        shapes.add(classify(cut.origin.body).shape)
    assert Shape.SPLIT in shapes
    assert Shape.TYPE_2 in shapes


@pytest.mark.slow
def test_cuts_on_bounds_keep_every_solution_and_are_proved():
    seen = Counter()
    for seed in range(12):
        model, points = random_packing(seed)
        tableau = Relaxation(model).tableau(Safeguards(best_work=1200))
        families = Families.ALL if seed % 2 else Families.ALL ^ Families.LATTICE_FREE
        prover = Prover(tableau)
        for cut in separate_best(tableau, Progress(), families).cuts:
            assert (points[:, cut.columns] @ cut.values >= cut.rhs - 1e-9).all(), (seed, cut)
            assert cut.violation(tableau.vertex.point) == pytest.approx(1)
            assert prover.proved(cut).proved, (seed, cut)
            if cut.kind == "best":
                bounds = Pair.of(tableau, *cut.origin.rows).scene.bounds
                leans = bool(needed_axes(cut.origin.body, bounds))
                seen[leans, bool(cut.origin.complemented)] += 1
    assert min(seen[key] for key in product((False, True), repeat=2)) >= 3, seen


def test_bodies_in_the_box_of_two_binaries_keep_every_solution_and_are_proved():
    seen = Counter()
    for seed in range(12):
        model, points = random_packing(seed)
        tableau, random = Relaxation(model).tableau(), np.random.default_rng(seed)
        rows, prover = UsableRows.of(tableau).at(points.mean(axis=0), random), Prover(tableau)
        for positions in combinations(range(len(rows.rows)), 2):
            if (found := body_in_box(rows, np.array(positions), 0.01)[0]) is None:
                continue
            pair = Pair.of(tableau, *found.rows)
            body = Body(pair.scene.f, projective.to_array(found.outline.normals, exact=False))
            cut = pair.model_cut(in_plane := body_cut(pair.scene, body, "best"))
            assert (points[:, cut.columns] @ cut.values >= cut.rhs - 1e-9).all(), (seed, cut)
            assert cut.rejection or prover.proved(cut).proved, (seed, cut)
            seen[len(in_plane.leans_on)] += 1
    assert seen[1] + seen[2] >= 3, seen


def test_a_cut_is_not_proved_without_the_bounds_that_it_needs():
    model, _ = random_packing(0)
    tableau = Relaxation(model).tableau(BRIEF)
    exact, tried = Prover(tableau).exact(), Counter()
    status = tableau.vertex.basis.status[: model.column_count]
    # Every bound goes but those at which the nonbasic variables rest.
    lower, upper = (
        np.where(status == LOWER, model.lower, -np.inf),
        np.where(status == UPPER, model.upper, np.inf),
    )
    loose = Prover(tableau, model=replace(model, lower=lower, upper=upper)).exact()
    for cut in separate_best(tableau, Progress()).cuts:
        origin = cut.origin
        derive(exact, origin)
        if origin.complemented or (origin.choice.normals and interior_point(origin.body)):
            with pytest.raises(NoProofError, match=r"another bound|lies inside"):
                derive(loose, origin)
            tried[bool(origin.complemented)] += 1
    assert tried[True]
    assert tried[False]


def test_a_saved_dive_keeps_such_cuts_in_version_2():
    settings = DiveSettings(generator="best", safeguards=BRIEF, max_depth=0)
    dive = run_dive(model := random_packing(0)[0], find_target(model), settings)
    text = dive_text(dive)
    assert json.loads(text)["twocut_dive"] == 3
    made, read = (
        [cut.origin.complemented for cut in one.nodes[0].rounds[0].cuts]
        for one in (dive, parse_dive(text))
    )
    assert any(made)
    assert read == made


@pytest.mark.slow
def test_runs_repeat_and_the_work_limit_holds(data):
    model = instance(data, "pp08a")
    steps = [step_on(model, safeguards=Safeguards(best_work=work)) for work in (0, 500, 5000, 5000)]
    none, little, more, again = ([str(cut) for cut in step.cuts] for step in steps)
    assert none == [str(cut) for cut in step_on(model, "deepest").cuts]
    assert len(none) < len(little) < len(more)
    assert more == again


def test_it_beats_all_gmi_cuts_on_a_built_in_model():
    model = load_example("beats-gmi")
    best, gmi = step_on(model), step_on(model, "gmi")
    assert (
        abs(best.after.value - best.before.value) > abs(gmi.after.value - gmi.before.value) + 1e-6
    )


def test_it_can_be_cancelled():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        separate_best(Relaxation(load_example("beats-gmi")).tableau(), progress)


def test_cuts_that_the_solver_cannot_take_are_left_out(monkeypatch):
    tableau, add_cuts = Relaxation(load_example("beats-gmi")).tableau(), Relaxation.add_cuts

    def choke(relaxation, cuts):
        if any(cut.kind == "best" for cut in cuts):
            raise SolverError("No.")
        add_cuts(relaxation, cuts)

    monkeypatch.setattr(Relaxation, "add_cuts", choke)
    left, deepest = (one(tableau, Progress()).cuts for one in (separate_best, separate_deepest))
    assert list(map(str, left)) == list(map(str, deepest))

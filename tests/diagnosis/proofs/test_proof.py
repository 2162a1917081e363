import functools
import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support.exactly import as_printed, in_fractions, is_solution, shortfall
from support.random_milps import extreme_solutions, random_milp
from twocut.diagnosis.proofs.proof import prove
from twocut.diagnosis.proofs.verification import count_verdicts, verify_cuts
from twocut.errors import CancelledError
from twocut.examples import EXAMPLES, load_example
from twocut.formats.models import parse_model, read_model
from twocut.geometry.best.splits import strongest_split
from twocut.geometry.body import Body
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.polygon import body_from_vertices
from twocut.geometry.paper.cuts import (
    SIDES,
    SceneCut,
    construct,
    constructed_cut,
    gmi_cut,
    paper_cuts,
)
from twocut.lp.basis import BASIC, UPPER, ZERO, Basis
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.pairs import Pair

ACCEPTED = ("proved", "repaired")


@functools.cache
def random_pairs():
    """Each of the paper's pairs, with every extreme solution of its model."""
    found = []
    for seed in range(130):
        relaxation = Relaxation(random_milp(seed))
        vertex = relaxation.solve()
        rows = list(itertools.product(vertex.integer_rows(), vertex.fractional_rows()))
        if rows:
            tableau, points = relaxation.tableau(), in_fractions(extreme_solutions(vertex.model))
            pairs = (Pair.of(tableau, *two) for two in rows[:2])
            found += [(pair, points) for pair in pairs if pair.fault is None]
    return found


def example_pair(name):
    model = load_example(name)
    return Pair.of(Relaxation(model).tableau(), *map(model.column_index, EXAMPLES[name].pair))


def removes_one(cut, points):
    printed = as_printed(cut)
    return any(shortfall(*printed, x) > Fraction(1, 10**8) for x in points)


def assert_invalid(tableau, cut):
    verdict = prove(tableau, cut)
    assert verdict.status == "invalid"
    assert is_solution(tableau.model, verdict.witness.point)
    violation = shortfall(*as_printed(cut), list(verdict.witness.point.values()))
    assert violation == verdict.witness.violation > 0
    return verdict


@pytest.mark.slow
def test_every_kind_of_cut_is_proved_and_what_is_proved_removes_no_solution():
    seen = Counter()
    for pair, points in random_pairs():
        for made in (*pair.cuts.cuts, pair.best, strongest_split(pair.scene, 3)):
            for lifted in (True, False) if isinstance(made, SceneCut) and not pair.fault else ():
                cut = pair.model_cut(made, lifted=lifted)
                verdict = prove(pair.tableau, cut)
                assert verdict.status in ACCEPTED, verdict.sentence
                given = verdict.repaired
                proved = (given.terms, given.rhs) if given else as_printed(cut)
                assert all(shortfall(*proved, x) <= 0 for x in points)
                seen.update([cut.kind, verdict.status])
    assert min(seen[key] for key in ("gmi", "split", "triangle", "wedge", "best", *ACCEPTED)) > 10


def test_a_repaired_cut_is_within_the_tolerance():
    tableau = Relaxation(load_example("lot-sizing")).tableau()
    cuts = cutting_step(Relaxation(tableau.model)).cuts
    repairs = [(cut, given) for cut in cuts if (given := prove(tableau, cut).repaired)]
    assert repairs
    for cut, given in repairs:
        coefficients, rhs = as_printed(cut)
        columns = coefficients.keys() | given.terms.keys()
        changes = [coefficients.get(j, 0) - given.terms.get(j, 0) for j in columns]
        assert 0 < max(map(abs, [rhs - given.rhs, *changes])) <= 1e-9 * abs(cut.values).max()


def test_a_body_that_a_user_drew_is_proved():
    pair = example_pair("workshop")
    diamond = np.floor(pair.scene.f) + np.array([[1, 0.5], [0, 1], [-1, 0.5], [0, 0]])
    cut = pair.model_cut(body_cut(pair.scene, body_from_vertices(pair.scene.f, diamond)))
    assert cut.kind == "body"
    assert prove(pair.tableau, cut).status in ACCEPTED


@pytest.mark.slow
@pytest.mark.parametrize("shift", [1e-7, 1e-3, 1.0])
def test_a_shifted_right_hand_side_is_never_proved(shift):
    invalid = 0
    for pair, points in random_pairs():
        for made in paper_cuts(pair.scene).cuts:
            cut = pair.model_cut(made)
            shifted = replace(cut, rhs=cut.rhs + shift * max(1, abs(cut.rhs)))
            if cut.columns.size:
                assert prove(pair.tableau, shifted, witness_seconds=0).status == "unproved"
            if removes_one(shifted, points):
                assert_invalid(pair.tableau, shifted)
                invalid += 1
    assert invalid > 3


def test_a_weaker_cut_is_proved():
    pair = example_pair("lifting")
    made = paper_cuts(pair.scene).cuts[-1]
    weaker = pair.model_cut(replace(made, coefficients=made.coefficients + 0.25))
    assert prove(pair.tableau, weaker).status in ACCEPTED


def lifted_as_printed(eta, mu, f_l, r_i, r_l):
    """The draft's Proposition 3.1 for f_i = 0.

    With its wrong sign, neither m̄₁ nor m̂₁ is ever above r_i, so (ii) and (iii) are "otherwise".
    """
    floor, ceil = math.floor, math.ceil
    m_bar_2 = r_l + (r_i - floor(r_i)) * (f_l * (mu + eta) - mu)

    def upper(m_1, m_2):
        return (eta * (r_i - m_1) + r_l - m_2) / (1 - f_l)

    def lower(m_1, m_2):
        return (mu * (r_i - m_1) - r_l + m_2) / f_l

    return min(
        upper(floor(r_i), floor(m_bar_2)),
        lower(floor(r_i), ceil(m_bar_2)),
        upper(ceil(r_i), floor(r_l)),
        lower(ceil(r_i), ceil(r_l)),
    )


def test_proposition_3_1_as_printed_is_never_proved():
    assert lifted_as_printed(1, 1, 0.5, 0.25, 0.25) == -1  # The right value is 3/4.
    too_small = invalid = 0
    for pair, points in random_pairs():
        scene = pair.scene
        for made in (cut for cut in paper_cuts(scene).cuts if cut.kind == "triangle"):
            built = made.construction
            rays, f_l = scene.rays * built.frame.mirror, scene.f[1] % 1
            if min(built.eta, built.mu) < 0:
                continue
            printed = [lifted_as_printed(built.eta, built.mu, f_l, *ray) for ray in rays]
            wrong = np.where(scene.integer, printed, made.coefficients)
            cut = pair.model_cut(replace(made, coefficients=wrong))
            if (wrong < made.coefficients - 1e-6).any():
                too_small += 1
                assert prove(pair.tableau, cut, witness_seconds=0).status == "unproved"
            if removes_one(cut, points):
                invalid += 1
                assert_invalid(pair.tableau, cut)
    assert too_small >= invalid > 0


def test_a_wedge_without_its_bound_is_never_proved():
    refused = invalid = 0
    for pair, points in random_pairs():
        value, (lower, upper) = round(pair.scene.f[0]), pair.scene.bounds[0]
        has_room = (lower <= value - 1, upper >= value + 1)
        for side in itertools.compress(SIDES, has_room):
            built = construct(pair.scene, side)
            if isinstance(built, Reason) or built.case == "iii":
                continue
            cut = pair.model_cut(constructed_cut(pair.scene, built, "wedge"))
            verdict = prove(pair.tableau, cut, witness_seconds=0)
            assert verdict.status == "unproved"
            assert "inside the wedge" in verdict.sentence
            refused += 1
            if removes_one(cut, points):
                invalid += 1
                assert_invalid(pair.tableau, cut)
    assert refused > 10
    assert invalid > 0


def test_a_wedge_on_a_variable_with_no_bound_says_so():
    pair = example_pair("wedge")
    [cut] = [pair.model_cut(cut) for cut in paper_cuts(pair.scene).cuts if cut.kind == "wedge"]
    unbounded = pair.tableau.model.with_bounds(pair.rows[0], -np.inf, np.inf)
    tableau = Relaxation.at_basis(unbounded, pair.tableau.vertex.basis).tableau()
    assert "wheat has no lower bound" in assert_invalid(tableau, cut).sentence


def test_a_body_with_a_lattice_point_inside_is_never_proved():
    pair = example_pair("workshop")
    made = paper_cuts(pair.scene).cuts[-1]
    swollen = Body(made.body.f, made.body.normals / 1.5)
    psi = swollen.gauge(pair.scene.rays)
    cut = pair.model_cut(
        replace(made, kind="body", body=swollen, coefficients=psi, construction=None)
    )
    verdict = prove(pair.tableau, cut, witness_seconds=0)
    assert verdict.status == "unproved"
    assert "lies inside the body" in verdict.sentence


def test_lifting_a_continuous_ray_is_never_proved():
    pair = example_pair("wedge")
    all_integer = replace(pair.scene, integer=np.ones_like(pair.scene.integer))
    cut = pair.model_cut(gmi_cut(all_integer, 1))
    verdict = prove(pair.tableau, cut)
    assert verdict.status not in ACCEPTED
    assert verdict.distance > 0.01


FREE = """Maximize
 2 x - 2 z + y
Subject To
 c: 2 x - 2 z <= 1
 d: y <= 1
Bounds
 z free
General
 x y
End"""


def test_a_free_nonbasic_variable_is_named():
    basis = Basis(np.array([BASIC, ZERO, BASIC, UPPER, UPPER], np.int8))
    pair = Pair.of(Relaxation.at_basis(parse_model(FREE, "free"), basis).tableau(), 2, 0)
    verdict = assert_invalid(pair.tableau, pair.model_cut(gmi_cut(pair.scene, 1)))
    assert "free nonbasic variable z" in verdict.sentence


def test_later_cuts_say_what_they_are_relative_to():
    relaxation = Relaxation(load_example("knapsack"))
    relaxation.fix(0, 0)
    verified = verify_cuts(relaxation, "gmi-2rounds", PAPER, Progress()).verified
    first, last = verified[0], verified[-1]
    assert (first.round, last.round) == (1, 2)
    assert first.verdict.sentence.endswith("relative to the LP with its 1 fixed integer variable.")
    assert f"its {last.tableau.model.cut_count} earlier cuts and 1 fixed" in last.verdict.sentence
    root = verify_cuts(Relaxation(load_example("knapsack")), "gmi", PAPER, Progress()).verified
    assert "relative" not in root[0].verdict.sentence


def test_a_cut_with_a_nan_is_unproved():
    pair = example_pair("workshop")
    cut = replace(pair.model_cut(gmi_cut(pair.scene, 1)), rhs=math.nan)
    assert prove(pair.tableau, cut).status == "unproved"


def test_a_proof_can_be_cancelled():
    pair, progress = example_pair("workshop"), Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        prove(pair.tableau, pair.model_cut(gmi_cut(pair.scene, 1)), progress)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bell5", "blend2", "gen", "lseu", "misc06", "p0201", "p0548"])
def test_the_deepest_root_cuts_of_real_instances_are_proved_or_repaired(data, name):
    model = read_model(data / "miplib3" / f"{name}.mps.gz")
    verified = verify_cuts(Relaxation(model), "deepest", PAPER, Progress()).verified
    counts = count_verdicts(verified)
    assert counts["proved"] + counts["repaired"] == len(verified) > 5


def test_huge_bounds_on_both_sides_do_not_stand_in_the_way_of_a_proof():
    model = parse_model(
        "max 2 x + 3 y + z\nst\n 7 x + 3 y + z <= 10\n x + 11 y - 3 z <= 13\n 3 z - x <= 1\n"
        "bounds\n -1e12 <= x <= 1e12\n -1e12 <= y <= 1e12\n -1e12 <= z <= 1e12\ngeneral\n x y\nend"
    )
    (made,) = cutting_step(Relaxation(model), "gmi").rounds
    assert made.cuts
    assert all(prove(made.tableau, cut).status in ACCEPTED for cut in made.cuts)

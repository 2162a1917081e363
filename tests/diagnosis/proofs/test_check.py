import signal
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from support.exactly import as_printed, in_fractions, is_solution, shortfall
from support.random_milps import extreme_solutions, random_milp
from twocut.cut import Cut
from twocut.diagnosis.proofs import validity
from twocut.diagnosis.proofs.validity import check_inequality, depth_at
from twocut.errors import CancelledError, InputError
from twocut.formats.inequality import parse_inequality
from twocut.formats.models import parse_model, read_model
from twocut.formats.solutions import read_solution
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.search import Search
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress


def lp(rows, rest="General\n x y"):
    return parse_model(f"Minimize\n x + y\nSubject To\n {rows}\n{rest}\nEnd", "typed")


def checked(model, inequality, **options):
    """An invalid verdict must come with a true witness, and no other may have one."""
    if isinstance(inequality, str):
        inequality = parse_inequality(inequality, model)
    check = check_inequality(model, inequality, **options)
    assert (check.witness is not None) == (check.verdict == "invalid")
    if check.witness is not None:
        assert is_solution(model, check.witness.point)
        x = list(check.witness.point.values())
        assert shortfall(inequality.terms, inequality.rhs, x) == check.witness.violation > 0
    return check


@pytest.mark.slow
def test_verdicts_agree_with_enumeration_at_the_very_edge_of_validity():
    seen = Counter()
    for seed in range(70):
        model = random_milp(seed)
        normal = np.random.default_rng(seed).choice([-3, -2, -1, 1, 2], model.column_count)
        coefficients = dict(enumerate(map(Fraction, normal.tolist())))
        near, far = (
            min((-shortfall(coefficients, 0, x) for x in in_fractions(points)), default=None)
            for points in (extreme_solutions(model), extreme_solutions(model, box=2000))
        )
        sort = "infeasible" if near is None else "bounded" if near == far else "unbounded"
        for shift in (0, Fraction(1, 10**7)):
            valid = sort == "infeasible" or (sort == "bounded" and not shift)
            check = checked(model, Cut.of(model, coefficients, (near or 0) + shift))
            assert check.verdict == ("valid" if valid else "invalid"), (seed, check.sentence)
        seen[sort] += 1
    assert len(seen) == 3


@pytest.mark.parametrize(
    ("rows", "rest", "cut", "verdict"),
    [
        ("x - y <= 1", "General\n x y", "x <= 1000000", "invalid"),
        ("x - y <= 1", "", "x + y <= 1e15", "invalid"),
        ("1000 x - 1000 y = 0", "General\n x y", "x + y <= 5", "invalid"),
        ("2 x - 2 y <= 1", "General\n x y", "x - y <= 0", "valid"),
        ("2 x - 2 y <= 1", "", "x - y <= 0", "invalid"),
        ("x + y <= -1", "General\n x y", "x >= 3", "valid"),
        ("x + y <= 3", "General\n x y", "x + 2 y >= 0", "valid"),
        ("x + y <= 3", "General\n x y", "1e-12 x + 1e-12 y <= 2e-12", "invalid"),
        ("x + y <= 3", "General\n x y", "1e12 x + y <= 2999999999000", "invalid"),
        ("3 x - y = 0\n y <= 1", "General\n y", "x <= 0.333333", "invalid"),
        ("x - 1000000 y <= 0.0001", "Binary\n y", "x - 1000000 y <= 0", "invalid"),
    ],
)
def test_unbounded_infeasible_and_badly_scaled_cases(rows, rest, cut, verdict):
    assert checked(lp(rows, rest), cut).verdict == verdict


def test_a_point_that_is_feasible_only_within_tolerance_is_no_witness():
    model = lp("x + y <= 1.9999999999999", "Binary\n x y")
    check = checked(model, "x + y <= 1")
    assert check.verdict == "unknown"
    assert "only within" in check.sentence


def test_a_solvers_false_claim_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(validity, "search_below", lambda *_: Search("found", np.array([9.0, 9.0])))
    assert checked(lp("x + y <= 3"), "x + y <= 4").verdict == "unknown"


def test_the_rounding_error_of_a_float_cut_is_forgiven_and_named():
    check = checked(lp("3 x - y = 0\n y <= 1", "General\n y"), "x <= 0.3333333333333333")
    assert check.verdict == "valid"
    assert "3e-17, which is rounding error" in check.sentence


@pytest.fixture
def out_of_reach(data):
    """Whether markshare2 has an objective value below 1 is far beyond a quick search."""
    model = read_model(data / "miplib3" / "markshare2.mps.gz")
    objective = {j: Fraction(cost) for j, cost in enumerate(model.cost.tolist()) if cost}
    return model, Cut.of(model, objective, Fraction(1))


class MidSearch(Progress):
    """Does something once, from inside one of HiGHS's callbacks."""

    def __init__(self, act):
        super().__init__()
        self._act, self._asked = act, 0

    @property
    def cancelled(self):
        self._asked += 1
        if self._asked == 5:
            self._act(self)
        return super().cancelled


def test_a_time_out_is_unknown(out_of_reach):
    check = checked(*out_of_reach, time_limit=0.2)
    assert check.verdict == "unknown"
    assert "time ran out" in check.sentence


def test_a_search_stops_when_it_is_cancelled(out_of_reach):
    with pytest.raises(CancelledError):
        check_inequality(*out_of_reach, 60, MidSearch(Progress.cancel))


def test_ctrl_c_is_not_taken_for_a_verdict(out_of_reach):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            check_inequality(
                *out_of_reach, 60, MidSearch(lambda _: signal.raise_signal(signal.SIGINT))
            )
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bell5", "egout", "flugpl"])
def test_a_real_cut_is_valid_and_a_shifted_one_is_not(data, name):
    model = read_model(data / "miplib3" / f"{name}.mps.gz")
    coefficients, rhs = as_printed(cutting_step(Relaxation(model), "gmi").cuts[0])
    assert checked(model, Cut.of(model, coefficients, rhs)).verdict == "valid"
    assert checked(model, Cut.of(model, coefficients, rhs + 1000)).verdict == "invalid"


def test_depth_is_the_signed_distance_from_the_lp_optimum():
    model = lp("x + y >= 0")
    vertex = Relaxation(model).solve()
    assert depth_at(vertex, parse_inequality("3 x + 4 y >= 10", model)) == pytest.approx(2)
    assert depth_at(vertex, parse_inequality("3 x + 4 y <= 5", model)) == pytest.approx(-1)
    infeasible = Relaxation(lp("x + y <= -1")).solve()
    assert depth_at(infeasible, parse_inequality("x >= 1", model)) is None


@pytest.mark.parametrize("seconds", [0, -1, np.nan, np.inf])
def test_a_time_limit_must_be_a_positive_number(seconds):
    with pytest.raises(InputError, match="time limit"):
        checked(lp("x + y <= 3"), "x <= 1", time_limit=seconds)


def test_an_infeasible_point_from_a_heuristic_does_not_end_the_search(data):
    """On blend2 HiGHS begins with a point of objective 0 that breaks a bound."""
    model = read_model(data / "miplib3" / "blend2.mps.gz")
    solution = read_solution(data / "solutions" / "blend2.sol", model)
    cut = max(cutting_step(Relaxation(model)).cuts, key=lambda cut: cut.violation(solution))
    coefficients, rhs = as_printed(cut)
    removing_it = Cut.of(model, coefficients, rhs + Fraction(0.001 - cut.violation(solution)))
    assert checked(model, removing_it).verdict == "invalid"


def test_a_solution_that_presolve_loses_in_a_badly_scaled_model_is_found():
    rows = """-4 x + y - 4 z <= 0
        x + y + 3 z - 1e8 w <= 0.5
        -x - y + 5 z + 3e8 w <= 0.5
        y - z <= 0"""
    model = lp(rows, "Bounds\n x <= 2\n y <= 2\n z <= 2\n w <= 1e-8\nGeneral\n x y z")
    assert checked(model, "2 x + 2 y + 5 z <= 1.9").verdict == "invalid"
    valid = checked(model, "2 x + 2 y + 5 z <= 3")
    assert valid.verdict == "valid"
    assert "span a factor of 3e+08" in valid.sentence


def test_a_search_cannot_vouch_for_a_model_that_spans_all_digits_of_a_float():
    assert checked(lp("1e10 x + 1e-7 y <= 1.5e10"), "x <= 1").verdict == "unknown"


@pytest.mark.parametrize("tiny", ["1e-12", "1e-15", "1e-25"])
def test_a_coefficient_too_small_for_highs_makes_no_cut_valid(tiny):
    rows, cut = "a: x + z <= 4\n b: x - y <= 9", f"x + z + {tiny} y <= 4"
    assert checked(lp(rows, "General\n x"), cut).verdict != "valid"
    assert checked(lp(rows, "Bounds\n y <= 1\nGeneral\n x"), cut).verdict == "valid"

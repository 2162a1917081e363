"""Conflicts and rays, checked in fractions and by SciPy's LP solver."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from support.needs import data_path
from support.no_optimum import beyond_its_optimum, without_bounds
from twocut.arrays import to_fractions
from twocut.diagnosis.no_tableau.cause import NoTableauCause, solve_or_refute
from twocut.errors import CancelledError, LimitError, SolverError
from twocut.formats.models import parse_model, read_model
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress


def random_lp(seed):
    """Small decimals, with every kind of row and bound. Many are infeasible or unbounded."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 9), rng.integers(2, 8)
    matrix = rng.integers(-4, 5, (rows, columns)) * (rng.random((rows, columns)) < 0.6)

    def sides(count, lacking):
        lower = rng.integers(-6, 5, count).astype(float)
        upper = lower + rng.choice([0, 3, 9], count)
        return (
            np.where(rng.random(count) < lacking, -np.inf, lower),
            np.where(rng.random(count) < lacking, np.inf, upper),
        )

    (row_lower, row_upper), (lower, upper) = sides(rows, 0.4), sides(columns, 0.5)
    return model_from_arrays(
        rng.integers(-3, 4, columns),
        matrix / rng.choice([1, 10], (rows, 1)),
        row_lower=row_lower,
        row_upper=row_upper,
        lower=lower,
        upper=upper,
        sense=str(rng.choice(["min", "max"])),
    )


def causes(status, seeds=range(200)):
    vertices = (Relaxation(random_lp(seed)).solve() for seed in seeds)
    return [NoTableauCause.of(vertex) for vertex in vertices if vertex.status == status]


def inequalities(model, members):
    """The members as `matrix x ≥ sides`, read from the model itself."""
    every = np.vstack([np.eye(model.column_count), model.matrix.toarray()])
    signs = np.array([1 if member.side == "lower" else -1 for member in members])
    sides = [getattr(model, f"variable_{member.side}")[member.variable] for member in members]
    return signs[:, None] * every[[member.variable for member in members]], signs * sides


def is_feasible(matrix, sides):
    if not len(sides):
        return True
    return linprog(np.zeros(matrix.shape[1]), -matrix, -sides, bounds=(None, None)).status == 0


def assert_irreducible(model, conflict, step=1):
    matrix, sides = inequalities(model, conflict.members)
    assert not is_feasible(matrix, sides)
    for left_out in range(0, len(sides), step):
        assert is_feasible(np.delete(matrix, left_out, 0), np.delete(sides, left_out))
    if conflict.proved:
        weights = np.array([member.weight for member in conflict.members], object)
        assert min(weights) > 0
        assert not (weights @ to_fractions(matrix)).any()
        assert weights @ to_fractions(sides) == conflict.gap > 0


def assert_ray(model, ray):
    steps = np.array([ray.steps.get(j, Fraction()) for j in range(model.column_count)], object)
    moving = sorted(ray.steps)
    changes = [*steps, *(to_fractions(model.matrix[:, moving].toarray()) @ steps[moving])]
    for change, *bounds in zip(changes, model.variable_lower, model.variable_upper, strict=True):
        assert change == 0 or np.isinf(bounds[change > 0])
    assert to_fractions(model.cost) @ steps == ray.objective_change
    assert (ray.objective_change > 0) == (model.sense == "max")
    assert ray.objective_change and ray.proved


@pytest.mark.slow
def test_conflicts_are_infeasible_and_irreducible():
    found = causes("infeasible", range(120))
    assert sum(len(cause.conflict.members) > 3 for cause in found) >= 15
    for cause in found:
        assert cause.conflict.proved
        assert_irreducible(cause.model, cause.conflict)


@pytest.mark.slow
def test_rays_stay_feasible_and_improve():
    found = causes("unbounded")
    assert sum(len(cause.ray.steps) > 1 for cause in found) >= 10
    for cause in found:
        assert_ray(cause.model, cause.ray)


@pytest.mark.slow
def test_past_the_limit_of_exact_arithmetic_the_answer_is_the_same_but_not_proved(monkeypatch):
    def too_large(*_):
        raise LimitError("Too large.")

    exact = causes("infeasible", range(40)) + causes("unbounded", range(40))
    for module in ("conflict", "ray"):
        monkeypatch.setattr(f"twocut.diagnosis.no_tableau.{module}.ExactSystem", too_large)
    rough = causes("infeasible", range(40)) + causes("unbounded", range(40))
    assert sum("floating point" in cause.sentences()[-1] for cause in rough) >= 10
    for one, other in zip(exact, rough, strict=True):
        named = [[cause.line(k)[:2] for k in range(cause.line_count)] for cause in (one, other)]
        assert named[0] == named[1]


@pytest.mark.parametrize(
    ("change", "lines"),
    [
        ({"lower": [3, 0], "upper": [2, 9]}, ["x1 >= 3", "x1 <= 2"]),
        ({"row_lower": [5, 0], "row_upper": [4, 0]}, ["x1 + x2 >= 5", "x1 + x2 <= 4"]),
        ({"row_lower": [0, 1]}, ["0 >= 1"]),
        ({"row_upper": [-1, 0]}, ["x1 + x2 <= -1", "x1 >= 0", "x2 >= 0"]),
    ],
)
def test_the_plainest_conflicts(change, lines):
    model = model_from_arrays([1, 1], [[1, 1], [0, 0]], **change)
    cause = NoTableauCause.of(Relaxation(model).solve())
    assert [cause.line(k)[1] for k in range(cause.line_count)] == lines


def test_the_numbers_are_those_that_the_file_wrote():
    third = "0.33333333333333333333333333"
    model = parse_model(
        f"min x\nst\n a: {third} x - y >= 1\n b: x - 3 y <= 0\nbounds\n y <= 9\nend"
    )
    conflict = NoTableauCause.of(Relaxation(model).solve()).conflict
    weights = {model.variable_name(m.variable): m.weight for m in conflict.members}
    on_x = weights["a"] * Fraction(third) - weights["b"] + weights.get("x", 0)
    assert (conflict.proved, on_x) == (True, 0)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["egout", "bell5"])
def test_miplib_models_made_infeasible_or_unbounded(name):
    model = read_model(data_path(f"miplib3/{name}.mps.gz"))
    infeasible = beyond_its_optimum(model)
    conflict = NoTableauCause.of(Relaxation(infeasible).solve()).conflict
    assert conflict.proved
    assert_irreducible(infeasible, conflict, step=10)
    unbounded = without_bounds(model)
    assert_ray(unbounded, NoTableauCause.of(Relaxation(unbounded).solve()).ray)


def test_a_dual_of_the_wrong_sign_within_tolerance_is_mended():
    model = beyond_its_optimum(read_model(data_path("miplib3/qnet1.mps.gz")))
    assert NoTableauCause.of(Relaxation(model).solve()).conflict.proved


def test_where_highs_gives_up_a_proved_conflict_still_decides():
    class GivingUp(Relaxation):
        def solve(self):
            raise SolverError("Unknown.")

    infeasible = model_from_arrays([1], [[1]], row_upper=-1)
    assert solve_or_refute(GivingUp(infeasible)).status == "infeasible"
    with pytest.raises(SolverError, match="Unknown"):
        solve_or_refute(GivingUp(model_from_arrays([1], [[1]], row_upper=1)))


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_a_cancel_is_heard(status):
    vertices = (Relaxation(random_lp(seed)).solve() for seed in range(50))
    vertex = next(vertex for vertex in vertices if vertex.status == status)
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        NoTableauCause.of(vertex, progress)


def test_a_verdict_that_cannot_be_confirmed_is_said_to_be_so():
    vertex = Relaxation(model_from_arrays([1], [[1]], row_lower=1)).solve()
    for status in ("infeasible", "unbounded"):
        cause = NoTableauCause.of(replace(vertex, status=status))
        assert (cause.line_count, "no cause" in cause.sentences()[0]) == (0, True)

"""No command takes a point for a solution because it is near integers."""

import itertools

import numpy as np
import pytest

from twocut.experiments.dive.target import find_target
from twocut.formats.models import parse_model
from twocut.lp.points import solve_with_integers_fixed
from twocut.lp.relaxation import Relaxation


@pytest.fixture
def big_m(tmp_path):
    (tmp_path / "m.lp").write_text("min 1000 y + x\nx >= 5\nsetup: x <= 1000000 y\ny binary")
    return tmp_path / "m.lp"


@pytest.mark.parametrize("name", ["cuts", "diagnose", "closure"])
def test_the_row_that_makes_the_difference_is_named(command, big_m, name):
    said = " ".join(command(name, big_m).out.split())
    assert "y = 5e-06 has the coefficient -1000000 in row setup" in said
    assert "solves" not in said


def test_a_dive_branches_on_the_nearly_integral_variable(command, big_m):
    said = command("dive", big_m).out
    assert "Integral after 1 branching" in said
    assert "not optimal" not in said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max x\nst\nc: 1000000 x <= 2999999\nx integer", "coefficient 1000000 in row c"),
        ("max x\nst\nc: 1000000 x <= 3000001\nx integer", "has the cost 1. With the integers"),
        ("max x\nst\nc: x <= 9\n0 <= x <= 2.999999 integer", "a bound that is not an integer"),
        ("max x + y\nst\nc: 0.1 x + 0.2 y <= 0.3\n0 <= x <= 1\nx, y integer", None),
        ("max x + y\nst\nc: x + 3 y <= 4\n0 <= x <= 2\nx integer", None),
    ],
)
def test_rows_bounds_and_the_objective_are_tested(text, cause):
    vertex = Relaxation(parse_model(text)).solve()
    assert vertex.is_solution() == (cause is None) == (not vertex.fractional_columns().size)
    assert cause is None or cause in vertex.rounding_fault().sentence


@pytest.mark.parametrize("seed", range(3))
def test_the_target_is_the_optimum_whatever_the_big_m(seed):
    demands = np.random.default_rng(seed).integers(5, 90, 4)
    rows = [
        f"s{t} + x{t + 1} - s{t + 1} = {demand}\nx{t + 1} <= 1e9 y{t + 1}"
        for t, demand in enumerate(demands)
    ]
    costs = " + ".join(f"s{t} + 70 y{t}" for t in range(1, 5))
    model = parse_model("\n".join([f"min {costs}", *rows, "s0 = 0", "y binary"]))
    values = []
    for setups in itertools.product((0, 1), repeat=4):
        point = np.zeros(model.column_count)
        point[model.integer] = setups
        values.append(solve_with_integers_fixed(model, point, None).value)
    target = find_target(model)
    assert (target.value, target.source) == (pytest.approx(np.nanmin(values)), "optimal")


@pytest.mark.slow
def test_the_reference_faults(command, data):
    assert find_target(
        parse_model((data / "faults/poor-target.lp").read_text())
    ).value == pytest.approx(10817)
    assert "--exact" in command("rounds", str(data / "faults/float-rounds-stall.lp")).out

from fractions import Fraction

import numpy as np
import pytest

import twocut
from support.exactly import DEGENERATE_LP
from support.exercises import EXERCISE, lp_model
from support.random_milps import lp_value_by_scipy, random_milp
from twocut.errors import InputError, NoTableauError
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.model import ExactModel
from twocut.exact.simplex import solve_exactly
from twocut.nodes.node import Node
from twocut.progress import Progress


def texts(numbers):
    return {name: str(value) for name, value in numbers.items()}


def test_the_exercise_has_the_books_tableau_and_inverse():
    whole = Node.root(EXERCISE, exact=True).whole
    rows = [whole.objective, *(whole.row(one.basic) for one in whole.basics)]
    assert [(row.basic, str(row.value), texts(row.coefficients)) for row in rows] == [
        ("z", "59/7", {"s[a]": "-4/7", "s[b]": "-1/7"}),
        ("x1", "20/7", {"s[a]": "-1/7", "s[b]": "-2/7"}),
        ("x2", "3", {"s[b]": "-1"}),
        ("s[c]", "23/7", {"s[a]": "2/7", "s[b]": "-10/7"}),
    ]
    assert texts(whole.inverse_row("s[c]")) == {"a": "-2/7", "b": "10/7", "c": "1"}
    assert [row.fractional for row in rows] == [True, True, False, True]


@pytest.mark.slow
@pytest.mark.parametrize("exact", [False, True])
def test_every_row_is_an_identity_and_its_multipliers_invert_the_basis(exact):
    checked = 0
    for seed in range(40):
        model = random_milp(seed)
        if (lp := Node.root(model, exact=exact)).status != "optimal":
            continue
        whole, count, matrix = lp.whole, model.column_count, model.matrix.toarray()
        signs = np.where(np.isfinite(model.row_upper), 1, -1)
        # The basis as a book has it, for A x ± s = b.
        basis = np.hstack([matrix, np.diag(signs)])[:, lp.vertex.basis.basic]
        inverse = [
            [float(whole.inverse_row(one.basic).get(name, 0)) for name in model.row_names]
            for one in whole.basics
        ]
        assert np.array(inverse) @ basis == pytest.approx(np.eye(model.row_count), abs=1e-9)

        # A step that keeps every fixed variable and equation as it is.
        variables = np.vstack([np.eye(count), matrix])
        held = variables[model.variable_lower == model.variable_upper]
        step = np.random.default_rng(seed).normal(size=count)
        x = lp.vertex.point + step - (np.linalg.pinv(held) @ held @ step if len(held) else 0)
        s = dict(zip(whole.nonbasic_names, whole.nonbasic.values_at(x), strict=True))
        slacks = np.where(signs > 0, model.row_upper - matrix @ x, matrix @ x - model.row_lower)
        wanted = [*np.r_[x, slacks][lp.vertex.basis.basic], model.objective_value(x)]
        rows = [*whole.rows([one.variable for one in whole.basics]), whole.objective]
        found = [row.value + sum(v * s[k] for k, v in row.coefficients.items()) for row in rows]
        assert found == pytest.approx(wanted, abs=1e-8)
        checked += 1
    assert checked > 25


def test_floats_and_fractions_agree_on_a_basis_that_needs_the_sparse_solver(data):
    model = twocut.read_model(next((data / "miplib3").glob("egout*")))
    floats, fractions = (Node.root(model, exact=exact).whole for exact in (False, True))
    assert len(floats.basics) > 60
    for one in (*floats.basics, floats.objective):
        row, exact = floats.row(one.basic), fractions.row(one.basic)
        assert row.coefficients == pytest.approx(exact.coefficients, rel=1e-9)
        assert (row.degenerate, row.integer) == (exact.degenerate, exact.integer)


@pytest.mark.parametrize("exact", [False, True])
def test_basic_variables_at_a_bound_are_marked(exact):
    whole = Node.root(lp_model(DEGENERATE_LP), exact=exact).whole
    assert [one.degenerate for one in whole.basics] == [False, False, True, True]


@pytest.mark.slow
def test_the_exact_simplex_method_needs_no_start_and_agrees_with_scipy():
    for seed in range(40):
        model = random_milp(seed)
        status, at = solve_exactly(ExactModel(model), None, Progress())
        value = FractionTableau(at).vertex.value if status == "optimal" else None
        assert value == pytest.approx(lp_value_by_scipy(model))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("max x + 1.0000000000000000001 y\nst\n x + y <= 1", "1.0000000000000000001"),
        ("max 1.0000000000000000001 x + y\nst\n x + y <= 1", "1.0000000000000000001"),
        ("max x\nst\n x <= 1.0000000000000000001\n 2 x <= 2", "1"),
        ("max x\nst\n x <= 1\n x >= 1.0000000000000000001", None),
    ],
)
def test_a_basis_that_is_optimal_only_in_floats_is_mended(text, value):
    assert Node.root(lp_model(f"{text}\nend"), exact=True).value == (value and Fraction(value))


def test_what_has_no_row_is_refused_by_name():
    whole = Node.root(EXERCISE, exact=False).whole
    with pytest.raises(InputError, match=r"'s\[a\]' is not basic"):
        whole.row("a")
    with pytest.raises(InputError, match="no variable or row named 'y'"):
        whole.row("y")
    with pytest.raises(NoTableauError, match="unbounded"):
        Node.root(lp_model("max x\nst\n x >= 1\nend"), exact=True).whole.row("x")


def test_the_objective_yields_its_name_to_a_variable():
    whole = Node.root(lp_model("max 2 z\nst\n z <= 1\nend"), exact=True).whole
    assert (whole.objective.basic, whole.objective.value) == ("objective", 2)
    assert whole.row("z").value == 1

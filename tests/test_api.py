from fractions import Fraction

import numpy as np
import pytest

import twocut

RELEASED = {
    "InputError",
    "NoTableauError",
    "Safeguards",
    "SolverError",
    "TwocutError",
    "exact_pair_scene",
    "load_example",
    "model_from_arrays",
    "optimal_tableau",
    "pair_cuts",
    "pairs",
    "read_model",
    "read_scene",
    "root_cuts",
    "scene_cuts",
}


@pytest.fixture
def tableau():
    """The vertex (1, 3/2), with rays along (−1, −3/2) and (−1, 3/2)."""
    model = twocut.model_from_arrays(
        [1, 0], [[3, 2], [3, -2]], row_upper=[6, 0], sense="max", column_names=["x", "y"]
    )
    return twocut.optimal_tableau(model)


def test_every_released_name_is_there():
    assert set(twocut.__all__) == RELEASED
    assert all(callable(getattr(twocut, name)) for name in RELEASED)
    with pytest.raises(AttributeError):
        _ = twocut.no_such_name


def test_from_arrays_to_the_cuts_of_a_pair(tableau):
    assert twocut.pairs(tableau) == [("x", "y")]
    found = twocut.pair_cuts(tableau, "y", "x")
    assert [(cut.kind, cut.rows) for cut in found.cuts] == [
        ("gmi", ("y",)),
        ("triangle", ("x", "y")),
    ]
    assert found.reasons == {"right": "no-ray-on-side"}
    for cut in found.cuts:
        normal = np.array([cut.coefficients.get(name, 0) for name in "xy"])
        assert cut.depth == pytest.approx((cut.rhs - normal @ [1, 1.5]) / np.linalg.norm(normal))
    assert str(found.cuts[1]) == "-x >= 0"


def test_a_pair_in_fractions_agrees_with_floats(tableau):
    exact = twocut.scene_cuts(twocut.exact_pair_scene(tableau, "x", "y"), exact=True).cuts
    rounded = twocut.scene_cuts(twocut.pair_cuts(tableau, "x", "y").scene).cuts
    assert list(exact[0].coefficients) == [Fraction(1, 6), Fraction(1, 6)]
    for ours, theirs in zip(exact, rounded, strict=True):
        assert list(theirs.coefficients) == pytest.approx(list(ours.coefficients))


def test_root_cuts_give_the_bound_and_the_model_with_them(tableau):
    found = twocut.root_cuts(tableau.model)
    assert (found.lp_value, found.lp_value_after) == pytest.approx((1, 0))
    assert found.model.row_count == 2 + len(found.cuts)


@pytest.mark.parametrize(("names", "message"), [("xx", "different"), ("xz", "no variable named")])
def test_a_wrong_pair_is_refused(tableau, names, message):
    with pytest.raises(twocut.InputError, match=message):
        twocut.pair_cuts(tableau, *names)


@pytest.mark.parametrize("change", [{"away": 0.7}, {"dynamism": 0.5}, {"snap": float("nan")}])
def test_senseless_safeguards_are_refused(change):
    with pytest.raises(twocut.InputError, match=next(iter(change))):
        twocut.Safeguards(**change)

"""The public API is binding: what is pinned here may grow, and must never change or shrink."""

import copy
import doctest
import inspect
import re
from fractions import Fraction

import numpy as np
import pytest

import twocut
import twocut_app
from support.needs import PROJECT
from support.scip_models import bare_scip
from twocut.lp.basis import BASIC, LOWER, ZERO, Basis
from twocut.lp.relaxation import Relaxation

ERRORS = {"InputError", "NoTableauError", "SolverError", "TwocutError"}
CALLS = [
    "read_model(path, *, sense=None)",
    "load_example(name)",
    "model_from_arrays(cost, matrix, *, row_lower=-inf, row_upper=inf, lower=0, upper=inf, "
    'integer=True, sense="min", offset=0, name="model", column_names=None, row_names=None)',
    "model_from(source, *, integer=None)",
    "optimal_tableau(model, *, safeguards=Safeguards(), basis=None)",
    "pairs(tableau)",
    "pair_cuts(tableau, first, second)",
    "exact_pair_scene(tableau, first, second)",
    'root_cuts(model, generator="deepest", *, safeguards=Safeguards(), prove=None)',
    "shrink(model, generator, *, solution=None, seed=0, rounds=1, time_limit=120, "
    "safeguards=Safeguards())",
    "read_scene(path)",
    "scene_cuts(scene, *, exact=False, best=False)",
    'cutting_rounds(model, generator="gmi", *, max_rounds=100, exact=False, '
    "safeguards=Safeguards())",
    'branch_and_bound(model, generator=None, *, order="depth", rounds=1, max_nodes=2000, '
    "exact=False, safeguards=Safeguards())",
    'dive(model, generator="deepest", *, seed=0, solution=None, rounds=1, max_depth=None, '
    'time_limit=10800, solve_time_limit=60, base="gmi", safeguards=Safeguards())',
    "read_dive(path)",
    'add_separator(scip, generator="deepest", *, rounds=5, max_depth=0, safeguards=None)',
    "capture(scip, *, nodes=(), solution=None, max_lps=200)",
    'study(models, generators=("gmi", "allpairs", "deepest", "gmi-2rounds"), *, out=None, '
    "dives=20, solutions=None, seed=0, rounds=1, max_depth=None, time_limit=10800, "
    'solve_time_limit=60, base="gmi", safeguards=Safeguards(), jobs=None, scheduler=None)',
    "explain_gap(model, solution=None, *, time_limit=30)",
    "diagnose(subject, *, sample_bases=None, seed=0)",
    'verify_cuts(model, generator="deepest", *, solution=None, time_limit=30, '
    "safeguards=Safeguards())",
    "check_cut(model, cut, *, time_limit=30)",
    "figure(subject, pair=None, *, cut=None, solution=None)",
    "write_model(model, path)",
    "write_basis(tableau, path)",
    "write_scene(scene, path)",
    "Safeguards(*, away=0.01, integrality=1e-05, dynamism=1e+09, support=0, support_share=1, "
    "least_violation=0, snap=1e-09, steepness=1e+07, noise=1e-11, row_error=1e-09, "
    "best_work=50000)",
    "twocut_app.show(source=None, pair=None, *, height=680, dark=False, generators=())",
]
ATTRIBUTES = {
    "Separator": "rounds cuts local_cuts skipped reasons seconds",
    "Captured": "left_out checked_cuts first_invalid",
    "Captured LP": "model separators run node depth round save_report",
    "Model": "name sense cost offset column_names row_names column_count row_count matrix "
    "row_lower row_upper lower upper integer notes",
    "Tableau": "model lp_value point basis basic_names fractional_names nonbasics row "
    "objective_row inverse_row",
    "Pair's cuts": "cuts rejected reasons scene",
    "Root cuts": "cuts rejected lp_value lp_value_after model",
    "Cut": "coefficients rhs kind side rows depth rejection violation proved",
    "Scene": "f rays names integer axis_names bounds",
    "Scene's cuts": "cuts reasons",
    "Scene's cut": "coefficients unlifted kind side proved",
    "Row": "basic value coefficients integer",
    "Nonbasic": "integer at bound variable slack constant coefficients",
    "Rounds": "status reason rounds",
    "Round": "model lp_value point cuts",
    "Tree": "status value point proved nodes",
    "Tree's node": "parent branch lp_value outcome model",
    "Dive": "status gap_closed lp_value solution nodes failures save save_report",
    "Node": "depth fixed bound model tableau",
    "Failure": "kind depth message round violation cut",
    "Study": "dives gap_closed quade",
    "Diagnosis": "findings",
    "Verdicts": "proved repaired unproved invalid cuts",
    "Verdict": "cut verdict reason witness violation",
    "Figure": "svg save",
    "Reason": "explanation",
    "Shrunk": "status reason model cut witness violation",
}


def section(heading):
    """The text of this section of the reference."""
    page = (PROJECT / "docs" / "api.md").read_text("utf-8")
    return page.split(f"\n## {heading}\n")[1].split("\n## ")[0]


@pytest.fixture
def tableau():
    """The vertex (1, 3/2), with rays along (−1, −3/2) and (−1, 3/2)."""
    model = twocut.model_from_arrays(
        [1, 0], [[3, 2], [3, -2]], row_upper=[6, 0], sense="max", column_names=["x", "y"]
    )
    return twocut.optimal_tableau(model)


def test_the_names_are_those_released():
    assert set(twocut.__all__) == ERRORS | {"Cut", "Model", "Scene", "Tableau"} | {
        call.split("(")[0] for call in CALLS[:-1]
    }
    assert twocut_app.__all__ == ["show"]
    assert all(issubclass(getattr(twocut, name), twocut.TwocutError) for name in ERRORS)
    assert issubclass(twocut.InputError, ValueError)
    with pytest.raises(AttributeError):
        _ = twocut.no_such_name


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.split("(")[0])
def test_a_call_has_its_released_arguments(call):
    def arguments(function):
        found = inspect.signature(function).parameters.values()
        return [(one.name, one.kind, one.default) for one in found]

    name, listed = call[:-1].split("(", 1)
    function = twocut_app.show if name == "twocut_app.show" else getattr(twocut, name)
    released = eval(f"lambda {listed}: None", {"inf": np.inf, "Safeguards": twocut.Safeguards})
    assert arguments(function) == arguments(released)


@pytest.mark.slow
def test_results_have_their_released_attributes(tableau):
    of_pair = twocut.pair_cuts(tableau, "x", "y")
    of_scene = twocut.scene_cuts(of_pair.scene)
    rounds = twocut.cutting_rounds(tableau.model)
    dive = twocut.dive(tableau.model, lambda _: [({"y": 1}, 9)])
    verdicts = twocut.verify_cuts(tableau.model)
    scip = bare_scip(twocut.load_example("lot-sizing"))
    separator, captured = twocut.add_separator(scip), twocut.capture(scip)
    scip.optimize()
    results = {
        "Separator": separator,
        "Captured": captured,
        "Captured LP": captured[0],
        "Row": tableau.row("y"),
        "Nonbasic": tableau.nonbasics["s[r1]"],
        "Rounds": rounds,
        "Round": rounds.rounds[0],
        "Tree": (tree := twocut.branch_and_bound(tableau.model)),
        "Tree's node": tree.nodes[0],
        "Dive": dive,
        "Node": dive.nodes[0],
        "Failure": dive.failures[0],
        "Study": twocut.study([tableau.model], ["gmi"], dives=1, jobs=1),
        "Diagnosis": twocut.diagnose(tableau),
        "Verdicts": verdicts,
        "Verdict": verdicts.cuts[0],
        "Figure": twocut.figure(of_pair),
        "Model": tableau.model,
        "Tableau": tableau,
        "Pair's cuts": of_pair,
        "Root cuts": twocut.root_cuts(tableau.model),
        "Cut": of_pair.cuts[0],
        "Scene": of_pair.scene,
        "Scene's cuts": of_scene,
        "Scene's cut": of_scene.cuts[0],
        "Reason": of_pair.reasons["right"],
        "Shrunk": twocut.shrink(tableau.model, lambda tableau: [({"x": 1}, 1)]),
    }
    for result, names in ATTRIBUTES.items():
        assert [name for name in names.split() if not hasattr(results[result], name)] == []


def test_the_manual_declares_just_what_is_pinned():
    assert sorted(re.findall(r"^\*\*`(.*)`\*\*", section("Functions"), re.M)) == sorted(CALLS)
    assert set(re.findall(r"^- `(\w+)`", section("Errors"), re.M)) == ERRORS
    declared = {}
    for text in section("Results").split("### ")[1:]:
        names = " ".join(re.findall(r"^- (`.*?`):", text, re.M))
        declared[text.partition("\n")[0]] = " ".join(re.findall(r"`(\w+)", names))
    assert declared == ATTRIBUTES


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
        assert cut.violation([1, 1.5]) == pytest.approx(1)
    assert str(found.cuts[1]) == "-x >= 0"


def test_a_split_that_repeats_the_gmi_cut_is_rejected():
    """The rays (−1, −1/4) and (−1, 1/4) meet x = 0 between y = 1 and y = 2."""
    model = twocut.model_from_arrays([1, 0], [[1, 4], [1, -4]], row_upper=[7, -5], sense="max")
    found = twocut.pair_cuts(twocut.optimal_tableau(model), "x1", "x2")
    assert [cut.kind for cut in found.cuts] == ["gmi"]
    assert [(cut.kind, cut.rejection) for cut in found.rejected] == [("split", "repeats-gmi")]


def test_the_cuts_of_a_pair_are_held_to_the_safeguards_of_its_tableau(tableau):
    strict = twocut.Safeguards(support=np.int64(0), support_share=0)
    found = twocut.pair_cuts(twocut.optimal_tableau(tableau.model, safeguards=strict), "x", "y")
    assert [cut.rejection for cut in found.rejected] == ["support", "support"]


def test_a_free_variable_gives_a_scene_two_opposite_rays():
    """x = z and y = 1/2 − z/2, so z = −1 gives a solution, which z's own ray alone would miss."""
    model = twocut.model_from_arrays(
        [0, 0, 0],
        [[1, 0, -1], [0, 2, 1]],
        row_lower=[0, 1],
        row_upper=[0, 1],
        lower=-np.inf,
        integer=[True, True, False],
        column_names=["x", "y", "z"],
    )
    basis = Basis(np.array([BASIC, BASIC, ZERO, LOWER, LOWER], np.int8))
    tableau = Relaxation.at_basis(model, basis).tableau()
    found = twocut.pair_cuts(tableau, "x", "y")
    assert not found.cuts
    for scene in (found.scene, twocut.exact_pair_scene(tableau, "x", "y")):
        assert scene.names == ("max(z, 0)", "max(-z, 0)")
        assert scene.rays.tolist() == [[1, -0.5], [-1, 0.5]]
        assert all(cut.coefficients.min() >= 1 for cut in twocut.scene_cuts(scene).cuts)


def test_a_pair_in_fractions_agrees_with_floats(tableau):
    exact = twocut.scene_cuts(twocut.exact_pair_scene(tableau, "x", "y"), exact=True).cuts
    rounded = twocut.scene_cuts(twocut.pair_cuts(tableau, "x", "y").scene).cuts
    assert [(cut.kind, cut.side) for cut in exact] == [("triangle", "left"), ("gmi", None)]
    assert list(exact[0].coefficients) == [Fraction(1, 6), Fraction(1, 6)]
    for ours, theirs in zip(exact, rounded, strict=True):
        assert list(theirs.coefficients) == pytest.approx(list(ours.coefficients))


def test_root_cuts_give_the_bound_and_the_model_with_them(tableau):
    found = twocut.root_cuts(tableau.model)
    assert (found.lp_value, found.lp_value_after) == pytest.approx((1, 0))
    assert found.model.row_count == 2 + len(found.cuts)


def test_an_lp_without_an_optimum_has_no_tableau_and_no_cuts():
    model = twocut.model_from_arrays([1], [[1]], sense="max")
    with pytest.raises(twocut.NoTableauError, match="unbounded"):
        twocut.optimal_tableau(model)
    found = twocut.root_cuts(model)
    assert not found.cuts
    assert np.isnan([found.lp_value, found.lp_value_after]).all()


@pytest.mark.parametrize("duplicate", [lambda model: model, copy.deepcopy], ids=["same", "copy"])
def test_a_model_cannot_be_changed_in_place(tableau, duplicate):
    model = duplicate(tableau.model)
    for name in ("cost", "row_lower", "row_upper", "lower", "upper", "integer"):
        with pytest.raises(ValueError, match="read-only"):
            getattr(model, name)[0] = 0
    model.matrix.data[:] = 0
    assert model.matrix.toarray().tolist() == [[3, 2], [3, -2]]


def test_a_model_leaves_the_callers_arrays_alone():
    cost = np.ones(2)
    model = twocut.model_from_arrays(cost, np.eye(2))
    cost[0] = 5
    assert model.cost.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: twocut.read_model(None), "path must be a file's name or path, not NoneType"),
        (lambda _: twocut.read_scene({"f": [0, 0.5]}), "path must be"),
        (lambda _: twocut.load_example(["knapsack"]), "name must be a name, not list"),
        (lambda _: twocut.optimal_tableau("knapsack"), "model must be a model from read_model"),
        (lambda t: twocut.optimal_tableau(t.model, safeguards={}), "safeguards must be"),
        (lambda t: twocut.pairs(t.model), "tableau must be a tableau from optimal_tableau"),
        (lambda t: twocut.pair_cuts(t, 0, 1), "first must be a name, not int"),
        (lambda t: twocut.pair_cuts(t, "x", "x"), "two different rows"),
        (lambda t: twocut.pair_cuts(t, "x", "z"), "no variable named 'z'"),
        (lambda t: twocut.exact_pair_scene(t.model, "x", "y"), "tableau must be"),
        (lambda t: twocut.exact_pair_scene(t, "y", "y"), "two different rows"),
        (lambda t: twocut.dive(t), "model must be .*, not Tableau"),
        (lambda t: twocut.root_cuts(t.model, None), "generator must be a name"),
        (lambda t: twocut.root_cuts(t.model, "gomory"), "Choose from gmi"),
        (lambda t: twocut.root_cuts(t.model, safeguards="paper"), "safeguards must be"),
        (lambda t: twocut.scene_cuts(twocut.pair_cuts(t, "x", "y")), "scene must be a scene"),
        (lambda t: twocut.root_cuts(t.model).cuts[0].violation([1, 2, 3]), "must be 2 numbers"),
        (lambda t: twocut.root_cuts(t.model).cuts[0].violation({"x": 1}), "must be 2 numbers"),
    ],
)
def test_a_bad_argument_is_refused_by_name(tableau, call, message):
    with pytest.raises(twocut.InputError, match=message):
        call(tableau)


@pytest.mark.parametrize(
    "change",
    [
        {"offset": [1, 2]},
        {"name": None},
        {"lower": np.array([1j, 0])},
        {"column_names": "xy"},
        {"column_names": {"x", "y"}},
        {"row_names": 1},
    ],
)
def test_senseless_parts_of_a_model_are_refused(change):
    with pytest.raises(twocut.InputError, match=next(iter(change))):
        twocut.model_from_arrays([1, 1], [[1, 1]], **change)


@pytest.mark.parametrize(
    "change",
    [{"away": 0.7}, {"dynamism": 0.5}, {"snap": np.nan}, {"support": 1.5}, {"best_work": 10**400}],
)
def test_senseless_safeguards_are_refused(change):
    with pytest.raises(twocut.InputError, match=next(iter(change))):
        twocut.Safeguards(**change)


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(twocut.__all__) - ERRORS))
def test_a_docstring_describes_the_arguments_and_its_example_runs(name, monkeypatch):
    monkeypatch.chdir(PROJECT)
    public = getattr(twocut, name)
    [example] = doctest.DocTestFinder(recurse=False).find(public, globs={})
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 1) == (0, True)
    if inspect.isfunction(public):
        listed = re.search(r"Parameters\n(.*)\nReturns\n", inspect.getdoc(public), re.S)[1]
        described = re.findall(r"\w+", " ".join(re.findall(r"^\w.*", listed, re.M)))
        assert described == list(inspect.signature(public).parameters)

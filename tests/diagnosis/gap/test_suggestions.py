"""Suggestions against the textbook's formulations, another solver, and enumeration."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import twocut
from support.random_milps import extreme_solutions, lp_value_by_scipy
from support.weak_models import WRITERS, facilities, job_shop, lot_sizing, switched_milp
from twocut.diagnosis.gap.document import gap_document
from twocut.diagnosis.gap.mend import Mend
from twocut.diagnosis.gap.report import GapReport
from twocut.experiments.dive.target import Target
from twocut.formats.models import parse_model
from twocut.lp.points import worst_breach


def optimum(model):
    rows = LinearConstraint(model.matrix, model.row_lower, model.row_upper)
    box, options = Bounds(model.lower, model.upper), {"mip_rel_gap": 0}
    found = milp(
        model.cost, constraints=rows, bounds=box, integrality=model.integer, options=options
    )
    return found.fun


def feasible(model, points):
    activities = points @ model.matrix.toarray().T
    breaches = np.maximum(model.row_lower - activities, activities - model.row_upper)
    return (breaches <= 1e-13).all(axis=1)


WEAK = [
    (facilities, (5, 9), {}, "link"),
    (facilities, (3, 11), {"m": 1e6}, "link"),
    (facilities, (6, 7), {"amounts": True}, "link"),
    (lot_sizing, (2, 7), {}, "setup"),
    (lot_sizing, (1, 11), {"m": 1e7}, "setup"),
    (lot_sizing, (2, 6), {"stocks": False}, "setup"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "writer"), list(enumerate([*WRITERS, None, None, None])))
def test_the_weak_family_comes_first_and_is_mended_to_the_textbooks_strength(seed, writer):
    make, size, options, family = WEAK[seed % len(WEAK)]
    model = make(*size, seed, **options).model(writer, seed)
    found = twocut.explain_gap(model)
    best = found.suggestions[0]
    by_structure = {"link": "aggregated link", "setup": "variable bound"}
    assert best["family"] == (family if writer else by_structure[family])
    assert best["safe"]
    assert best["family"] in found.findings[0]
    strong = lp_value_by_scipy(make(*size, seed, strong=True, **options).model())
    assert found.mended_bound == pytest.approx(lp_value_by_scipy(found.model))
    assert found.mended_bound >= strong * (1 - 1e-9)
    assert optimum(found.model) == pytest.approx(
        optimum(make(*size, seed, strong=True, **options).model())
    )


@pytest.mark.parametrize("writer", ["lp", "pyomo", "pulp"])
def test_a_job_shop_has_two_big_m_families_and_one_job_that_holds_the_bound(writer):
    draft, longest = job_shop(4, 3, 5)
    found = twocut.explain_gap(draft.model(writer, seed=3))
    assert {one["name"] for one in found.families if one["big_m"]} == {"first", "second"}
    job = [key for key in draft.rows if key[0] in ("chain", "span") and key[1] == longest]
    assert set(found.holding_rows) == {WRITERS[writer](key[0], key[1:], True) for key in job}
    assert f"All have {longest} as their first index" in " ".join(found.findings)
    assert found.other_optima


@pytest.mark.slow
def test_each_suggestion_keeps_what_it_says_by_enumeration():
    met = Counter()
    for seed in range(150):
        model, box = switched_milp(seed)
        solves = feasible(model, box)
        if not solves.any():
            continue
        merit = box @ model.cost * (1 if model.sense == "min" else -1)
        known = box[solves][np.argsort(merit[solves])[:3][-1]]
        report = GapReport.of(model, target=Target(model.objective_value(known), known, "given"))
        assert np.array_equal(feasible(report.mended, box), solves), seed
        level = merit[(box == known).all(axis=1)][0]
        for one in [*report.suggestions, *report.futile]:
            mended = one.mend.applied(model)
            stays = feasible(mended, box)
            assert not (stays & ~solves).any(), seed
            assert merit[stays].min() == merit[solves].min(), seed
            kept = {"all": solves, "as-good": solves & (merit <= level), "an-optimum": False}
            assert not (kept[one.keeps] & ~stays).any(), seed
            assert one.bound == pytest.approx(lp_value_by_scipy(mended)), seed
            met[one.kind, one.keeps] += 1
        assert gap_document(report)["findings"]
    assert min(met["big-m", "all"], met["aggregated-link", "all"]) > 30
    assert met["big-m", "as-good"] > 3


@pytest.mark.parametrize(
    "draft", [facilities(2, 2, 1, m=50, amounts=True), lot_sizing(1, 3, 1, m=900, stocks=False)]
)
def test_continuous_solutions_all_stay(draft):
    model = draft.model(seed=4)
    report, points = GapReport.of(model), extreme_solutions(model)
    assert report.suggestions
    assert len(points) > 3
    assert not any(worst_breach(report.mended, point, 1e-12) for point in points)


def test_a_huge_m_gives_no_false_bound():
    model = facilities(5, 9, 4, m=1e12, amounts=True).model("pulp", 4)
    found = twocut.explain_gap(model.with_fields(sense="max", cost=-model.cost))
    strong = lp_value_by_scipy(facilities(5, 9, 4, strong=True, amounts=True).model())
    assert found.suggestions[0]["bound"] == found.mended_bound == pytest.approx(-strong)
    assert "span a factor of 1e+12" in found.findings[-1]


def test_where_more_than_the_demand_may_be_shipped_the_strong_link_is_not_called_safe():
    model = facilities(4, 7, 2, covering=True).model()
    found = twocut.explain_gap(model)
    best = found.suggestions[0]
    assert (best["kind"], best["safe"], best["keeps"]) == ("aggregated-link", False, "an-optimum")
    assert best["bound"] == pytest.approx(
        lp_value_by_scipy(facilities(4, 7, 2, strong=True).model())
    )
    assert found.model.row_count == model.row_count


def test_where_stock_may_be_left_over_only_a_known_solution_lowers_m():
    found = twocut.explain_gap(lot_sizing(1, 6, 0, finish=False).model())
    assert [(one["safe"], one["keeps"]) for one in found.suggestions] == [(False, "as-good")]
    assert found.lp_value < found.suggestions[0]["bound"] <= found.solution_value


def test_new_rows_go_before_the_cuts_and_exact_numbers_keep_their_places():
    model = facilities(3, 4, 0).model()
    mend = GapReport.of(model).suggestions[0].mend
    cut = model.with_cuts([([0], [1 / 3], 0.0)])
    written = {("values", len(model.values)): Fraction(1, 3)}
    mended = mend.applied(cut.with_fields(exact_numbers=written, proved_cuts=frozenset([7])))
    assert mended.row_names[-2:] == ("link_each(12)", "cut1")
    assert mended.exact("values", len(mended.values) - 1) == Fraction(1, 3)
    assert (mended.cut_count, mended.proved_cuts) == (1, {19})
    assert Mend().applied(model).row_names == model.row_names


def test_a_smaller_m_is_an_exact_decimal():
    text = b"""Minimize
     obj: -0.1 y - x - w
    Subject To
     off: x + w + 1000.1 y <= 1000.2
     back: x + y >= 0
    Bounds
     x <= 0.1
     w <= 0.2
    Binary
     y
    End"""
    model = parse_model(text, "tenths.lp")
    mended = GapReport.of(model).mended
    assert mended.exact("row_upper", 0) == Fraction(3, 10)
    assert Fraction(1, 5) in {mended.exact("values", k) for k in range(3)}

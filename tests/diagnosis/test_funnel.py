import itertools
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from support.random_milps import random_milp
from support.tableaux import with_rows
from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.funnel import Funnel
from twocut.formats.models import parse_model, read_model
from twocut.geometry.paper.cuts import SIDES, paper_cuts
from twocut.lp.basis import BASIC, UPPER, ZERO, Basis
from twocut.lp.relaxation import Relaxation
from twocut.outcomes import OUTCOMES, Reason
from twocut.progress import Progress
from twocut.safeguards import CGLGMI, PAPER, Safeguards
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.pairs import Pair

STRICT = Safeguards(dynamism=8, support=3, support_share=0, least_violation=0.6, steepness=4)


def tableau_of(data, name, safeguards=PAPER):
    return Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")).tableau(safeguards)


def entries(tally):
    listed = [(tally.ending_in(outcome), outcome) for outcome in OUTCOMES]
    found = [(some.ref(k), outcome) for some, outcome in listed for k in range(len(some))]
    return sorted(found, key=lambda entry: entry[0].pair)


def assert_accounts_for_allpairs(tableau):
    funnel = Funnel.of(tableau, Progress())
    pairs = list(itertools.product(tableau.integer_rows.tolist(), tableau.fractional_rows.tolist()))
    assert [ref.pair for ref, _ in entries(funnel.pairs)] == pairs
    assert sum(funnel.pairs.counts().values()) == len(pairs)
    assert sum(funnel.sides.counts().values()) == 2 * len(pairs)

    made = GENERATORS["allpairs"].separate(tableau, Progress())
    assert len(funnel.cuts) + len(tableau.fractional_rows) == made.candidates
    theirs = {
        (cut.origin.rows, cut.side, cut.kind): cut.rejection or "kept"
        for cut in made.cuts + made.rejected
        if cut.kind != "gmi"
    }
    ours = dict(entries(funnel.cuts))
    new = {ref: end for ref, end in ours.items() if end != Reason.REPEATS_GMI}
    assert {(pair, by.side, by.kind): end for (pair, by), end in new.items()} == theirs
    with_a_cut = {rows for (rows, *_), end in theirs.items() if end == "kept"}
    assert {ref.pair for ref, end in entries(funnel.pairs) if end == "kept"} == with_a_cut
    return funnel


@pytest.mark.slow
@pytest.mark.parametrize("safeguards", [PAPER, STRICT])
def test_the_funnel_agrees_with_the_generator_and_with_each_pair_alone(safeguards):
    seen = Counter()
    for seed in range(150):
        relaxation = Relaxation(random_milp(seed))
        if not relaxation.solve().optimal:
            continue
        tableau = relaxation.tableau(safeguards)
        funnel = assert_accounts_for_allpairs(tableau)
        for ref, outcome in entries(funnel.sides):
            pair = Pair.of(tableau, *ref.pair)
            alone = pair.fault or paper_cuts(pair.scene, safeguards).reasons.get(ref.choice.side)
            assert alone == (None if ref.choice.kind else outcome)
            seen[outcome] += 1
    expected = {Reason.NO_RAY, Reason.SINGLE_POINT, Reason.REPEATS_GMI, "kept"}
    if safeguards is STRICT:
        expected |= {Reason.TOO_STEEP, Reason.DYNAMISM, Reason.SUPPORT, Reason.VIOLATION}
    assert expected <= set(seen)


@pytest.mark.parametrize(("name", "safeguards"), [("p0201", PAPER), ("modglob", CGLGMI)])
def test_the_funnel_agrees_with_the_generator_on_real_instances(data, name, safeguards):
    funnel = assert_accounts_for_allpairs(tableau_of(data, name, safeguards))
    assert len(funnel.sides.counts()) >= 3
    gains = funnel.pairs.ending_in("kept").gain
    assert (np.diff(gains) <= 0).all()


def test_rows_that_cannot_be_used_are_counted_and_named():
    text = "Maximize\n 2 x - 2 z + y\nSubject To\n 2 x - 2 z <= 1\n 2 y <= 2\n"
    model = parse_model(text + "Bounds\n z free\nGeneral\n x y\nEnd", "free")
    basis = Basis(np.array([BASIC, ZERO, BASIC, UPPER, UPPER], np.int8))
    tableau = Relaxation.at_basis(model, basis).tableau()
    diagnosis = Diagnosis.of(tableau)
    assert diagnosis.funnel.pairs.counts() == {Reason.FREE_VARIABLE: 1}
    assert any("row of x cannot be used" in one.sentence for one in diagnosis.findings())
    inaccurate = with_rows(tableau, accurate=np.array([True, False]))
    assert Funnel.of(inaccurate, Progress()).sides.counts() == {Reason.INACCURATE_ROW: len(SIDES)}


@pytest.mark.parametrize("name", ["stein27", "flugpl"])
def test_the_first_finding_says_why_there_is_no_two_row_cut(data, name):
    tableau = tableau_of(data, name)
    first = Diagnosis.of(tableau).findings()[0]
    assert "No pair of rows gives a triangle" in first.sentence
    assert "needs a basic integer variable at an integer value" in first.sentence
    assert set(first.ref.pair) <= set(tableau.basic.tolist())


def test_a_finding_points_at_a_cut_that_shows_it(data):
    tableau = tableau_of(data, "p0201", replace(PAPER, dynamism=20))
    [finding] = [one for one in Diagnosis.of(tableau).findings() if "for dynamism" in one.sentence]
    pair = Pair.of(tableau, *finding.ref.pair)
    cuts = [pair.model_cut(cut) for cut in paper_cuts(pair.scene).cuts]
    choice = finding.ref.choice
    [shown] = [cut for cut in cuts if (cut.side, cut.kind) == (choice.side, choice.kind)]
    assert shown.rejection is Reason.DYNAMISM


def test_values_near_a_threshold_are_close_calls_on_either_side_of_it():
    rows = "a <= 1.011\n b <= 1.008\n c <= 1.00002\n d <= 1.000003\n e <= 1.5\n f <= 1.001"
    text = f"Maximize\n a + b + c + d + e + f\nSubject To\n {rows}\nGeneral\n a b c d e f\nEnd"
    diagnosis = Diagnosis.of(Relaxation(parse_model(text, "near")).tableau())
    assert [(call.subject[-1], call.setting) for call in diagnosis.close_calls] == [
        ("a", "away"),
        ("c", "integrality"),
        ("b", "away"),
        ("d", "integrality"),
    ]
    sentences = [finding.sentence for finding in diagnosis.findings()]
    assert "could decide otherwise on 4 values" in sentences[-1]
    assert any(
        "3 rows off an integer by less than away = 0.01, such as b =" in s for s in sentences
    )


def test_a_close_call_flips_when_its_safeguard_passes_it(data):
    diagnosis = Diagnosis.of(tableau_of(data, "p0201", replace(PAPER, dynamism=50)))
    call = next(call for call in diagnosis.close_calls if call.pair_ref)
    assert call.setting == "dynamism"
    funnels = [
        Funnel.of(tableau_of(data, "p0201", replace(PAPER, dynamism=call.value * by)), Progress())
        for by in (0.999, 1.001)
    ]
    below, above = (dict(entries(funnel.cuts))[call.pair_ref] for funnel in funnels)
    assert below is Reason.DYNAMISM
    assert above is not Reason.DYNAMISM


@pytest.mark.parametrize(("small", "warned"), [("1e-3", False), ("1e-8", True)])
def test_widely_spread_coefficients_get_a_warning(small, warned):
    rows = f"20 x + 30 y + {small} z <= 70\n - x + 2 y <= 2"
    model = parse_model(f"Maximize\n x + 2 y\nSubject To\n {rows}\nGeneral\n x y\nEnd\n", "m.lp")
    findings = Diagnosis.of(Relaxation(model).tableau()).findings()
    assert any("span a factor of 3e+09" in one.sentence for one in findings) == warned
    assert any("span" in one.sentence for one in findings) == warned

"""What cuts do to the bound, against another solver, and what the findings say of it."""

import pytest

from support.random_milps import lp_value_by_scipy
from support.weak_models import job_shop
from twocut import load_example
from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.gains import gains_of, ranked_by_gain
from twocut.lp.relaxation import Relaxation, with_cut_rows
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair


def gain_by_scipy(model, cut):
    return abs(lp_value_by_scipy(with_cut_rows(model, [cut])) - lp_value_by_scipy(model))


@pytest.mark.parametrize("model", [load_example("workshop"), job_shop(4, 3, 5, m=600)[0].model()])
def test_each_gain_is_what_another_solver_finds(model):
    step = cutting_step(Relaxation(model), "allpairs")
    cuts = step.cuts[:25]
    expected = [gain_by_scipy(model, cut) for cut in cuts]
    assert gains_of(step.before, cuts, Progress()) == pytest.approx(expected, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["workshop", "knapsack", "beats-gmi", "facility"])
def test_a_short_list_holds_the_best_of_all_two_row_cuts(name):
    model = load_example(name)
    tableau, cuts = Relaxation(model).tableau(), cutting_step(Relaxation(model), "allpairs").cuts
    best = ranked_by_gain(tableau, 30_000, Progress())[0]
    assert best.gain == pytest.approx(max(gain_by_scipy(model, c) for c in cuts if c.kind != "gmi"))
    shown = choose_cut(Pair.of(tableau, *best.ref.pair), best.ref.choice).in_model
    assert gain_by_scipy(model, shown) == pytest.approx(best.gain)


def test_no_finding_praises_a_deep_cut_that_does_nothing():
    diagnosis = Diagnosis.of(Relaxation(job_shop(7, 4, 2, m=600)[0].model()).tableau())
    assert diagnosis.funnel.deeper
    assert not any(one.gain for one in diagnosis.gains)
    first = diagnosis.findings()[0].sentence
    assert "None of" in first
    assert "moves the bound" in first


def test_cuts_can_be_listed_by_their_gain(command):
    cuts = command("cuts", "workshop", "--by-bound", "--json").json["cuts"]
    gains = [cut["gain"] for cut in cuts]
    assert gains == sorted(gains, reverse=True)
    assert gains[0] > gains[-1]
    assert "gain" in command("cuts", "workshop", "--by-bound").out.split("\n")[0]

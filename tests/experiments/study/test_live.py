"""The figures of a study that is still running."""

from dataclasses import replace

import pytest

from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.study.comparison import Comparison
from twocut.experiments.study.live import compared_dives, gap_band
from twocut_app.views.dive.summary import summary
from twocut_app.widgets.markup import to_html


def test_the_spread_keeps_an_integral_dive_but_not_a_stopped_one():
    dive = run_dive(load_example("lot-sizing"))
    first, *_, last = dive.gap_closed
    stopped, ended = (replace(dive, nodes=dive.nodes[:1], status=s) for s in ("failed", "integral"))
    assert gap_band([dive, stopped]).mean[-1] == last
    assert [by[-1] for by in gap_band([dive, ended])] == [first, (first + last) / 2, last]


def test_chart_and_table_go_without_the_same_failed_seed_and_say_so():
    model, names = load_example("lot-sizing"), ("gmi", "deepest")
    settings = (DiveSettings(generator=name, seed=seed) for seed in range(3) for name in names)
    dives = [run_dive(model, settings=one) for one in settings]
    dives[3] = replace(dives[3], nodes=dives[3].nodes[:1], status="failed")
    comparison = Comparison.of(map(DiveOutcome.of, dives), names, None)
    for name in names:
        band = gap_band([one for one in compared_dives(dives) if one.settings.generator == name])
        assert band.mean[2] == pytest.approx(comparison.gap_at(2).means[name])
    assert "deepest failed on seed 1, so it is left out for every" in to_html(summary(comparison))
    assert compared_dives(dives[2:4]) == dives[2:4]

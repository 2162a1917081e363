"""The choices that make a plan: generators, seed, and how many dives."""

from __future__ import annotations

from collections.abc import Mapping

from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.study.plan import Instance, Plan
from twocut.limits import MAX_DIVES_ON_PAGE
from twocut.lp.model import Model
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import BASELINE, FIRST_COMPARED, Generator
from twocut_app.report.plots import line_sample
from twocut_app.views.inputs import LARGEST_COUNT, CountField, generator_toggles, ticked_generators
from twocut_app.widgets.markup import Content, heading, tag


class Form:
    def __init__(self, custom: Mapping[str, Generator]) -> None:
        self._custom = custom
        self._generators = generator_toggles((BASELINE,) if custom else FIRST_COMPARED, custom)
        self._fields = (
            CountField("Dives", "10", 1, MAX_DIVES_ON_PAGE, "For each generator."),
            CountField("Seed", "0", 0, LARGEST_COUNT, "Of the first dive; the others count up."),
            CountField("Rounds", "1", 1, 100, "Of cuts at each node. 10 is the reliability test."),
            CountField("Depth limit", "", 0, LARGEST_COUNT, "Stop after so many branchings."),
        )

    def content(self) -> Content:
        def line(*parts: Content) -> Content:
            return tag("div", *parts, style="display:flex;align-items:center;gap:0.6em")

        toggles = [
            line(line_sample(toggle.label, self._custom), toggle) for toggle in self._generators
        ]
        fields = tag(
            "div",
            self._fields,
            style="display:grid;justify-content:start;justify-items:end;gap:0.25em",
        )
        key = "Lines are means, bands are ranges, and yellow dots the chosen dive."
        legend = toggles, tag("p", key, class_="small muted")
        return heading("Generators", level=3), legend, heading("Settings", level=3), fields

    def enable(self, enabled: bool) -> None:
        for control in (*self._generators, *self._fields):
            if control.enabled != enabled:
                control.enabled = enabled

    def plan(self, model: Model, safeguards: Safeguards) -> Plan:
        dives, seed, rounds, depth_limit = self._fields
        settings = DiveSettings(
            seed=seed.count(),
            rounds=rounds.count(),
            max_depth=depth_limit.count_if_given(),
            safeguards=safeguards,
        )
        generators = ticked_generators(self._generators)
        custom = {name: one for name, one in self._custom.items() if name in generators}
        return Plan((Instance(model),), generators, dives.count(), settings, custom=custom)

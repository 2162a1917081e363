"""The choices that make a plan: generators, seed, and how many dives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from twocut.experiments.dive.records import Dive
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
            CountField("Dives", "10", 1, MAX_DIVES_ON_PAGE, "How many dives each generator makes."),
            CountField("Seed", "0", 0, LARGEST_COUNT, "Decides which variables the dives fix."),
            CountField(
                "Rounds", "1", 1, 100, "Rounds of cuts at each LP. 10 is a hard test of validity."
            ),
            CountField("Depth limit", "", 0, LARGEST_COUNT, "Stop after so many branchings."),
        )

    def content(self) -> Content:
        def line(*parts: Content) -> Content:
            return tag("div", *parts, style="display:flex;align-items:center;gap:0.6em")

        listed = self._generators.items()
        toggles = [line(line_sample(name, self._custom), toggle) for name, toggle in listed]
        fields = tag(
            "div",
            self._fields,
            style="display:grid;justify-content:start;justify-items:end;gap:0.25em",
        )
        key = "Lines are means, bands are ranges, and yellow dots the chosen dive."
        legend = toggles, tag("p", key, class_="small muted")
        return heading("Generators", level=3), legend, heading("Settings", level=3), fields

    def show(self, dives: Sequence[Dive]) -> None:
        """Show the settings that these dives were made with."""
        first, names = dives[0].settings, {dive.settings.generator for dive in dives}
        seeds = {dive.settings.seed for dive in dives}
        if not names.isdisjoint(self._generators):  # A file may name a generator that is not here.
            for name, toggle in self._generators.items():
                toggle.value = name in names
        values = min(len(seeds), MAX_DIVES_ON_PAGE), min(seeds), first.rounds, first.max_depth
        for field, value in zip(self._fields, values, strict=True):
            field.value, field.error = "" if value is None else str(value), None

    def enable(self, enabled: bool) -> None:
        for control in (*self._generators.values(), *self._fields):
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

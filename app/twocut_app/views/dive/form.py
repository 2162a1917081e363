"""The choices that make a plan: generators, seed, and how many dives."""

from __future__ import annotations

import re

from twocut.errors import InputError
from twocut.experiments.plan import Instance, Plan
from twocut.experiments.settings import DiveSettings
from twocut.limits import MAX_DIVES_ON_PAGE
from twocut.lp.model import Model
from twocut.safeguards import Safeguards
from twocut.separation.generators import GENERATORS
from twocut_app.report.plots import line_sample
from twocut_app.widgets.controls import Field, Toggle
from twocut_app.widgets.markup import Content, heading, tag

_FIRST_GENERATORS = ("gmi", "gmi-2rounds", "deepest")
_LARGEST = 999_999_999


class CountField(Field):
    def __init__(self, label: str, value: str, least: int, most: int, tip: str) -> None:
        placeholder = None if value else "none"  # One that starts empty may be left empty.
        super().__init__(
            label, value, lambda _: self.count(), size=5, placeholder=placeholder, tip=tip
        )
        self._least, self._most = least, most

    def count(self) -> int | None:
        text = self.value.strip()
        if not text and self.placeholder:
            return None
        if not (re.fullmatch("[0-9]{1,9}", text) and self._least <= int(text) <= self._most):
            raise InputError(
                f"{self.label} must be a whole number from {self._least} to {self._most:,}."
            )
        return int(text)


class Form:
    def __init__(self) -> None:
        self._generators = {
            name: Toggle(name, name in _FIRST_GENERATORS, tip=f"Adds {generator.description}.")
            for name, generator in GENERATORS.items()
        }
        self._fields = (
            CountField("Dives", "10", 1, MAX_DIVES_ON_PAGE, "For each generator."),
            CountField("Seed", "0", 0, _LARGEST, "Of the first dive. The others count up from it."),
            CountField("Rounds", "1", 1, 100, "Of cuts at each node. 10 is the reliability test."),
            CountField("Depth limit", "", 0, _LARGEST, "Stop after so many branchings."),
        )

    def content(self) -> Content:
        def line(*parts: Content) -> Content:
            return tag("div", *parts, style="display:flex;align-items:center;gap:0.6em")

        toggles = [line(line_sample(name), toggle) for name, toggle in self._generators.items()]
        fields = tag(
            "div",
            self._fields,
            style="display:grid;justify-content:start;justify-items:end;gap:0.25em",
        )
        key = "Lines are means, bands are ranges, and dots are the chosen dive."
        legend = toggles, tag("p", key, class_="small muted")
        return heading("Generators", level=3), legend, heading("Settings", level=3), fields

    def enable(self, enabled: bool) -> None:
        for control in (*self._generators.values(), *self._fields):
            if control.enabled != enabled:
                control.enabled = enabled

    def plan(self, model: Model, safeguards: Safeguards) -> Plan:
        generators = tuple(name for name, toggle in self._generators.items() if toggle.value)
        if not generators:
            raise InputError("Choose at least one generator.")
        dives, seed, rounds, max_depth = (field.count() for field in self._fields)
        settings = DiveSettings(
            seed=seed or 0, rounds=rounds or 1, max_depth=max_depth, safeguards=safeguards
        )
        return Plan((Instance(model),), generators, dives or 1, settings)

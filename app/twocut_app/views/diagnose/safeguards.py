"""The safeguards, and what each setting that has been tried does to the cuts and the bound."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from twocut.diagnosis.effect import Effect
from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.wording import counted
from twocut.formats.numbers import parse_number
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import CGLGMI, PAPER, Safeguards
from twocut.separation.generators import DEFAULT_GENERATOR, GENERATORS
from twocut_app.state.node import solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.funnel import LABELS
from twocut_app.views.diagnose.section import Section, figure_text, whole_number
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Choice, Field, Select
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import Content, tag, term
from twocut_app.widgets.table import Column, Table

_PRESETS: dict[Safeguards | None, str] = {PAPER: "The paper's", CGLGMI: "CglGMI's"}
_SETTINGS = {
    "away": ("Away", "The least distance from an integer at which a row counts as fractional."),
    "dynamism": (
        "Dynamism",
        "The most that a cut's largest coefficient may be times its smallest.",
    ),
    "support": ("Support", "A cut may have this many nonzeros, plus the share of the columns."),
    "support_share": (
        "+ share",
        "The share of the model's n columns that is added to the support.",
    ),
    "least_violation": ("Least violation", "At the LP optimum, with the largest coefficient 1."),
}
_REJECTIONS = (Reason.DYNAMISM, Reason.SUPPORT, Reason.VIOLATION)
_MOST_TRIED = 10


class SafeguardsSection(Section):
    title = "Safeguards"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._tried = [PAPER, CGLGMI]
        self.effects: dict[Safeguards, Effect] = {}
        self._of: object = None  # The LP, basis and generator that the effects belong to.
        self.preset = Choice("Preset", _PRESETS, None, self._apply)
        names = {name: name for name in GENERATORS}
        self.generator = Select("Generator", names, DEFAULT_GENERATOR, lambda _: self._measure())
        self.fields = {
            name: Field(label, "", partial(self._change, name), size=6, tip=tip)
            for name, (label, tip) in _SETTINGS.items()
        }
        self.table = Table(
            "Effect of the safeguards",
            [
                Column("Away, dynamism, support, violation", width="39%"),
                Column(term("fractional-row", "Rows"), number=True, width="4em"),
                Column("GMI kept", number=True),
                Column("Two-row kept", number=True, width="9.3em"),
                Column("Rejected", number=True),
                Column(term("bound"), number=True, width="8.5em"),
            ],
            lambda position: self._apply(self._tried[position]),
        )
        self.rejections = Text()
        hint = tag("span", "The safeguards hold in every view.", class_="muted")
        self.layout = stack(
            Bar(self.preset, self.generator, hint),
            Bar(*self.fields.values()),
            self.table,
            self.rejections,
        )

    def show(self, diagnosis: Diagnosis | None) -> None:
        current = self.tableau.safeguards
        self.preset.value = current
        for name, field in self.fields.items():
            field.value, field.error = f"{getattr(current, name):g}", None
        if current not in self._tried:
            self._tried = [PAPER, CGLGMI, *self._tried[2:][1 - _MOST_TRIED :], current]
        self._measure()

    def _apply(self, safeguards: Safeguards | None) -> None:
        self.workspace.safeguards = safeguards or PAPER

    def _change(self, name: str, text: str) -> None:
        value = whole_number(self.fields[name]) if name == "support" else float(parse_number(text))
        change: dict[str, Any] = {name: value}
        self._apply(replace(self.workspace.safeguards, **change))

    def _measure(self) -> None:
        vertex, generator, jobs = self.node.vertex, self.generator.value, self.workspace.jobs
        of = (vertex.model, vertex.basis.status.tobytes(), generator)
        if of != self._of:
            self._of, self.effects = of, {}
        effects = self.effects
        missing = [safeguards for safeguards in self._tried if safeguards not in effects]

        def arrive(safeguards: Safeguards, effect: Effect) -> None:
            effects[safeguards] = effect
            self._draw()

        def work(progress: Progress) -> None:
            for done, safeguards in enumerate(missing):
                progress.report(f"{generator} under {_name(safeguards)}", done / len(missing))
                effect = Effect.of(vertex, generator, safeguards, progress)
                jobs.post(partial(arrive, safeguards, effect))

        self._draw()
        quick = solves_at_once(vertex.model) and generator != "best"
        jobs.run("Cutting", work, lambda _: None, key=self, quick=quick)

    def _draw(self) -> None:
        rows = [[_name(one), *_cells(self.effects.get(one))] for one in self._tried]
        self.table.show_rows(rows, self._tried.index(self.tableau.safeguards))
        effect = self.effects.get(self.tableau.safeguards)
        self.rejections.show(_rejections(effect) if effect else None)


def _name(safeguards: Safeguards) -> str:
    share = "n" if safeguards.support_share == 1 else f"{safeguards.support_share:g}n"
    support = f"{safeguards.support} + {share}" if safeguards.support else share
    values = (
        f"{safeguards.away:g}, {safeguards.dynamism:g}, {support}, {safeguards.least_violation:g}"
    )
    return f"{_PRESETS[safeguards]}: {values}" if safeguards in _PRESETS else values


def _cells(effect: Effect | None) -> list[Content]:
    if effect is None:
        return ["…"] * 5
    rejected = sum(effect.rejected[why] for why in _REJECTIONS)
    counts = (effect.fractional_rows, effect.gmi_cuts, effect.two_row_cuts, rejected)
    bound = figure_text(effect.bound, 9) if effect.status == "optimal" else effect.status
    return [*(f"{count:,}" for count in counts), bound]


def _rejections(effect: Effect) -> str:
    counts = ", ".join(f"{effect.rejected[why]:,} for {LABELS[why].lower()}" for why in _REJECTIONS)
    duplicates = counted(effect.rejected[Reason.DUPLICATE], "duplicate")
    return f"The chosen safeguards reject {counts}. Also dropped: {duplicates}."

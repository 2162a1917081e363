"""The safeguards, and what each setting that has been tried does to the cuts and the bound."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from twocut.diagnosis.degeneracy.effect import Effect
from twocut.formats.text.numbers import parse_number
from twocut.notation import counted
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import generator_named
from twocut_app.report.wording import PRESET_LABELS, generator_text, preset_label
from twocut_app.state.lps import solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.views.inputs import generator_select
from twocut_app.views.numbers import bound_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Choice, Field
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import Content, cancelled, tag, term
from twocut_app.widgets.table import Column, Table

_FIELDS = {
    "away": "Away",
    "dynamism": "Dynamism",
    "support": "Support",
    "support_share": "Share of the columns",
    "least_violation": "Least violation",
}
# Each line of the form: its first field, what it does, and the rejection that it causes.
_LINES = (
    ("away", "A row nearer than this to an integer gives no cut.", None),
    ("dynamism", "Limits the largest coefficient divided by the smallest.", Reason.DYNAMISM),
    ("support", "Limits a cut's nonzeros, of n columns.", Reason.SUPPORT),
    ("least_violation", "At the LP optimum, with the largest coefficient 1.", Reason.VIOLATION),
)
_MOST_TRIED = 10


class SafeguardsSection(Section):
    title = "Are good cuts rejected?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._tried = list(PRESET_LABELS)
        self.effects: dict[Safeguards, Effect] = {}
        self._of: object = None  # The LP, basis and generator that the effects belong to.
        self.preset = Choice("Preset", PRESET_LABELS, workspace.safeguards, self._apply)
        self.generator = generator_select(self._measure)
        self.fields = {
            name: Field(label, "", partial(self._change, name), size=6, show_label=False)
            for name, label in _FIELDS.items()
        }
        self.form = Text()
        self.table = Table(
            "Effect of the safeguards", _columns(), lambda at: self._apply(self._tried[at])
        )
        self.layout = stack(self.form, self.table)

    def show(self) -> None:
        current, presets = self.tableau.safeguards, len(PRESET_LABELS)
        self.preset.value = current
        for name, field in self.fields.items():
            field.value, field.error = _setting_text(getattr(current, name)), None
        if current not in self._tried:
            self._tried[presets:] = [*self._tried[presets:], current][-_MOST_TRIED:]
        self._measure()

    def _apply(self, safeguards: Safeguards) -> None:
        self.workspace.safeguards = safeguards

    def _change(self, name: str, text: str) -> None:
        change: dict[str, Any] = {name: float(parse_number(text))}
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
                progress.report(f"setting {done + 1} of {len(missing)}", done / len(missing))
                effect = Effect.of(vertex, generator, safeguards, progress)
                jobs.post(partial(arrive, safeguards, effect))

        self._draw()
        quick = solves_at_once(vertex.model) and not generator_named(generator).is_slow
        again = Button("Fill in the table", self._measure, link=True)
        stop = partial(self._draw, cancelled("Cutting", again))
        jobs.run("Cutting", work, lambda _: None, on_cancel=stop, key=self, quick=quick)

    def _draw(self, stopped: Content = None) -> None:
        current = self.tableau.safeguards
        rows = [
            [*_setting_cells(one), *_effect_cells(self.effects.get(one))] for one in self._tried
        ]
        self.table.show_rows(rows, self._tried.index(current))
        hint = tag("span", "The safeguards hold in every view.", class_="muted")
        repeats = self._lost_to(Reason.DUPLICATE)
        dropped = f" It drops {counted(repeats, 'duplicate')}." if repeats else None
        about = tag("span", generator_text(self.generator.value), dropped, class_="muted")
        lines = [self._line(*line) for line in _LINES]
        self.form.show(
            tag("div", self.preset, hint, class_="bar"),
            tag("div", lines, class_="settings"),
            tag("div", self.generator, about, class_="bar"),
            stopped,
        )

    def _lost_to(self, why: Reason) -> int:
        effect = self.effects.get(self.tableau.safeguards)
        return effect.rejected[why] if effect else 0

    def _line(self, name: str, meaning: str, why: Reason | None) -> Content:
        share = (" + ", self.fields["support_share"], " n") if name == "support" else None
        lost = self._lost_to(why) if why else 0
        return (
            tag("span", _FIELDS[name]),
            tag("span", self.fields[name], share),
            tag("span", meaning, class_="muted"),
            tag("b", f"Rejects {counted(lost, 'candidate')}." if lost else None),
        )


def _columns() -> list[Column]:
    settings = [
        (term("away", "Away"), 4.2),
        (term("dynamism", "Dynamism"), 7),
        (term("support", "Support"), 7.8),
        (term("violation", "Violation"), 6),
    ]
    effects: list[tuple[Content, float]] = [
        (term("fractional-row", "Rows"), 4),
        (_kept("GMI"), 3.6),
        (_kept("Two-row"), 5.8),
        ("Rejected", 6.2),
        (term("new-bound", "New bound"), 8),
    ]
    return [
        Column("Setting"),
        *(Column(title, True, f"{em}em", optional=True) for title, em in settings),
        *(Column(title, True, f"{em}em") for title, em in effects),
    ]


def _kept(kind: str) -> Content:
    return tag("abbr", kind, data_tip=f"{kind} cuts that are kept.")


def _setting_text(value: float) -> str:
    """Short, unless that would change the value."""
    return f"{value:g}" if float(f"{value:g}") == value else repr(value)


def _setting_cells(safeguards: Safeguards) -> list[Content]:
    share = "n" if safeguards.support_share == 1 else f"{safeguards.support_share:g}n"
    return [
        preset_label(safeguards),
        _setting_text(safeguards.away),
        _setting_text(safeguards.dynamism),
        f"{safeguards.support} + {share}" if safeguards.support else share,
        _setting_text(safeguards.least_violation),
    ]


def _effect_cells(effect: Effect | None) -> list[Content]:
    if effect is None:
        return ["…"] * 5
    by_reason = (f"{count:,} for {why}" for why, count in effect.rejected.items())
    rejected = tag("abbr", f"{effect.rejected.total():,}", data_tip=", ".join(by_reason) or "None.")
    counts = (effect.fractional_rows, effect.gmi_cuts, effect.two_row_cuts)
    bound = bound_text(effect.bound) if effect.status == "optimal" else effect.status
    return [*(f"{count:,}" for count in counts), rejected, bound]

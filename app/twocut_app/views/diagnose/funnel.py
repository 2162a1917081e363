"""Every pair's way out, and the pairs that take each."""

from __future__ import annotations

from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.funnel import OUTCOMES, Funnel, Outcome, Tally, explanation
from twocut.diagnosis.wording import counted
from twocut.outcomes import Reason
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.section import Section, figure_text, narrow, show_spot
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Choice
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, meter, tag, term
from twocut_app.widgets.table import Column, Table

LABELS: dict[Outcome, str] = {
    Reason.INACCURATE_ROW: "Inaccurate row",
    Reason.FREE_VARIABLE: "Free variable",
    Reason.NO_RAY: "No ray on that side",
    Reason.SINGLE_POINT: "p² = p³",
    Reason.TOO_STEEP: "Too steep",
    Reason.F_NOT_INSIDE: "f not inside",
    Reason.REPEATS_GMI: "Repeats the GMI cut",
    Reason.DYNAMISM: "Dynamism",
    Reason.SUPPORT: "Support",
    Reason.VIOLATION: "Least violation",
    Reason.DUPLICATE: "Duplicate",
    "kept": "Kept",
}
_UNITS = {
    "pairs": "each of an integer and a fractional row, counted where its best cut ends",
    "sides": "two for each pair",
    "cuts": "one for each body and wedge",
}


class FunnelSection(Section):
    title = "Pairs"
    needs = "diagnosis"
    _funnel: Funnel
    _listed: Tally

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._outcomes: list[Outcome] = []
        self._outcome: Outcome = "kept"
        units = {unit: f"By {unit.removesuffix('s')}" for unit in _UNITS}
        self.unit = Choice("Count", units, "pairs", lambda _: self._count())
        self.total, self.caption = Text(), Text()
        self.ways_out = Table(
            "Ways out",
            [
                Column("Way out"),
                Column("Count", number=True, width="5em"),
                Column("", width="16%"),
                Column("Left", number=True, width="4.5em"),
            ],
            on_select=lambda position: self._list(self._outcomes[position]),
            empty="The tableau has no pair of an integer and a fractional row.",
        )
        self.listing = Table(
            "Pairs with this outcome",
            [
                Column(term("integer-row", "Integer row")),
                Column(term("fractional-row", "Fractional")),
                Column("Body"),
                Column([term("depth", "Depth"), " / GMI"], number=True, width="8.5em"),
            ],
            on_select=lambda at: show_spot(workspace, self._funnel.spot(self._listed, at)),
        )
        self.layout = stack(
            self.total, row(narrow(self.ways_out, 0.42), stack(self.listing)), self.caption
        )

    def show(self, diagnosis: Diagnosis | None) -> None:
        assert diagnosis is not None
        self._funnel = diagnosis.funnel
        self._count()

    @property
    def _tally(self) -> Tally:
        tally: Tally = getattr(self._funnel, self.unit.value)
        return tally

    def _count(self) -> None:
        counts, total = self._tally.counts(), len(self._tally)
        self._outcomes = [one for one in OUTCOMES if one in counts or (total and one == "kept")]
        rows: list[list[Content]] = []
        left = total
        for outcome in self._outcomes:
            count, is_kept = counts.get(outcome, 0), outcome == "kept"
            left -= count
            bar = meter(count / total, "cut" if is_kept else "muted")
            rows.append([LABELS[outcome], f"{count:,}", bar, "" if is_kept else f"{left:,}"])
        if self._outcome not in counts:
            self._outcome = (
                "kept" if "kept" in counts else max(counts, key=counts.__getitem__, default="kept")
            )
        amount = counted(total, self.unit.value.removesuffix("s"))
        said = tag("span", tag("b", amount), f", {_UNITS[self.unit.value]}.")
        self.total.show(tag("div", self.unit, said, class_="bar"))
        self.ways_out.show_rows(rows, self._outcomes.index(self._outcome) if total else None)
        self._list(self._outcome)

    def _list(self, outcome: Outcome) -> None:
        self._outcome, self._listed = outcome, self._funnel.ending_in(self._tally, outcome)
        gains, names = self._funnel.gains(self._listed), self.node.model.column_names

        def cells(position: int) -> list[Content]:
            (first, second), side, kind, _ = self._funnel.spot(self._listed, position)
            body = f"{side} {kind}" if kind else f"none, {side}"
            return [names[first], names[second], body, figure_text(gains[position])]

        hint = tag("span", " Click one for its picture.", class_="muted")
        self.caption.show([explanation(outcome), hint] if len(self._listed) else None)
        self.listing.show(len(self._listed), cells)

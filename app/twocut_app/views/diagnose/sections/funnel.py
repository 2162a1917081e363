"""The outcome of every pair, the pairs that share each outcome, and the picture of one."""

from __future__ import annotations

from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.funnel import explanation
from twocut.diagnosis.tally import Entries, Tally
from twocut.notation import counted
from twocut.outcomes import OUTCOMES, Outcome
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.labels import OUTCOME_LABELS
from twocut_app.views.diagnose.preview import Preview
from twocut_app.views.diagnose.sections.section import Section, fit_height
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Choice
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, meter, tag, term
from twocut_app.widgets.table import Column, Table

_UNITS = {
    "pair": "{rows}. A pair has the outcome of its best cut.",
    "side": "two for each pair. A side has the outcome of its best cut.",
    "cut": "every split, triangle and wedge, as the generator allpairs makes them.",
}


class FunnelSection(Section):
    title = "Where are cuts lost?"
    needs = "diagnosis"
    _listed: Entries

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._outcomes: list[Outcome] = []
        self._outcome: Outcome = "kept"
        units = {unit: f"By {unit}" for unit in _UNITS}
        self.unit = Choice("Count", units, "pair", lambda _: self.show())
        self.total, self.caption, self.preview = Text(), Text(), Preview(workspace)
        self.outcome_table = Table(
            "Ways out",
            [
                Column(term("way-out", "Outcome"), width="11.5em"),
                Column("Count", number=True, width="6.6em"),
                Column(""),
                Column("Still in", number=True, width="6.6em"),
            ],
            on_select=self._choose_outcome,
            empty="The tableau has no pair of an integer and a fractional row.",
        )
        self.listing = Table(
            "Pairs with this outcome",
            [
                Column(term("integer-row", "Integer row")),
                Column(term("fractional-row", "Fractional row")),
                Column(term("body", "Body"), width="8em"),
                Column(term("gain", "× GMI"), number=True, width="5.5em"),
            ],
            on_select=self._choose_pair,
            empty="",
        )
        tables = stack(self.outcome_table, self.caption, self.listing, share=0.54)
        self.layout = stack(self.total, row(tables, self.preview.layout))

    @property
    def _tally(self) -> Tally:
        funnel = self.diagnosis.funnel
        return {"pair": funnel.pairs, "side": funnel.sides, "cut": funnel.cuts}[self.unit.value]

    @property
    def drawn(self) -> CutRef | None:
        return self.preview.drawn

    def show(self) -> None:
        counts, total = self._tally.counts(), len(self._tally)
        self._outcomes = [one for one in OUTCOMES if one in counts or (total and one == "kept")]
        if self._outcome not in counts:
            commonest: Outcome = max(counts, key=counts.__getitem__, default="kept")
            self._outcome = "kept" if "kept" in counts else commonest
        self._show_total(total)
        rows = _funnel_rows({outcome: counts.get(outcome, 0) for outcome in self._outcomes})
        self.outcome_table.show_rows(rows, self._outcomes.index(self._outcome) if total else None)
        fit_height(self.outcome_table, max(len(rows), 2))
        self._list()

    def _show_total(self, total: int) -> None:
        tableau, unit = self.tableau, self.unit.value
        fractional = counted(len(tableau.fractional_rows), "fractional row")
        about = _UNITS[unit].format(rows=f"{len(tableau.integer_rows):,} integer × {fractional}")
        said = tag("span", tag("b", counted(total, unit)), f": {about}")
        self.total.show(tag("div", self.unit, said, class_="bar"))

    def _choose_outcome(self, position: int) -> None:
        self._outcome = self._outcomes[position]
        self._list()

    def _list(self) -> None:
        names = self.node.model.column_names
        listed = self._listed = self._tally.ending_in(self._outcome)

        def cells(position: int) -> list[Content]:
            (first, second), choice = listed.ref(position)
            side, kind = choice.side, choice.kind
            body = f"{side} {kind}" if kind else f"none, {side}"
            return [names[first], names[second], body, figure_text(listed.gain[position])]

        self.listing.show(len(listed), cells, 0 if len(listed) else None)
        if len(listed):
            count = self._tally.counts()[self._outcome]
            some = f" {len(listed):,} of the {count:,} are listed." if len(listed) < count else None
            self.caption.show(tag("span", explanation(self._outcome), some, class_="small"))
            self.preview.show(self.tableau, listed.ref(0))
        else:
            self.caption.show()
            self.preview.clear()

    def _choose_pair(self, position: int) -> None:
        self.preview.choose(self.tableau, self._listed.ref(position))


def _funnel_rows(counts: dict[Outcome, int]) -> list[list[Content]]:
    rows: list[list[Content]] = []
    still_in = total = sum(counts.values())
    for outcome, count in counts.items():
        still_in, kept = still_in - count, outcome == "kept"
        bar = meter(count / total, "cut" if kept else "muted")
        rows.append([OUTCOME_LABELS[outcome], f"{count:,}", bar, "" if kept else f"{still_in:,}"])
    return rows

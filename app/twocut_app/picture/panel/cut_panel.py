"""The panel beside the plane: what the body is, its cut, and a row for each ray."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from twocut.arrays import Ints
from twocut.geometry.paper.cuts import Construction, SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import number_text, signed_text
from twocut.outcomes import Reason
from twocut.separation.pairs import clean_coefficients
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel import explain
from twocut_app.picture.panel.coefficients import (
    Bars,
    CoefficientColumn,
    cell_text,
    listing_order,
    panel_columns,
)
from twocut_app.picture.panel.typeset import inequality
from twocut_app.state.sharing import shared
from twocut_app.widgets.block import Text
from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.markup import Content, heading, long_name, notice, tag, term
from twocut_app.widgets.table import Column, Table

Result = TypeVar("Result")

MOST_TERMS = 8  # A longer cut is shortened to `FIRST_TERMS`.
FIRST_TERMS = 5
_TERMS = {"ψ": "psi", "unlifted": "psi", "lifted": "lifting", "GMI": "gmi"}
_NAME_TIPS = {
    "s[": GLOSSARY["slack"].meaning,
    "s(": GLOSSARY["shifted"].meaning,
    "t(": "How far the variable is from the bound at which it does not rest.",
}
_AXIS_TIPS = {
    "GMI ↔": "The GMI cut of the horizontal variable's row.",
    "GMI ↕": "The GMI cut of the vertical variable's row.",
}
_SYMBOL = re.compile(r"(^Case i+|[pq][²³])")
_SYMBOL_TERMS = {"p²": "p2", "p³": "p3", "q²": "q", "q³": "q"}
_NAME_ROOM = 8  # Letters that always fit.
_SMALL_TITLE = "font-size:.78em"


class CutPanel:
    """A cut in words and numbers. The view lays out its `summary` and its `table`.

    If it is `plain`, the construction's type, case and slopes are folded away.
    """

    def __init__(
        self, plane: Plane, on_select: Callable[[int], object] | None = None, *, plain: bool = False
    ) -> None:
        self._plane, self._plain = plane, plain
        self._order: Ints = np.arange(0)
        self.summary = Text()
        self.table = Table(
            "Coefficients",
            [],
            on_select=on_select and (lambda position: on_select(int(self._order[position]))),
            on_hover=self._point_at_row,
            empty="There are no rays.",
            steady=True,
            min_height=110,
        )
        plane.param.watch(self._mark_rows, "hovered_ray")

    def show(
        self,
        scene: Scene,
        cut: SceneCut | Reason | str,
        *details: Content,
        lifted: bool = True,
        moving: bool = False,
        groups: Ints | None = None,
    ) -> None:
        """Show a cut, or its Reason or an error's text in its place, and then `details`.

        While `moving`, during a drag, a long table keeps a few rays, the dragged one first.
        `groups` has a number for each ray, by which the table is sorted; −1 leaves the ray out.
        """
        made = cut if isinstance(cut, SceneCut) else None

        def once(name: str, make: Callable[[], Result]) -> Result:
            return make() if moving else shared(scene, (name, cut, lifted), make)

        series = once("columns", lambda: panel_columns(scene, made))
        if not moving or len(self._order) != len(scene.rays):
            self._order = once("order", lambda: listing_order(series, len(scene.rays)))
        shortened = moving and len(scene.rays) > MOST_TERMS
        if shortened and (row := self._selected_row()):
            self._order = np.append(self._order[row], np.delete(self._order, row))
        summary = once(
            "plain summary" if self._plain else "summary",
            lambda: cut_summary(scene, cut, self._order, lifted=lifted, plain=self._plain),
        )
        self.summary.show(summary, details)
        if groups is None:
            self.table.columns, cells = once("table", lambda: self._table(scene, series))
            rendered = once("rows", dict[int, Content])
        else:
            order = self._order[groups[self._order].argsort(kind="stable")]
            self._order = order[groups[order] >= 0]
            (self.table.columns, cells), rendered = self._table(scene, series), {}
        row_count = FIRST_TERMS if shortened else len(self._order)
        self.table.show(row_count, cells, self._selected_row(), rendered)

    def clear(self, *content: Content) -> None:
        """Show `content` in place of a scene."""
        self._order = np.arange(0)
        self.summary.show(*content)
        self.table.show_rows([])

    def _selected_row(self) -> int | None:
        handle = self._plane.selected
        if handle is None or handle.kind != "ray":
            return None
        return next(iter(np.flatnonzero(self._order == handle.number).tolist()), None)

    def _table(
        self, scene: Scene, series: list[CoefficientColumn]
    ) -> tuple[list[Column], Callable[[int], list[Content]]]:
        """The table's columns, and the function that gives the cells of a row."""
        bars, order, crowded = Bars(series), self._order, len(series) > 3
        widths = ["4.5em", "4.1em", "4.1em", "4.1em"] if crowded else ["4.8em"] * 3

        def row(position: int) -> list[Content]:
            ray = int(order[position])
            sort = "integer" if scene.integer[ray] else None
            name = scene.names[ray]
            tip = _NAME_TIPS.get(name[:2])
            label = long_name(
                f"⇢ {name}" if sort else name,
                class_=sort,
                data_tip=f"{name}. {tip}" if tip else name if len(name) > _NAME_ROOM else None,
            )
            cells = [label, *(cell_text(column.values[ray]) for column in series)]
            sized = [tag("small", cell) for cell in cells] if crowded else cells
            return [*sized, tag("div", style=bars.style(ray))]

        scale = "one scale for all rays" if bars.shared else "each ray on a scale of its own"
        columns = [
            Column(term("ray", "ray")),
            *(
                Column(_column_title(column), number=True, width=width)
                for column, width in zip(series, widths, strict=False)
            ),
            Column(
                tag("abbr", "bars", data_tip=f"Shorter is stronger; {scale}.", style=_SMALL_TITLE),
                width="3em" if crowded else "13%",
                optional=True,
            ),
        ]
        return columns, row

    def _point_at_row(self, position: int | None) -> None:
        self._plane.hovered_ray = None if position is None else int(self._order[position])

    def _mark_rows(self, *_: object) -> None:
        """Mark the row of every ray that the arrow under the pointer stands for."""
        ray, picture = self._plane.hovered_ray, self._plane.picture
        if ray is None or picture is None or ray >= len(picture.arrows.of_ray):
            self.table.marked = []
            return
        arrow_of = picture.arrows.of_ray
        self.table.marked = np.flatnonzero(arrow_of[self._order] == arrow_of[ray]).tolist()


def cut_summary(
    scene: Scene, cut: SceneCut | Reason | str, order: Ints, *, lifted: bool, plain: bool = False
) -> Content:
    """The body's name, how it came about, and its cut with the rays in `order`; or why not."""
    if isinstance(cut, Reason):
        return heading(_no_cut_title(cut)), tag("p", cut.explanation)
    if isinstance(cut, str):
        return heading(tag("span", "No valid cut", class_="invalid")), notice(cut, kind="error")
    written = written_cut(scene, cut, order, lifted=lifted)
    title = explain.title(scene, cut)
    why = _with_terms(explain.why(scene, cut)), " ", _slopes(cut.construction)
    if not plain or cut.construction is None:
        return heading(title), tag("p", why, class_="small"), written
    folded = tag("summary", f"Why this {cut.kind}?"), tag("p", tag("b", title), ". ", why)
    return (
        heading(f"The {cut.side}-hand {cut.kind}'s cut"),
        tag("details", folded, class_="small"),
        written,
    )


def written_cut(scene: Scene, cut: SceneCut, order: Ints | None = None, *, lifted: bool) -> Content:
    """The inequality, shortened if it is long. `order` is the table's by default."""
    if order is None:
        order = listing_order(panel_columns(scene, cut), len(scene.rays))
    values = clean_coefficients(scene, cut, lifted=lifted)
    rays = order[values[order] != 0]
    shown = rays if len(rays) <= MOST_TERMS else rays[:FIRST_TERMS]
    terms = [(values[ray], scene.names[ray]) for ray in shown.tolist()]
    return inequality(terms, len(rays) - len(shown), "≥", 1)


def _no_cut_title(reason: Reason) -> str:
    return "No triangle from these rows" if reason is Reason.NOT_DEGENERATE else "No two-row cut"


def _with_terms(sentence: str) -> Content:
    """The text, with a tooltip on its case and on each named point."""
    parts = _SYMBOL.split(sentence)
    return [
        term(_SYMBOL_TERMS.get(part, "case"), part) if number % 2 else part
        for number, part in enumerate(parts)
    ]


def _slopes(construction: Construction | None) -> Content:
    if construction is None:
        return None
    eta, mu = (signed_text(number_text(value, 4)) for value in (construction.eta, construction.mu))
    slopes = (term("eta"), f" = {eta}, ", term("mu"), f" = {mu}.")
    return tag("span", slopes, style="white-space:nowrap")


def _column_title(series: CoefficientColumn) -> Content:
    """A column's title, underlined in the colour of its bars."""
    rule = f"border-bottom:3px solid var(--{series.colour});"
    rule += _SMALL_TITLE if len(series.title) > 1 else ""
    tip = _AXIS_TIPS.get(series.title) or GLOSSARY[_TERMS[series.title]].meaning
    return tag("abbr", series.title, data_tip=tip, style=rule)

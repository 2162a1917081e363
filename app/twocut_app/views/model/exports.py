"""The menu from which the region, the rounds and the tableau are saved."""

from __future__ import annotations

import re
from collections.abc import Callable

from twocut.errors import InputError
from twocut.formats.writers import lp_text
from twocut.lp.slacks import is_small
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.working.pivots import printed_tableau
from twocut_app.picture.export.menu import PictureExtras
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tableau import tableau_csv, tableau_latex
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.region.rounds import FigureSettings
from twocut_app.picture.region.slides import beamer_text
from twocut_app.picture.tree.drawing import draw_tree
from twocut_app.sheets.sheet import Sheet, sheet_html, sheet_latex
from twocut_app.sheets.slides import working_slides
from twocut_app.sheets.tree import tree_sheet
from twocut_app.sheets.working import rounds_sheet
from twocut_app.views.model.region_pane import RegionPane
from twocut_app.views.model.session import RoundsSession
from twocut_app.widgets.controls import Choice
from twocut_app.widgets.files import Download, Menu
from twocut_app.widgets.markup import heading, tag


def export_menu(
    session: RoundsSession,
    panes: tuple[RegionPane, RegionPane],
    side: Choice[int],
    settings: Callable[[], FigureSettings],
) -> Menu:
    """A menu that saves what is on show at the time of the click: of a comparison, one `side`."""
    extras = PictureExtras()

    def pane() -> RegionPane:
        return panes[0 if session.workspace.region.comparing is None else side.value]

    def rounds() -> Rounds:
        position, runs = session.workspace.region.comparing, session.comparison
        if position is not None and runs is not None:
            return runs[side.value].at(position)
        if position is not None or session.rounds is None:
            raise InputError("The LP has not been solved yet.")
        return session.rounds

    def slides() -> str:
        model = rounds().current.model
        if model.column_count > len(settings().axes) and not is_small(model):
            raise InputError(
                "Projecting every round of this model would hold up the page. "
                "Use twocut plot --region --rounds K --beamer."
            )
        return beamer_text(rounds(), settings(), extras.applied, pane().turn)

    def tableau() -> PrintedTableau:
        return printed_tableau(rounds().current, session.workspace.notation)

    def tree() -> Tree:
        own = session.tree if session.workspace.region.comparing is None else None
        return own or Tree.of([rounds().current])

    def sheet() -> Sheet:
        if len(tree()) > 1:
            return tree_sheet(tree(), session.workspace.notation)
        return rounds_sheet(rounds().lps, session.workspace.notation)

    def step_slides() -> str:
        return working_slides(rounds().lps, session.workspace.notation, settings())

    def name(ending: str) -> Callable[[], str]:
        return lambda: re.sub(r"[^\w-]+", "-", rounds().current.model.name)[:60] + ending

    return Menu(
        "Export",
        tag("div", side, class_="small"),
        *extras.entries(lambda ending: name(f"-region{ending}"), lambda: pane().plane),
        Download("All rounds as Beamer overlays", name("-rounds.tex"), slides),
        Download("Tree as SVG", name("-tree.svg"), lambda: svg_text(draw_tree(tree()))),
        Download("Tree as TikZ", name("-tree.tex"), lambda: tikz_text(draw_tree(tree()))),
        heading("Worked solution", level=3),
        Download("Steps as LaTeX", name("-working.tex"), lambda: sheet_latex(sheet())),
        Download("Steps as HTML", name("-working.html"), lambda: sheet_html(sheet())),
        Download("Steps as Beamer overlays", name("-steps.tex"), step_slides),
        heading("Numbers", level=3),
        Download("Tableau as LaTeX", name("-tableau.tex"), lambda: tableau_latex(tableau())),
        Download("Tableau as CSV", name("-tableau.csv"), lambda: tableau_csv(tableau())),
        Download(
            "This LP with its cuts",
            name("-cuts.lp"),
            lambda: lp_text(rounds().branch().models_in_floats()[-1]),
        ),
        icon="download",
    )

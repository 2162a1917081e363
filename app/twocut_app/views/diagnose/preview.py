"""A small picture of one pair, with its cut's figures."""

from __future__ import annotations

from functools import partial

from twocut.cut import Cut
from twocut.diagnosis.cut_refs import CutRef
from twocut.geometry.paper.cuts import SceneCut
from twocut.lp.tableau import Tableau
from twocut.notation import counted
from twocut.separation.choose import ChosenCut, choose_cut, takes_long
from twocut.separation.mapping import measure
from twocut.separation.pairs import Pair
from twocut_app.picture.live.plane import Plane
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.navigation import NO_PICTURE, cut_at, explore_ref
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import Content, cancelled, tag, term

# In a low window the legend would take half of the picture; Explore has it.
_SMALL_PLANE = "@media (max-height: 900px) { .plane .legend { display: none; } }"
# The caption keeps its height, so that the plane stays put from one pair to the next.
_CAPTION_STYLE = "min-height:4.2em"


class Preview:
    """A plane with a caption. With a `title` it is half of a comparison, and has no link."""

    def __init__(self, workspace: Workspace, title: str | None = None) -> None:
        self._workspace, self._title = workspace, title
        self.caption, self.plane = Text(), Plane(dark=workspace.param.dark)
        self.plane.layout.param.update(min_height=200, stylesheets=[_SMALL_PLANE])
        self.drawn: CutRef | None = None
        self.explore = Button("Open in Explore", link=True, key="e")
        self.layout = stack(self.caption, self.plane.layout)

    def clear(self, why: str | None = None) -> None:
        self._workspace.jobs.cancel(self.plane)
        self.drawn = None
        self._say(why)
        self.plane.clear()

    def show(self, tableau: Tableau, ref: CutRef | None) -> None:
        if ref is None:
            self.clear(NO_PICTURE)
            return
        if gone := [column for column in ref.pair if column not in tableau.basic]:
            name = tableau.model.column_names[gone[0]]
            self.clear(f"{name} has left the basis, so this pair and its cuts are gone.")
            return
        pair, jobs = Pair.of(tableau, *ref.pair), self._workspace.jobs
        self.drawn, choice = ref, ref.choice
        self.explore.on_click = partial(explore_ref, self._workspace, ref)
        draw = partial(self._draw, pair, ref)
        jobs.cancel(self.plane)
        if takes_long(pair, choice):
            draw(None)
            again = Button("Try again", partial(self.show, tableau, ref), link=True)
            jobs.run(
                "Seeking the best cut",
                lambda _: choose_cut(pair, choice),
                draw,
                on_cancel=partial(self._say, cancelled("The search for the best cut", again)),
                key=self.plane,
            )
        else:
            draw(choose_cut(pair, choice))

    def choose(self, tableau: Tableau, ref: CutRef | None) -> None:
        """Show `ref`, and make it the pair of Explore, the pivots and a bug report."""
        self.show(tableau, ref)
        if ref is not None:
            self._workspace.param.update(pair=ref.pair, cut_choice=cut_at(self._workspace, ref))

    def _draw(self, pair: Pair, ref: CutRef, chosen: ChosenCut | None) -> None:
        """`chosen` is None while the best cut is being sought."""
        cut, said = chosen.cut if chosen else None, []
        if cut is None or (cut.side is None and cut.kind != ref.choice.kind):
            said.append(_why_no_cut(pair, ref))
        if chosen and cut and chosen.in_model:
            said.append(_figures(pair, cut, chosen.in_model))
        elif not pair.fault:
            said += [f"GMI's depth is {figure_text(gmi.depth)}. " for gmi in pair.gmi_in_model[-1:]]
        rays = counted(len(pair.nonbasics), "ray")
        self._say(f"{rays}. ", said, None if self._title else self.explore)
        self.plane.show(chosen.scene if chosen else pair.standalone_scene, cut)

    def _say(self, *content: Content) -> None:
        title = self._title and tag("b", f"{self._title}. ")
        self.caption.show(tag("div", title, content, class_="small", style=_CAPTION_STYLE))


def _why_no_cut(pair: Pair, ref: CutRef) -> Content:
    if pair.fault is not None:
        return f"{pair.fault.explanation} "
    reasons = [
        reason for side, reason in pair.cuts.reasons.items() if ref.choice.side in (None, side)
    ]
    lead = (
        f"No cut on the {ref.choice.side}. " if ref.choice.side else "This pair gives no triangle. "
    )
    return lead, [f"{reason.explanation} " for reason in dict.fromkeys(reasons)]


def _figures(pair: Pair, in_plane: SceneCut, cut: Cut) -> Content:
    name, against = "GMI cut", ""
    if cut.kind != "gmi":
        name = f"{cut.side} {cut.kind}" if cut.side else f"{cut.kind} cut"
        name, gmi = name.capitalize(), figure_text(pair.gmi_in_model[-1].depth)
        against = ", the GMI cut again" if pair.cuts.repeats_gmi(in_plane) else f" (GMI's {gmi})"
    dynamism, support, violation = measure(cut)
    return (
        tag("b", name),
        [": ", term("depth"), "\xa0", tag("b", figure_text(cut.depth)), against],
        ["; ", term("dynamism"), "\xa0", figure_text(dynamism, 3)],
        [", ", term("support"), f"\xa0{support:,.0f}"],
        [", ", term("violation"), "\xa0", figure_text(violation, 3), ". "],
    )

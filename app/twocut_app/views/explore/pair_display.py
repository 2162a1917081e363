"""The chosen pair on show: its switches, plane, rows and panel."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from twocut.cut import Cut
from twocut.diagnosis.gap.families import Families
from twocut.errors import InputError
from twocut.geometry.best.comparison import closeness
from twocut.geometry.best.cut import BestCut
from twocut.geometry.best.splits import SplitCut
from twocut.geometry.choice import CutChoice
from twocut.geometry.lattice.corners import with_vertices_of
from twocut.geometry.paper.canonical import IDENTITY, SWAPPED_AXES
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.nodes.node import Node
from twocut.notation import counted, number_text, sum_text
from twocut.outcomes import Reason
from twocut.separation.choose import SPLIT_SIZE, ChosenCut, choose_cut, takes_long
from twocut.separation.pairs import Pair
from twocut_app.picture.drawing import Options
from twocut_app.picture.export.menu import export_menu
from twocut_app.picture.live.gestures import Handle
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel import explain
from twocut_app.picture.panel.cut_panel import CutPanel
from twocut_app.picture.panel.working import Working
from twocut_app.state.lps import solves_at_once
from twocut_app.state.sharing import shared, shared_pair
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.axes import AxisOrder
from twocut_app.views.explore.equations import added_cuts, in_full, model_cut_line, row_lines
from twocut_app.views.explore.family_filter import RayFamilies
from twocut_app.views.explore.strength import Strength
from twocut_app.views.explore.switches import CutSwitches
from twocut_app.views.invalid_cut import removed_by_invalid_cut
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.markup import Content, grid, heading, notice, tag, term

_REACH = 4  # How far from f a body with no end is cut off, to have vertices in the Sandbox.
_BEST_JOB = "the best cut"
_SWAPPED = tag("p", "The axes stay as they were, so “left” is down here.", class_="small muted")


class PairDisplay:
    """The middle and the right of Explore. The view lays out its `centre` and `beside`."""

    def __init__(self, workspace: Workspace, dialog: Dialog, more_exports: Content) -> None:
        self._workspace, self._dialog = workspace, dialog
        self._pair: Pair | None = None
        self._drawn: Pair | None = None  # The same, with the variables that its cut complements.
        self._tableau: Tableau | None = None  # The node's. The pair may have an equal one.
        self.chosen: ChosenCut | None = None
        self._asked: tuple[object, ...] = ()
        self._switches = CutSwitches(lambda choice: workspace.param.update(cut_choice=choice))
        self._strength = Strength(workspace)
        self._families: Families | None = None
        self.ray_families = RayFamilies(self._draw_again)
        self._ray_bar = Bar(self.ray_families.select, visible=False)
        self.axes = AxisOrder()
        self.swapped = False  # Whether the pair's first row is drawn upward.
        self._on_show: tuple[Scene, Options, Content] | None = None
        self._message, self._below = Text(visible=False, margin=(16, 24)), Text()
        self.plane = Plane(dark=workspace.param.dark)
        self.panel = CutPanel(self.plane, on_select=self._select_ray, plain=True)
        self.working = Working(self.plane, partial(self._draw_again, keep_view=False))
        self.plane.param.watch(lambda _: self._draw_again(), "selected")
        self.centre = (self._message, self._switches.bar, self.plane.layout, self._below)
        self._in_full = Button(
            "In full",
            self._show_in_full,
            key="f",
            tip="Every term of the rows and the cut",
        )
        self._to_sandbox = Button("Open in Sandbox", self._open_in_sandbox)
        exports = export_menu(
            self.plane, more_exports, working=self.working, exact_scene=self._exact_scene
        )
        self._take_away = Bar(self._in_full, self._to_sandbox, exports)
        self.beside = (
            self.panel.summary,
            self._strength.block,
            self._ray_bar,
            self.panel.table,
            self.working.arithmetic,
            self._take_away,
        )

    def show_message(self, *content: Content, node: Node | None = None) -> None:
        """Show this content in place of a pair, with the cuts and the region of a `node`."""
        self._workspace.jobs.cancel(_BEST_JOB)
        self._pair, self.chosen, self._asked = None, None, ()
        self._on_show, self._ray_bar.visible = None, False
        self._message.show(*content)
        # The region is worked out on the page's thread, so only a small one.
        flat = node is not None and node.model.column_count == 2 and solves_at_once(node.model)
        self._set_visible(pair=False, plane=flat)
        if node is not None and flat:
            from twocut.region.region import Region  # Not needed for the first picture.
            from twocut_app.picture.region.drawing import draw_region

            self.plane.show_drawing(partial(draw_region, Region.of(node.model), None))
        else:
            self.plane.clear()
        self.panel.clear(added_cuts(node.model) if node else None)
        self.working.clear()
        self._strength.clear()

    def show(self, tableau: Tableau, rows: tuple[int, int], choice: CutChoice) -> None:
        if self._asked == (asked := (tableau, rows, choice, self._workspace.known)):
            return
        self._workspace.jobs.cancel(_BEST_JOB)
        try:
            pair = self._pair_of(tableau, rows)
            choose = partial(choose_cut, pair, choice)
            chosen = None if takes_long(pair, choice) else shared(pair.scene, choice, choose)
        except InputError as refusal:
            self.show_message(notice(str(refusal), kind="warning"))
            return
        self._asked = asked
        self._set_visible(pair=True, plane=True)
        self.swapped = self.axes.swaps(pair, self._workspace.model)
        draw = partial(self._draw, tableau, pair, choice)
        draw(chosen)
        if chosen is None:
            self._workspace.jobs.run(
                "Seeking the best cut",
                lambda _: choose_cut(pair, choice),
                draw,
                on_cancel=partial(self._offer_to_seek_again, tableau, rows, choice),
                key=_BEST_JOB,
            )

    def _offer_to_seek_again(
        self, tableau: Tableau, rows: tuple[int, int], choice: CutChoice
    ) -> None:
        self._asked, self._on_show = (), None
        again = Button("Seek it again", partial(self.show, tableau, rows, choice), link=True)
        self.panel.clear(tag("p", "The search for the best cut was cancelled. ", again))

    def show_families(self, families: Families | None) -> None:
        """Offer the rays by these families, which are those of the tableau that is to come."""
        self._families = families
        if families is not None and self._on_show and self._tableau is self._workspace.tableau:
            self._offer_families()
            self._draw_again()

    def _offer_families(self) -> None:
        self.ray_families.offer(self._pair, self._families)
        self._ray_bar.visible = self.ray_families.select.visible

    def _pair_of(self, tableau: Tableau, rows: tuple[int, int]) -> Pair:
        """The pair on show is kept while it is the same one, with the cuts that it has computed."""
        known = self._pair
        if known is None or self._tableau is not tableau or known.rows != rows:
            self._on_show = None
            self.plane.selected = None
            self._pair = known = shared_pair(tableau, rows)
            self._tableau = tableau
        return known

    def _draw(
        self, tableau: Tableau, pair: Pair, choice: CutChoice, chosen: ChosenCut | None
    ) -> None:
        """`chosen` is None while the best cut is being sought."""
        self.chosen, cut = chosen, chosen.cut if chosen else None
        made = chosen.in_model if chosen else None
        self._drawn = drawn = pair.with_complemented(made.origin.complemented if made else ())
        scene, solution = drawn.standalone_scene, self._workspace.solution
        options = Options(
            lifted=choice.lifted,
            canonical=choice.canonical,
            frame=SWAPPED_AXES if self.swapped else IDENTITY,
            gmi=pair.fault is None,
            solution=None if solution is None else solution[list(pair.rows)],
            removed=removed_by_invalid_cut(self._workspace, pair),
        )
        self._switches.show(pair, choice, chosen)
        lines = shared(drawn.scene, row_lines, partial(row_lines, drawn))
        self._below.show(tag("div", lines, class_="small", style="line-height:2"))
        details: Content = None
        if cut is None or chosen is None or chosen.in_model is None:
            self._strength.clear()
        else:
            details = (
                shared(pair.scene, chosen, partial(_details, pair, cut, chosen.in_model)),
                _SWAPPED if self.swapped and cut.side and not choice.canonical else None,
            )
            self._strength.show(tableau, pair, cut, chosen.in_model)
        self._on_show = scene, options, details
        self._offer_families()
        self._draw_again(keep_view=False)

    def _draw_again(self, *, keep_view: bool = True) -> None:
        """Fill the panel and the plane, at the step and the ray that the user has come to."""
        if self._on_show is None or self._pair is None:
            return
        (scene, options, details), chosen = self._on_show, self.chosen
        cut = chosen.cut if chosen else None
        groups, lit = self.ray_families.groups, self.ray_families.chosen
        options = options if lit is None else replace(options, lit_rays=lit)
        step = self.working.prepare(scene, cut, options)
        with self.panel.summary.changing():
            if chosen is None:
                self.panel.clear(heading("Seeking the best cut…"), _why_no_triangle(self._pair))
            else:
                more = details, self.working.start
                self.panel.show(scene, chosen.outcome, more, lifted=options.lifted, groups=groups)
            if step.text is not None:
                self.panel.summary.show(step.text)
        self._below.layout.flush()  # The browser lays out the text while the picture is drawn.
        self.plane.show(scene, step.cut, step.options, keep_view=keep_view)

    def _select_ray(self, ray: int) -> None:
        self.plane.selected = Handle("ray", ray)
        self.working.arithmetic.run_action("reveal")

    def _set_visible(self, *, pair: bool, plane: bool) -> None:
        if (self._message.visible, self.plane.layout.visible) == (not pair, plane):
            return
        self._message.visible, self.plane.layout.visible = not pair, plane
        self._in_full.enabled = self._to_sandbox.enabled = pair
        for part in (self._switches.bar, self._below, self.panel.table):
            part.visible = pair

    def _show_in_full(self) -> None:
        pair, chosen = self._drawn, self.chosen
        if pair is None or self._pair is None:
            return
        in_plane, cut = (chosen.cut, chosen.in_model) if chosen else (None, None)
        self._workspace.jobs.run(
            "Proving the cut",
            lambda progress: in_full(pair, in_plane, cut, progress),
            lambda content: self._dialog.open("The pair in full", content, wide=True),
            key="the pair in full",
            quick=solves_at_once(pair.tableau.model),
        )

    def _exact_scene(self) -> Scene:
        from twocut.exact.tableau import exact_scene  # Not needed for the first picture.

        pair = self._drawn
        assert pair is not None
        return exact_scene(pair.tableau, *pair.rows, complemented=pair.complemented)

    def _open_in_sandbox(self) -> None:
        if self._pair is None or self._drawn is None:
            raise InputError("There is no pair to open.")
        scene, choice = self._drawn.standalone_scene, self._workspace.cut_choice
        side, kind = choice.side, choice.kind
        if self.chosen and (cut := self.chosen.cut):
            side, kind = cut.side, cut.kind
            if choice.normals:  # The Sandbox has no LP from which to find this body again.
                scene, kind = with_vertices_of(scene, cut, _REACH), "body"
        choice = CutChoice(side, kind, choice.lifted, choice.canonical)
        self._workspace.open_scene(replace(scene, choice=choice))


def _details(pair: Pair, cut: SceneCut, in_model: Cut) -> Content:
    remark = _complemented(in_model) or _why_no_triangle(pair)
    return _in_model(in_model, pair.tableau.model), _comparison(pair, cut), remark


def _in_model(cut: Cut, model: Model) -> Content:
    lead = "For the presolved model only:" if model.presolved else "In the model's variables:"
    lead = "For this subproblem only:" if model.subproblem else lead
    return tag("div", lead, class_="small muted"), model_cut_line(cut)


def _complemented(cut: Cut) -> Content:
    if not (columns := cut.origin.complemented):
        return None
    text = (
        f"The cut measures {counted(len(columns), 'variable')} from the other bound, "
        "as t(…). So f is where the rows are when each t is 0, and not the LP optimum."
    )
    return tag("p", text, class_="small muted")


def _why_no_triangle(pair: Pair) -> Content:
    if pair.cuts.paper:
        return None
    if Reason.NOT_DEGENERATE in pair.cuts.reasons.values():
        needs = "which needs an integer value across and a fractional one up."
        return tag("p", f"These rows give no triangle, {needs}", class_="small muted")
    sides = {reason: side for side, reason in pair.cuts.reasons.items()}
    reasons = [
        (f"{side.capitalize()}: " if len(sides) > 1 else "", reason.explanation, " ")
        for reason, side in sides.items()
    ]
    return tag("p", "These rows give no triangle. ", reasons, class_="small muted")


def _comparison(pair: Pair, cut: SceneCut) -> Content:
    """For a split, which one it is; for the best cut, how close the others come."""
    scene = pair.scene
    if isinstance(cut, SplitCut):
        form = sum_text(zip(cut.direction, scene.axis_names, strict=True))
        strip = f"{cut.level} ≤ {form} ≤ {cut.level + 1}"
        return tag(
            "p", f"{strip}: the strongest split with entries up to {SPLIT_SIZE}.", class_="small"
        )
    if not isinstance(cut, BestCut):
        return None
    others = [one for one in pair.cuts.cuts if one.kind != "wedge"]
    scores = [(explain.title(scene, other), closeness(other, cut)) for other in others]
    rows = [
        (
            "This cut" if cut.optimal else "This cut (search cut short)",
            number_text(cut.value, 5),
            "",
        ),
        *((name, number_text(score.value, 5), f"{score.share:.1%}") for name, score in scores),
    ]
    share = tag("abbr", "as strong", data_tip="The best cut's sum divided by this one's.")
    return tag("div", grid(["", term("psi", "Σ ψ"), share], rows), class_="small")

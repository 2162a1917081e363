"""The Model view, put together: it follows the workspace's nodes, text and `region`."""

from __future__ import annotations

from functools import partial

from twocut.lp.model import Model
from twocut.nodes.rounds import Rounds
from twocut.region.projection import KnownProjections
from twocut.region.region import cuts_that_remove
from twocut.working.pivots import printed_tableau
from twocut_app.picture.region.rounds import FigureSettings, default_axes
from twocut_app.state.work import Version
from twocut_app.state.workspace import Workspace
from twocut_app.views.invalid_cut import invalid_cut_notice
from twocut_app.views.model import wording
from twocut_app.views.model.branch_chooser import BranchChooser
from twocut_app.views.model.cut_chooser import CutChooser
from twocut_app.views.model.dragging import DragEditor
from twocut_app.views.model.editor import ModelEditor
from twocut_app.views.model.exports import export_menu
from twocut_app.views.model.region_pane import RegionPane
from twocut_app.views.model.session import RoundsSession
from twocut_app.views.model.step_bar import StepBar
from twocut_app.views.model.switches import RegionSwitches
from twocut_app.views.model.tableau_table import TableauTable
from twocut_app.views.model.timeline import Timeline
from twocut_app.views.model.tree_pane import TreePane
from twocut_app.views.model.tree_session import TreeSession
from twocut_app.views.model.walk import Walk
from twocut_app.views.tableau_controls import notation_switch
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Choice, Toggle
from twocut_app.widgets.layout import centre, columns, later, row, side, stack
from twocut_app.widgets.markup import Content, notice, tag

_COMPARED_TITLES = ("GMI cuts", "With two-row cuts")
_EXERCISES = {"textbook": "a textbook exercise", "pyramid": "the pyramid"}


class ModelView:
    """The text on the left, the region in the middle, and the tableau and rounds on the right."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.session = session = RoundsSession(workspace, self._redraw)
        self.editor = ModelEditor(workspace)
        self.pane, self.second_pane = RegionPane(workspace), RegionPane(workspace)
        self.pane.on_edit = DragEditor(workspace, self.pane, self.editor).on_gesture
        self.pane.twin, self.second_pane.twin = self.second_pane, self.pane
        self.trees = trees = TreeSession(session, self._redraw)
        self.tree_pane = TreePane(
            workspace, trees, self._redraw, lambda: session.update(comparing=None)
        )
        self.walk = Walk(workspace, self._redraw)
        self.chooser = CutChooser(session, self.walk, BranchChooser(trees))
        self._timeline = Timeline(session)
        switch = partial(notation_switch, workspace)
        self.table = TableauTable(self.pane.light, self.chooser.toggle_row, switch)
        self._switches = RegionSwitches(session)
        self._start: Model | None = None  # The model of the first LP, as last drawn.
        self._axes: tuple[str, ...] = ()  # Those on show, which an edit must not exchange.
        self._drawn: tuple[str, Version | None] = "", None  # Its work by name, and its version.
        self._known = KnownProjections()

        self._with_text = Toggle("Text", value=True, on_change=lambda _: self._redraw(), key="x")
        tip = "Branch and bound: the tree beside the region"
        self._with_tree = Toggle("Tree", on_change=self._switch_tree, tip=tip)
        self._branched = False  # Whether the tree that was last drawn has a branching.
        sides = dict(enumerate(_COMPARED_TITLES))
        self._exported = Choice("Side to export", sides, 0, visible=False)
        menu = export_menu(session, (self.pane, self.second_pane), self._exported, self.settings)
        self._bar = StepBar(
            session, self.chooser, self.walk, (self._with_text, self._with_tree, menu)
        )
        self.pane.on_arrow, self._hints = self._bar.press, Text()
        self._first, self._second = (
            stack(pane.status, pane.plane.layout) for pane in (self.pane, self.second_pane)
        )
        self._second.visible = self.tree_pane.block.visible = False
        self._text_pane = later(
            side(self.editor.block, self._switches.block, self._hints, share=0.26)
        )
        self._cutting = (*self.table.blocks, self.chooser.block)
        self._numbers = side(self.walk.block, *self._cutting, *self._timeline.blocks, share=0.3)
        pictures = row(self._first, self._second, self.tree_pane.block)
        self.layout = columns(self._text_pane, centre(self._bar.block, pictures), self._numbers)
        followed = "node", "nodes", "text", "known", "region", "notation", "safeguards"
        workspace.follow("model", session.follow_workspace, *followed)

    def settings(self) -> FigureSettings:
        """How the rounds are drawn, as the workspace has it."""
        workspace, rounds = self._workspace, self.session.rounds
        assert rounds is not None and workspace.node is not None
        work, start = workspace.region, rounds.lps[0]
        columns = {name: column for column, name in enumerate(start.model.column_names)}
        wanted = [columns.get(name) for name in dict.fromkeys(work.axes or self._axes)]
        if not work.axes and len(columns) == 3 and len(set(wanted) - {None}) < 3:
            wanted = []  # A solid has its continuous variable upward.
        elif not wanted and len(columns) > 3:
            wanted = list(workspace.pair or ())
        return FigureSettings(
            axes=default_axes(
                start,
                wanted,
                min(max(len(work.axes), 2), 3) if work.axes else 0,
                None if work.axes else workspace.invalid_cut,
            ),
            hull=work.hull,
            closure=work.closure,
            cone=work.cone,
            corner=work.corner,
            body=work.body,
            notation=workspace.notation,
            tree=self.session.tree if work.comparing is None else None,
            solution=workspace.solution,
            foreign_cut=workspace.invalid_cut,
            known=self._known,
        )

    def _redraw(self) -> None:
        session, work = self.session, self._workspace.region
        self.editor.redraw()
        comparing, rounds = work.comparing is not None, session.shown
        if (branched := session.tree is not None and len(session.tree) > 1) != self._branched:
            self._branched = branched
            self._make_room(for_tree=branched)
        with_tree = self._with_tree.value and rounds is not None
        only_trees = comparing and with_tree
        self.tree_pane.block.visible = with_tree
        self._first.visible = self._numbers.visible = not only_trees
        self._second.visible = comparing and not with_tree
        if self._with_text.visible == comparing:
            self._with_text.visible, self._exported.visible = not comparing, comparing
        for block in self._cutting:
            block.visible = not comparing and self.walk.step is None
        for part in self._timeline.blocks:
            part.visible = self.walk.step is None
        self._text_pane.visible = self._with_text.value and not comparing
        if rounds is None:
            self._show_absence("Solving the LP relaxation…")
        elif not only_trees:
            self._show_rounds(rounds)
        self._bar.redraw(hidden=only_trees)
        self.chooser.redraw()
        self.walk.redraw()
        self._timeline.redraw()
        if only_trees:
            self.trees.compare()
            self.tree_pane.show_comparison()
            return
        self.trees.stop_comparing()
        if with_tree:
            self.tree_pane.show_tree()
        elif comparing:
            session.compare()

    def _switch_tree(self, shown: bool) -> None:
        self._make_room(for_tree=shown)
        self._redraw()

    def _make_room(self, *, for_tree: bool) -> None:
        """The tree takes the text's place. Either can be ticked again."""
        self._with_tree.value, self._with_text.value = for_tree, not for_tree

    def _show_absence(self, why: str) -> None:
        self.pane.stop()
        self.pane.say(tag("p", why, class_="muted"))
        self.table.show(None, (), why)

    def _show_rounds(self, rounds: Rounds) -> None:
        workspace, work, start = self._workspace, self._workspace.region, rounds.lps[0].model
        if start is not self._start:
            self._start, self._known = start, KnownProjections()
            # An edit keeps the axes, and the view if that still suits it.
            (name, version), self._drawn = self._drawn, (workspace.history.name, workspace.version)
            if name != workspace.history.name or version is workspace.version:
                self._axes = ()
                self.pane.forget_view()
                self.second_pane.forget_view()
        settings, lp = self.settings(), rounds.current
        self._axes = tuple(start.column_names[axis] for axis in settings.axes)
        assert self.session.rounds is not None
        editable = (
            self.editor.shows_text
            and start is workspace.model
            and not (self.session.rounds.moves or self._branched)
        )
        if work.comparing is None:
            self.second_pane.stop()
            lost = invalid_cut_notice(workspace), _lost_solution(rounds, settings)
            own, caption = self.chooser.own_cut, [part for part in lost if part] or None
            drawn = rounds.branch() if own.is_open else rounds  # Later cuts would tell the answer.
            self.pane.show(
                drawn, own.drawn(settings), caption, editable=editable, step=self.walk.step
            )
        else:
            self._show_comparison(work.comparing, settings)
        absence = f"The LP is {lp.status}, so it has no tableau."
        tableau = printed_tableau(lp, workspace.notation) if lp.point else None
        self.table.show(tableau, self.session.rows, "" if lp.point else absence)
        self._switches.show(start, self._axes)
        self._hints.show(self._hint(settings, editable=editable))

    def _show_comparison(self, position: int, settings: FigureSettings) -> None:
        runs = self.session.comparison
        for k, pane in enumerate((self.pane, self.second_pane)):
            title = tag("b", _COMPARED_TITLES[k], class_=("gmi", "cut")[k])
            if runs is None:
                why = self.session.refusal or "Running the rounds…"
                pane.stop()
                pane.say([title, tag("p", why, class_="muted")])
            else:
                run = runs[k].at(position)
                outcome = tag("div", wording.outcome(run), class_="small muted")
                pane.show(run, settings, [title, f": bound {wording.bound(run.current)}", outcome])

    def _hint(self, settings: FigureSettings, *, editable: bool) -> Content:
        if len(settings.axes) == 3:
            hint = "Drag the picture to turn it."
        elif editable:
            hint = "Type in the text, or drag a constraint or the tip of the objective's arrow."
        elif not self.editor.shows_text:
            hint = "Choose the variables to project onto."
        else:
            hint = "A change to the text starts again from the first LP. Undo brings these back."
        others = [
            tag(
                "div",
                Button(f"Open {title}", partial(self._workspace.open_example, name), link=True),
                style="min-height:24px",
            )
            for name, title in _EXERCISES.items()
            if name != self._workspace.example
        ]
        return tag("div", tag("p", hint, class_="muted"), others, class_="small")


def _lost_solution(rounds: Rounds, settings: FigureSettings) -> Content:
    """A warning if any cut on show removes the known solution."""
    model = rounds.at(rounds.position + 1).current.model
    cuts = [] if settings.solution is None else cuts_that_remove(model, settings.solution)
    names = [model.row_names[model.row_count - model.cut_count + cut] for cut in cuts]
    said = f"The known solution x* is removed by {', '.join(names[:5])}{', …' * (len(names) > 5)}."
    return notice(said, kind="error") if names else None

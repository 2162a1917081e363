"""The steps from one LP to the next, one at a time. The student may choose each pivot."""

from __future__ import annotations

from collections.abc import Callable

from twocut.nodes.node import Node
from twocut.working.pivots import Choice, Verdict, follows_on, is_by_hand
from twocut.working.steps import Step, steps_to
from twocut_app.sheets.content import STYLE, part_content, sentence_content, table_content
from twocut_app.state.workspace import Workspace
from twocut_app.views.tableau_controls import notation_switch, pivot_table
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, heading, notice, spacer, tag

_LARGE = "font-size:clamp(1em, 1.25vw, 1.3em)"  # To be read from the back of a room.
_ASKED = "Which entry is the pivot? Choose it in the tableau, or press Next to be shown."


def has_steps(node: Node) -> bool:
    """Whether there is working to show between a node's parent and the node."""
    return follows_on(node) and is_by_hand(node)


class Walk:
    """A place among the steps that led to the workspace's node. It ends when that node changes."""

    def __init__(self, workspace: Workspace, on_change: Callable[[], object]) -> None:
        self._workspace, self._on_change = workspace, on_change
        self._node: Node | None = None
        self._steps: list[Step] = []
        self._made_for: object = None  # The notation and the pivots of those steps.
        self._chosen: tuple[Choice, ...] = ()
        self._verdict: Verdict | None = None
        self.position = 0
        self._back = Button("Back", self.go_back)
        self._on = Button("Next", self.go_on, primary=True)
        self._close = Button("Skip to the end", self.close, link=True)
        self.block = Text(visible=False)

    @property
    def step(self) -> Step | None:
        """The step on show, if the walk is on."""
        workspace, node = self._workspace, self._node
        if node is None or node is not workspace.node or workspace.region.comparing is not None:
            return None
        if self._made_for != (wanted := (node, workspace.notation, self._chosen)):
            self._steps, self._made_for = steps_to(*wanted), wanted
        return self._steps[self.position]

    @property
    def count(self) -> int:
        return len(self._steps)

    def start(self, node: Node) -> None:
        """Show the first step towards this node, as soon as it is the workspace's."""
        self._node, self._chosen = node, ()
        self._go(0)

    def close(self) -> None:
        self._node = None
        self._on_change()

    def go_on(self) -> None:
        if self.position + 1 < self.count:
            self._go(self.position + 1)
        else:
            self.close()

    def go_back(self) -> None:
        """Before the first step comes the LP that it starts from."""
        if self.position:
            self._go(self.position - 1)
        elif self._node is not None and self._node.parent is not None:
            self._workspace.go_to(self._workspace.work.at(self._node.parent))

    def redraw(self) -> None:
        step = self.step
        if step is None and self.block.visible:
            self._node = None
        self.block.visible = step is not None
        with self.block.changing():
            self.block.show(None if step is None else self._content(step))

    def _go(self, position: int, verdict: Verdict | None = None) -> None:
        self.position, self._verdict = position, verdict
        self._on_change()

    def _choose(self, choice: Choice) -> None:
        step = self.step
        if step is not None and step.question is not None:
            verdict = step.question.judge(choice)
            if verdict.right:
                self._chosen = (*step.pivots, choice)
            self._go(self.position + verdict.right, verdict)

    def _content(self, step: Step) -> Content:
        assert step.tableau is not None
        is_last = self.position + 1 == self.count
        self._on.label, self._close.visible = "Done" if is_last else "Next", not is_last
        table: Content = table_content(step.tableau)
        said: Content = None
        if step.question is not None:
            table = pivot_table(step.tableau, step.question, self._choose)
            said = notice(_ASKED)
        if self._verdict is not None:
            right, why = self._verdict
            words = tag("b", "Right. " if right else "Not this one. "), sentence_content(why)
            said = notice(words, kind="good" if right else "warning")
        parts = tag("div", [*map(part_content, step.parts)], data_fact="step")
        title = heading(sentence_content(step.title))
        return (
            tag("style", STYLE),
            tag("div", title, spacer(), notation_switch(self._workspace), class_="bar"),
            tag("p", self._back, self._on, spacer(), self._close, class_="bar"),
            tag("div", table, tag("div", said, role="status"), parts, style=_LARGE),
        )

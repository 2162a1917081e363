"""The steps that led to a tab's work, as a tree: a change after Undo starts a branch.

So nothing that the user does deletes a step, until there are too many to keep.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from twocut.limits import MAX_UNDO_STEPS
from twocut_app.state.work import Work

_MOST_STEPS_ALONG = 30


class Step(NamedTuple):
    """The work after one change, which was made to the work of step number `parent`."""

    work: Work
    title: str = "Open the model"
    view: str = "explore"  # In which the change can be seen.
    parent: int | None = None
    # A change with an equal `gesture` takes this step's place, as the moves of one drag do.
    gesture: object = None


@dataclass(frozen=True, eq=False)
class History:
    """The steps by number, oldest first, and the number of the one that the tab is `at`."""

    steps: Mapping[int, Step]
    at: int = 0
    ahead: int = 0  # The step that Redo leads towards.
    # Tells this work from the tab's earlier ones, in the browser's storage and in its history.
    name: str = field(default_factory=lambda: secrets.token_urlsafe(9))

    @classmethod
    def along(cls, work: Work) -> History:
        """The history of work that came without one: Undo goes back along its node's path."""
        path = () if work.node is None else work.node.path[-_MOST_STEPS_ALONG:]
        earlier = [
            work.at(node)._replace(nodes=work.nodes[: work.nodes.index(node) + 1])
            for node in path[:-1]
        ]
        first, *later = *earlier, work
        steps = {k: Step(one, "Go to the next LP", parent=k - 1) for k, one in enumerate(later, 1)}
        return cls({0: Step(first), **steps}, len(later))

    @property
    def step(self) -> Step:
        return self.steps[self.at]

    @property
    def undone(self) -> int | None:
        """The step that Undo goes to."""
        return self.step.parent

    @property
    def redone(self) -> int | None:
        """The step that Redo goes to: on the way that Undo came, or else the newest."""
        ways = (*self.up_from(self.ahead), *reversed(list(self.steps)))
        return next((number for number in ways if self.steps[number].parent == self.at), None)

    def moved_to(self, number: int) -> History:
        is_back = number in self.up_from(self.ahead)
        return replace(self, at=number, ahead=self.ahead if is_back else number)

    def left_as(self, work: Work) -> History:
        """The history with the pair and the choices of cut that were made since the last step.

        A step keeps the node that it led to, so that Redo shows that one.
        """
        step = self.step
        if work.node is not step.work.node:
            work = step.work._replace(scene=work.scene)
        return replace(self, steps={**self.steps, self.at: step._replace(work=work)})

    def after(self, step: Step) -> History:
        """The history at one more step, unless that changes nothing."""
        steps, newest = dict(self.steps), max(self.steps)
        if _is_same(step.work, self.step.work):
            return self
        if step.gesture is not None and step.gesture == self.step.gesture and self.at == newest:
            parent = self.step.parent
            if parent is not None and _is_same(step.work, steps[parent].work):
                del steps[newest]  # The gesture has come back to where it began.
                return replace(self, steps=steps, at=parent, ahead=parent)
            return replace(self, steps=steps | {newest: step._replace(parent=parent)})
        steps[newest + 1] = step._replace(parent=self.at)
        if len(steps) > MAX_UNDO_STEPS:
            # Many at once, since all that is saved is numbered afresh when some go.
            kept = dict(list(steps.items())[MAX_UNDO_STEPS // 4 :])
            steps = {k: s if s.parent in kept else s._replace(parent=None) for k, s in kept.items()}
        return replace(self, steps=steps, at=newest + 1, ahead=newest + 1)

    def up_from(self, number: int | None) -> Iterator[int]:
        """This step's number, and those of the steps that led to it."""
        while number is not None and number in self.steps:
            yield number
            number = self.steps[number].parent


def _is_same(first: Work, second: Work) -> bool:
    fields = ("version", "text", "nodes", "known", "scene")
    return all(getattr(first, name) == getattr(second, name) for name in fields)

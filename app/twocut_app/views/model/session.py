"""The Model view's rounds and chosen rows, kept in step with the workspace's `model_work`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from twocut.lp.slacks import is_small
from twocut.nodes.moves import CutMove
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut_app.state.node import Node
from twocut_app.state.workspace import Workspace

Result = TypeVar("Result")

COMPARED = ("gmi", "best")  # The generators that are run side by side.
ROUNDS_AT_ONCE = 20
_JOB = "the rounds"
_QUICK_CUTS = 12  # With more cuts than this, their numbers may be long enough to need a thread.


class RoundsSession:
    """The rounds that start from the workspace's node. `on_change` is called after each change.

    `preview` is the rounds with the chosen rows' cut, which has not been added yet.
    """

    def __init__(self, workspace: Workspace, on_change: Callable[[], object]) -> None:
        self.workspace, self._on_change = workspace, on_change
        self.rounds: Rounds | None = None
        self.preview: Rounds | None = None
        self.comparison: tuple[Rounds, Rounds] | None = None
        self.rows: tuple[str, ...] = ()  # The chosen one or two.
        self.refusal: str | None = None  # Why they give no cut, or why there are no rounds.
        self._node: Node | None = None  # The one that the rounds were made for.
        self._requests = 0

    @property
    def shown(self) -> Rounds | None:
        """The rounds to draw: the preview's if there is one, at the current LP."""
        return self.preview or self.rounds

    def follow_workspace(self) -> None:
        """Make the rounds that the workspace describes, unless they are the present ones."""
        node, work, rounds = self.workspace.node, self.workspace.model_work, self.rounds
        if node is None:
            return
        if rounds and work.start_cuts is not None and node.model in (lp.model for lp in rounds.lps):
            self._node = node  # Explore was opened on one of these LPs.
        if rounds is None or not _same_lp(node, self._node) or _description(rounds) != work.rounds:
            self._rebuild(node)
        elif work.comparing is not None and self.comparison is None:
            self._run("Comparing", partial(_compared, rounds), self._compare, quick=False)
        else:
            self._on_change()

    def update(self, **changes: Any) -> None:
        """Change the workspace's `model_work`, which the view follows."""
        before = self.workspace.model_work
        if (work := replace(before, **changes)) == before:
            self._on_change()
        else:
            self.workspace.model_work = work

    def choose(self, rows: tuple[str, ...], move: CutMove | None) -> None:
        """Choose rows, and work out the cut that `move` would add."""
        self._forget_choice()
        self.rows = rows
        if move is None or (rounds := self.rounds) is None:
            self._on_change()
            return

        def arrive(after: Rounds) -> None:
            self.preview = after.at(rounds.position)
            self._on_change()

        quick = len(rows) == 1 and self._is_quick()
        if not quick:
            self._on_change()
        self._run("Making the cut", partial(rounds.apply, move), arrive, quick=quick)

    def add_cut(self) -> None:
        if self.preview is not None:
            self._take(self.preview.at(self.preview.position + 1))

    def run_generator(self, generator: str, count: int) -> None:
        if (rounds := self.rounds) is not None:
            chosen = self.workspace.generators.get(generator, generator)
            self._run("Cutting", partial(rounds.run, chosen, count), self._take, quick=False)

    def go_to(self, position: int) -> None:
        if self.workspace.model_work.comparing is not None and self.comparison is not None:
            last = max(len(run.moves) for run in self.comparison)
            self.update(comparing=min(max(position, 0), last))
        elif self.rounds is not None:
            self._take(self.rounds.at(position))

    def start_over(self) -> None:
        if self.rounds is not None:
            self._take(self.rounds.at(0).branch())

    def open_in_explore(self) -> None:
        """Show the chosen pair in Explore, at the current LP. The rounds stay as they are."""
        assert self.rounds is not None
        workspace, node, lp = self.workspace, self.workspace.node, self.rounds.current
        first, second = sorted(
            map(lp.whole.describe, map(lp.whole.variable, self.rows)),
            key=lambda row: (row.fractional, row.variable),
        )
        pair = first.variable, second.variable
        assert node is not None
        if node.model is lp.model and node.vertex.basis.same_as(lp.vertex.basis):
            workspace.show_pair(pair)
            return
        work = replace(workspace.model_work, start_cuts=self.rounds.lps[0].model.cut_count)
        label = f"LP {self.rounds.position + 1} of the rounds"
        workspace.show_node(lp.model, lp.vertex.basis, label, pair, None, node.solution, work=work)

    def _rebuild(self, node: Node) -> None:
        work, safeguards = self.workspace.model_work, self.workspace.safeguards
        count = node.model.cut_count if work.start_cuts is None else work.start_cuts
        model = node.model.with_first_cuts(min(max(count, 0), node.model.cut_count))
        basis = node.vertex.basis if node.vertex.optimal and model is node.model else None
        make = (
            Rounds.start
            if work.rounds is None
            else partial(Rounds.rebuilt, description=work.rounds, custom=self.workspace.generators)
        )

        def solve(progress: Progress) -> Rounds:
            return make(model, basis=basis, safeguards=safeguards, progress=progress)

        def arrive(rounds: Rounds) -> None:
            self.rounds, self._node = rounds, node
            self._take(rounds)
            if work.comparing is not None:
                self.follow_workspace()

        def fail(error: str) -> None:
            if work.rounds is None:
                self._refuse(error)
            else:
                self.workspace.notify(error, error=True)
                self.workspace.model_work = work.without_rounds()

        self._forget_choice()
        self.rounds = self.comparison = None
        if not (quick := is_small(model) and work.rounds is None and count <= _QUICK_CUTS):
            self._on_change()
        self._run("Solving the LP", solve, arrive, quick=quick, on_error=fail)

    def _take(self, rounds: Rounds) -> None:
        self._forget_choice()
        self.rounds = rounds
        self.update(rounds=_description(rounds))

    def _compare(self, runs: tuple[Rounds, Rounds]) -> None:
        self.comparison = runs
        self._on_change()

    def _forget_choice(self) -> None:
        self._requests += 1
        self.workspace.jobs.cancel(_JOB)
        self.rows, self.preview, self.refusal = (), None, None

    def _refuse(self, reason: str) -> None:
        self.refusal = reason
        self._on_change()

    def _is_quick(self) -> bool:
        model = self.rounds.current.model if self.rounds else None
        return model is not None and is_small(model) and model.cut_count <= _QUICK_CUTS

    def _run(
        self,
        label: str,
        work: Callable[[Progress], Result],
        arrive: Callable[[Result], object],
        *,
        quick: bool,
        on_error: Callable[[str], object] | None = None,
    ) -> None:
        """Run a job whose result counts only while the workspace stays at this LP."""
        node, self._requests = self.workspace.node, self._requests + 1
        request = self._requests

        def answer(handler: Callable[[Any], object], outcome: Any) -> None:
            if request == self._requests and _same_lp(self.workspace.node, node):
                self._requests += 1
                handler(outcome)

        self.workspace.jobs.run(
            label,
            work,
            partial(answer, arrive),
            on_error=partial(answer, on_error or self._refuse),
            on_end=partial(answer, self._refuse, f"{label} was cancelled."),
            key=_JOB,
            quick=quick,
        )


def _same_lp(first: Node | None, second: Node | None) -> bool:
    """Whether two nodes have one model and basis, as they do after a change of safeguards."""
    if first is None or second is None or first.model is not second.model:
        return False
    return first.vertex.basis.same_as(second.vertex.basis)


def _description(rounds: Rounds) -> dict[str, Any] | None:
    return rounds.description() if rounds.moves else None


def _compared(rounds: Rounds, progress: Progress) -> tuple[Rounds, Rounds]:
    first, second = (rounds.at(0).run(name, ROUNDS_AT_ONCE, progress) for name in COMPARED)
    return first, second

"""The Model view's rounds, from the root to the workspace's node, and its chosen rows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from twocut.lp.slacks import is_small
from twocut.nodes.moves import CutMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.notation import counted
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import BASELINE, STRONGEST
from twocut_app.state.lps import under
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.views.model import wording

Result = TypeVar("Result")

COMPARED = (BASELINE, STRONGEST)  # The generators that are run side by side.
ROUNDS_AT_ONCE = 20
_PREVIEW_JOB, _COMPARING_JOB = "the chosen rows' cut", "the comparison"
_QUICK_CUTS = 12  # With more cuts than this, their numbers may be long enough to need a thread.


class RoundsSession:
    """The rounds on which the workspace's node lies. `on_change` is called after each change.

    `preview` is the rounds with the chosen rows' cut, which has not been added yet.
    """

    def __init__(self, workspace: Workspace, on_change: Callable[[], object]) -> None:
        self.workspace, self._on_change = workspace, on_change
        self._safeguards = workspace.safeguards  # Those that all below was worked out under.
        self.tree: Tree | None = None  # Without a branching, it has one node.
        self.rounds: Rounds | None = None
        self.preview: Rounds | None = None
        self.comparison: tuple[Rounds, Rounds] | None = None
        self.rows: tuple[str, ...] = ()  # The chosen one or two.
        self.refusal: str | None = None  # Why they give no cut.
        self._last_run: Rounds | None = None  # It knows why its generator could not go on.

    @property
    def shown(self) -> Rounds | None:
        """The rounds to draw: the preview's if there is one, at the current LP."""
        return self.preview or self.rounds

    def follow_workspace(self) -> None:
        workspace, node, before = self.workspace, self.workspace.node, self.rounds
        if node is None:
            self._on_change()
            return
        if self._safeguards != workspace.safeguards:
            self._safeguards, self._last_run, before = workspace.safeguards, None, None
        self.tree = tree = Tree.through(node, workspace.nodes)
        line, run = tree[tree.number_of(node)].lp.path, self._last_run
        rounds = run if run is not None and run.lps == line else Rounds(line)
        self.rounds = rounds = rounds.at(line.index(node))
        if before is None or (before.lps, before.position) != (line, rounds.position):
            self._forget_choice()
        if before is None or before.lps[0] is not line[0]:
            self.comparison = None
            workspace.jobs.cancel(_COMPARING_JOB)
        self._on_change()

    def compare(self) -> None:
        """Begin the compared rounds, unless they are here, under way or given up."""
        is_running = self.workspace.jobs.is_running(_COMPARING_JOB)
        if self.rounds and not (self.comparison or is_running or self.refusal):
            work = partial(_compared, self.rounds.lps[0], self._safeguards)
            self._run("Comparing", work, self._compare, _COMPARING_JOB)

    def update(self, **changes: Any) -> None:
        """Change the workspace's `region`, which the view follows."""
        before = self.workspace.region
        if "comparing" in changes:
            self.refusal = None
        if (region := replace(before, **changes)) == before:
            self._on_change()
        else:
            self.workspace.region = region

    def choose(self, rows: tuple[str, ...], move: CutMove | None) -> None:
        """Choose rows, and work out the cut that `move` would add."""
        self._forget_choice()
        self.rows = rows
        if move is None or self.rounds is None:
            self._on_change()
            return
        rounds = self._to_cut_from()

        def arrive(after: Rounds) -> None:
            self.preview = after.at(rounds.position)
            self._on_change()

        model = rounds.current.model
        quick = len(rows) == 1 and is_small(model) and model.cut_count <= _QUICK_CUTS
        if not quick:
            self._on_change()
        self._run("Making the cut", partial(rounds.apply, move), arrive, _PREVIEW_JOB, quick=quick)

    def add_cut(self) -> None:
        if self.preview is not None:
            child = self.preview.lps[-1]
            self.workspace.add_nodes(f"Add a cut: {wording.cut_title(child.cuts[0])}", child)

    def run_generator(self, generator: str, count: int) -> None:
        if self.rounds is None:
            return
        rounds, chosen = self._to_cut_from(), self.workspace.generators.get(generator, generator)

        def arrive(run: Rounds) -> None:
            self._last_run, made = run, run.position - rounds.position
            if made:
                self.workspace.add_nodes(f"{counted(made, 'round')} of {generator}", run.current)
            else:
                self._refuse(run.obstacle or "There is nothing left to cut.")

        self._run("Cutting", partial(rounds.run, chosen, count), arrive, SOLVING)

    def go_to(self, position: int) -> None:
        if self.workspace.region.comparing is not None and self.comparison is not None:
            last = max(len(run.moves) for run in self.comparison)
            self.update(comparing=min(max(position, 0), last))
        elif self.rounds is not None:
            self.go_to_node(self.rounds.at(position).current)

    def start_over(self) -> None:
        if self.rounds is not None:
            work, first = self.workspace.work, self.rounds.lps[0]
            below = set[Node]()
            for node in work.nodes:
                if node.parent is first or node.parent in below:
                    below.add(node)
            nodes = tuple(node for node in work.nodes if node not in below)
            self.workspace.change("Start over", nodes=nodes, node=first, pair=None)

    def open_in_explore(self) -> None:
        """Show the chosen pair in Explore."""
        assert self.rounds is not None
        whole = self.rounds.current.whole
        first, second = sorted(
            map(whole.describe, map(whole.variable, self.rows)),
            key=lambda row: (row.fractional, row.variable),
        )
        self.workspace.show_pair((first.variable, second.variable))

    def go_to_node(self, node: Node) -> None:
        if node is self.workspace.node:
            self.choose((), None)
        else:
            self.workspace.go_to(self.workspace.work.at(node))

    def _to_cut_from(self) -> Rounds:
        assert self.rounds is not None
        lps = under(self.rounds.current, self.workspace.safeguards).path
        return Rounds(lps, len(lps) - 1)

    def _compare(self, runs: tuple[Rounds, Rounds]) -> None:
        self.comparison = runs
        self._on_change()

    def _forget_choice(self) -> None:
        self.workspace.jobs.cancel(_PREVIEW_JOB)
        self.rows, self.preview, self.refusal = (), None, None

    def _refuse(self, reason: str) -> None:
        self.refusal = reason
        self._on_change()

    def _run(
        self,
        label: str,
        work: Callable[[Progress], Result],
        arrive: Callable[[Result], object],
        key: str,
        *,
        quick: bool = False,
    ) -> None:
        self.workspace.jobs.run(
            label,
            work,
            arrive,
            on_error=self._refuse,
            on_cancel=partial(self._refuse, f"{label} was cancelled."),
            key=key,
            quick=quick,
        )


def _compared(lp: Node, safeguards: Safeguards, progress: Progress) -> tuple[Rounds, Rounds]:
    start = Rounds((under(lp, safeguards),))
    first, second = (start.run(name, ROUNDS_AT_ONCE, progress) for name in COMPARED)
    return first, second

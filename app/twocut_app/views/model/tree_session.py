"""Branching by hand or by an order, and the trees that Compare sets side by side."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import islice

from param.parameterized import Event

from twocut.nodes.node import Node
from twocut.nodes.search import DEFAULT_MAX_NODES, Order, grown, next_open, turns
from twocut.nodes.tree import Tree
from twocut.notation import counted
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut_app.state.jobs import Job
from twocut_app.state.lps import solves_at_once, under
from twocut_app.state.workspace import SOLVING
from twocut_app.views.model.session import COMPARED, RoundsSession

MOST_NODES = DEFAULT_MAX_NODES
COMPARED_CUTS = (None, *COMPARED)
_COMPARING_JOB, _GROWING_JOB = "the comparison of trees", "growing the tree"


class TreeSession:
    """Grows the tree of a `RoundsSession`. Each change is one step of the workspace's history."""

    def __init__(self, session: RoundsSession, on_change: Callable[[], object]) -> None:
        self._session, self._workspace, self._on_change = session, session.workspace, on_change
        self.order: Order = "depth"
        self.generator: str | None = None
        self.compared: list[Tree] = []  # One for each of `COMPARED_CUTS`, as far as they are done.
        self.stopped: str | None = None  # Why there will be no more of them.
        self._compared_for: object = None
        self._workspace.param.watch(self._stop_growing, "nodes")

    @property
    def tree(self) -> Tree:
        assert self._session.tree is not None
        return self._session.tree

    @property
    def number(self) -> int:
        """Of the subproblem on show."""
        return self.tree.number_of(self.lp)

    @property
    def next_open(self) -> int | None:
        return None if self.tree.status == "unbounded" else next_open(self.tree, self.order)

    @property
    def can_grow(self) -> bool:
        return self.next_open is not None and len(self.tree) + 2 <= MOST_NODES

    def go_to(self, number: int) -> None:
        self._session.go_to_node(self.tree[number].lp)

    def branch(self, column: str) -> None:
        """Branch at the LP on show, which stays on show with its two pieces."""
        lp = self.lp
        path = Tree.of([lp])

        def arrive(after: Tree) -> None:
            self._workspace.add_nodes(f"Branch on {column}", *after.ends[-2:], lp)

        work, quick = partial(path.branched, len(path) - 1, column), solves_at_once(lp.model)
        self._workspace.jobs.run("Branching", work, arrive, key=SOLVING, quick=quick)

    def grow(self, most_turns: int | None = None) -> None:
        """Let the order take its open nodes. If that is cancelled or fails, what is done stays.

        It goes on while the user looks at other nodes, but not once the tree is changed.
        """
        workspace, before, order = self._workspace, self.tree, self.order
        generator = self.generator and workspace.generators.get(self.generator, self.generator)
        start = _under(before, workspace.safeguards) if generator else before
        done: list[tuple[int, Tree]] = []

        def work(progress: Progress) -> None:
            for turn in islice(turns(start, order, generator, 1, MOST_NODES, progress), most_turns):
                done[:] = [turn]

        def arrive(_: object = None) -> None:
            for number, tree in done:
                shown = number if most_turns else tree.incumbent or 0
                title = f"Grow the tree to {counted(len(tree), 'node')}"
                workspace.add_nodes(title, *tree.nodes, tree[shown].lp)

        def stop(why: str, *, error: bool = False) -> None:
            arrive()
            workspace.notify(f"{why} The nodes so far are kept.", error)

        workspace.jobs.run(
            "Branching",
            work,
            arrive,
            on_error=partial(stop, error=True),
            on_cancel=partial(stop, "Branching was cancelled."),
            key=_GROWING_JOB,
            quick=most_turns == 1 and not generator and solves_at_once(before[0].lp.model),
            may_grow=True,
        )

    def _stop_growing(self, event: Event) -> None:
        workspace = self._workspace
        if event.new != event.old and workspace.jobs.is_running(_GROWING_JOB):
            workspace.jobs.cancel(_GROWING_JOB)
            workspace.notify("Branching was stopped, since the work was changed meanwhile.")

    def compare(self, *, again: bool = False) -> None:
        """Begin the compared trees, unless those of this root and order are here or under way."""
        root, order, rules = self.tree[0].lps[0], self.order, self._workspace.safeguards
        if self._compared_for == (root, order, rules) and not again:
            return
        self._compared_for, self.compared, self.stopped = (root, order, rules), [], None
        start = _under(Tree.of([root]), rules)

        def add(tree: Tree) -> None:
            self.compared.append(tree)
            self._on_change()

        def work(job: Job) -> None:
            for generator in COMPARED_CUTS:
                job.post(partial(add, grown(start, order, generator, 1, MOST_NODES, job)))

        def stop(why: str) -> None:
            self.stopped = why
            self._on_change()

        self._workspace.jobs.run(
            "Comparing trees",
            work,
            lambda _: None,
            on_error=stop,
            on_cancel=partial(stop, "The comparison was cancelled."),
            key=_COMPARING_JOB,
            may_grow=True,
        )

    def stop_comparing(self) -> None:
        if self._workspace.jobs.is_running(_COMPARING_JOB):
            self._workspace.jobs.cancel(_COMPARING_JOB)
            self._compared_for = None

    def open_compared(self, tree: Tree, number: int) -> None:
        """Make a compared tree the work, at one of its nodes."""
        self._workspace.add_nodes("Open a compared tree", *tree.nodes, tree[number].lp)
        self._session.update(comparing=None)

    @property
    def lp(self) -> Node:
        """The LP on show."""
        assert self._session.rounds is not None
        return self._session.rounds.current


def _under(tree: Tree, safeguards: Safeguards) -> Tree:
    """The tree whose open nodes are cut under these safeguards."""
    for number in tree.open:
        if (lp := under(tree[number].lp, safeguards)) is not tree[number].lp:
            tree = tree.continued(number, lp)
    return tree

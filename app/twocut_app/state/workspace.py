"""Everything that one tab has open. The views share it, and know nothing of each other."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

import param

from twocut.errors import InputError
from twocut.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from twocut.geometry.choice import CutChoice
from twocut.safeguards import PAPER, Safeguards
from twocut_app.palette import DARK, LIGHT, Palette
from twocut_app.state.jobs import Jobs, Scheduler
from twocut_app.state.model_work import ModelWork
from twocut_app.state.node import ROOT_LABEL, LostSolution, Node, solve_node, solves_at_once

if TYPE_CHECKING:
    from collections.abc import Mapping
    from pathlib import Path

    from twocut.arrays import Floats
    from twocut.cut import Cut
    from twocut.experiments.dive.records import Dive
    from twocut.geometry.scene import Scene
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model, Sense
    from twocut.origin import Origin
    from twocut.separation.generators.registry import Generator
    from twocut_app.lessons.lesson import Lesson
    from twocut_app.state.saved.restoring import Restoring

PairRows: TypeAlias = tuple[int, int]

OPENED_LESSON = "opened-"  # Starts the name of a lesson that only this tab has.
UNDO_STEPS = 30
SOLVING = "solving the node"  # The key of the job that brings the next LP.


class Message(NamedTuple):
    """A message for the user. Its number tells it from an earlier one with the same text."""

    number: int
    text: str
    error: bool


class CutStep(NamedTuple):
    """Cuts that were added to an LP together: enough to prove them again."""

    label: str  # Of that LP.
    row_count: int  # Likewise, and so the row of the first cut.
    basis: Basis
    origins: tuple[Origin | None, ...]


class OpenedLesson(NamedTuple):
    """A lesson that only this tab has, and the text that it was read from."""

    lesson: Lesson
    text: str

    @property
    def name(self) -> str:
        return OPENED_LESSON + hashlib.sha256(self.lesson.title.encode()).hexdigest()[:8]


def _value(default: Any = None) -> Any:
    return param.Parameter(default, instantiate=False)


class Workspace(param.Parameterized):
    """The state of one tab: its model, solved LP, pair, scene, lesson and jobs.

    Assign to a field, or call a method, and the views that `follow` it redraw.
    """

    view: str = _value("explore")
    dark: bool = _value(False)
    safeguards: Safeguards = _value(PAPER)
    source_model: Model | None = _value()  # As it was opened.
    model: Model | None = _value()  # The same, or a copy of it in the other sense.
    example: str | None = _value()  # Its name, if it is built in.
    node: Node | None = _value()
    pair: PairRows | None = _value()  # Columns of the horizontal and the vertical variable.
    cut_choice: CutChoice = _value(CutChoice())
    model_work: ModelWork = _value(ModelWork())  # The Model view's text, axes and rounds.
    scene: Scene | None = _value()  # The Sandbox's.
    lesson: tuple[str, int] | None = _value()  # Its name, and the step counted from 0.
    lesson_paths: tuple[Path, ...] = _value(())  # The files and folders of a teacher's lessons.
    opened_lessons: tuple[OpenedLesson, ...] = _value(())
    dives: tuple[Dive, ...] = _value(())  # The model's finished dives, or the one that was opened.
    # The tasks that are done, each as in `lesson`. The browser keeps them for all its tabs.
    done_steps: frozenset[tuple[str, int]] = _value(frozenset())
    first_visit: bool = _value(False)  # Whether this browser has never shown the app before.
    message: Message | None = _value()
    # The custom generators of whoever started the app, by name. No visitor can add one.
    generators: Mapping[str, Generator] = _value(MappingProxyType({}))
    # A cut that removes its solution. It is on show for as long as the node has that solution.
    lost_solution: LostSolution | None = _value()

    def __init__(self, scheduler: Scheduler | None = None) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.jobs = Jobs(lambda text: self.notify(text, error=True), scheduler)
        self._earlier: list[dict[str, Any]] = []
        self.served: Model | None = None  # The model that every tab of this server starts with.
        self._cut_steps: WeakKeyDictionary[Model, tuple[CutStep, ...]] = WeakKeyDictionary()
        self._fell_back = False
        self.param.watch(self._apply_safeguards, ["safeguards", "node"])

    @property
    def palette(self) -> Palette:
        return DARK if self.dark else LIGHT

    @property
    def switched_sense(self) -> Sense | None:
        """The model's sense, if the user has switched it from the one that it was opened with."""
        return None if self.model is None or self.model is self.source_model else self.model.sense

    @property
    def invalid_cut(self) -> Cut | None:
        """The cut that removes the node's solution, if one is known."""
        node, lost = self.node, self.lost_solution
        return lost.cut if node and lost and node.solution is lost.solution else None

    def with_invalid_cut(self, solution: Floats | None, cut: Cut | None) -> Floats | None:
        """The solution to give a node, so that this cut is on show there."""
        if solution is None or cut is None:
            return solution
        self.lost_solution = LostSolution(solution.copy(), cut)
        return self.lost_solution.solution

    @property
    def is_served(self) -> bool:
        """Whether the open model is the one that the server was started with."""
        return self.served is not None and self.source_model is self.served

    @property
    def cut_steps(self) -> tuple[CutStep, ...]:
        """The steps that added the last rows of the LP on show, as far as they are known."""
        return () if self.node is None else self._cut_steps.get(self.node.model, ())

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def at_root(self) -> bool:
        """Whether solving the model afresh gives the tableau that is on show."""
        node = self.node
        return node is not None and node.model is self.model and node.label == ROOT_LABEL

    def values(self, fields: Sequence[str]) -> tuple[Any, ...]:
        return tuple(getattr(self, field) for field in fields)

    def follow(self, view: str, redraw: Callable[[], object], *fields: str) -> None:
        """Call `redraw` now and whenever one of these fields changes, but only while `view` is
        showing. What changed while it was hidden gives one call when it comes back."""
        drawn: list[Any] | None = None

        def check(*_: object) -> None:
            nonlocal drawn
            values = [getattr(self, field) for field in fields]
            if self.view == view and values != drawn:
                drawn = values
                redraw()

        self.param.watch(check, list({"view", *fields}))
        check()

    def notify(self, text: str, error: bool = False) -> None:
        """Show the user a message. An error stays until it is closed; any other fades."""
        self.message = Message(self.message.number + 1 if self.message else 1, text, error)

    def open_model(
        self,
        model: Model,
        example: str | None = None,
        pair: PairRows | None = None,
        cut: CutChoice | None = None,
        view: str | None = None,
        basis: Basis | None = None,
        label: str = ROOT_LABEL,
        solution: Floats | None = None,
        sense: Sense | None = None,
        work: ModelWork | None = None,
    ) -> None:
        """Solve `model` and start afresh on it. Until it is solved, what was open stays."""
        from twocut.formats.sense import with_sense

        source, model = model, model if sense in (None, model.sense) else with_sense(model, sense)

        def arrive(node: Node) -> None:
            self._earlier.clear()
            opened = {"model": model, "source_model": source, "example": example, "dives": ()}
            self._show(pair, cut, view, node=node, model_work=work or ModelWork(), **opened)

        self._solve(label, model, basis, solution, arrive)

    def open_example(self, name: str, view: str | None = None) -> None:
        """Open a built-in model on the pair that shows its claim."""
        model, example = load_example(name), EXAMPLES[name]
        cut = CutChoice(example.side, example.kind)
        self.open_model(model, name, named_pair(model, example.pair), cut, view)

    def switch_sense(self, sense: Sense) -> None:
        """Start afresh on the open model in this sense. An example goes back to its own pair."""
        if (source := self.source_model) is None:
            return
        if self.example is not None and sense == source.sense:
            self.open_example(self.example)
        else:
            work = ModelWork(axes=self.model_work.axes)
            self.open_model(source, self.example, sense=sense, work=work)

    def show_node(
        self,
        model: Model,
        basis: Basis | None,
        label: str,
        pair: PairRows | None = None,
        cut: CutChoice | None = None,
        solution: Floats | None = None,
        view: str | None = "explore",
        work: ModelWork | None = None,
    ) -> None:
        """Solve another LP of the open model, from `basis`, and show it. `undo` comes back.

        The Model view's rounds start afresh there, unless its `work` is given.
        """

        def arrive(node: Node) -> None:
            if self.node is not None:
                fields = ("node", "pair", "cut_choice", "model_work")
                step = {field: getattr(self, field) for field in fields}
                self._earlier = [*self._earlier[1 - UNDO_STEPS :], step]
            kept = work or self.model_work.without_rounds()
            self._show(pair, cut, view, node=node, model_work=kept)

        self._solve(label, model, basis, solution, arrive)

    def cancel_solving(self) -> None:
        """Stay at the present node, if another is being solved."""
        self.jobs.cancel(SOLVING)

    def note_cuts(self, node: Node, with_cuts: Model, origins: Sequence[Origin]) -> None:
        """Note that `with_cuts` is the node's LP and, in order, the cuts of these origins."""
        if with_cuts.row_count == node.model.row_count + len(origins):
            step = CutStep(node.label, node.model.row_count, node.vertex.basis, tuple(origins))
            self._cut_steps[with_cuts] = (*self._cut_steps.get(node.model, ()), step)

    def restore(self, work: Restoring) -> None:
        """Show saved work. `undo` goes back through the LPs that its cuts were added to."""
        fields = dict(work.fields)
        if work.nodes:
            self._cut_steps.update((node.model, steps) for node, steps in work.nodes)
            *earlier, fields["node"] = (node for node, _ in work.nodes)
            fields["pair"] = self.checked_pair(fields["pair"], fields["node"])
            plain = {"pair": None, "cut_choice": self.cut_choice.with_cut()}
            plain |= {"model_work": fields["model_work"].without_rounds()}
            self._earlier = [{"node": node, **plain} for node in earlier]
        self.param.update(fields)

    def undo(self) -> None:
        """Go back to the LP that was shown before the last `show_node`."""
        if self._earlier:
            self.jobs.cancel(SOLVING)
            self.param.update(self._earlier.pop())

    def show_pair(self, pair: PairRows, cut: CutChoice | None = None) -> None:
        self._show(pair, cut, "explore")

    def open_scene(self, scene: Scene) -> None:
        self.param.update(scene=scene, view="sandbox")

    def checked_pair(self, pair: PairRows | None, node: Node | None) -> PairRows | None:
        """The pair if the node has these two rows; otherwise None, and the user is told why."""
        if pair is None or node is None or node.tableau is None:
            return None
        try:
            node.tableau.require_pair(*pair)
        except InputError as refusal:
            self.notify(str(refusal), error=True)
            return None
        return int(pair[0]), int(pair[1])

    def _show(
        self, pair: PairRows | None, cut: CutChoice | None, view: str | None, **others: Any
    ) -> None:
        pair = self.checked_pair(pair, others.get("node", self.node))
        self.param.update(
            pair=pair,
            cut_choice=cut or self.cut_choice.with_cut(),
            view=view or self.view,
            **others,
        )

    def _solve(
        self,
        label: str,
        model: Model,
        basis: Basis | None,
        solution: Floats | None,
        arrive: Callable[[Node], object],
        key: str = SOLVING,
    ) -> None:
        safeguards = self.safeguards
        self.jobs.run(
            f"Solving {model.name}",
            lambda progress: solve_node(label, model, basis, safeguards, solution, progress),
            arrive,
            on_end=self.ensure_a_model,
            key=key,
            quick=solves_at_once(model),
            loads=True,
        )

    def ensure_a_model(self) -> None:
        """Open the default example if the very first solve failed or was cancelled."""
        solving = any(job.key == SOLVING for job in self.jobs.running)
        if self.node is None and not solving and not self._fell_back:
            self._fell_back = True
            self.open_example(DEFAULT_EXAMPLE)

    def _apply_safeguards(self, *_: object) -> None:
        """Solve again under changed safeguards, since they decide which rows are fractional."""
        stale = self.node
        if stale is None or stale.tableau is None or stale.tableau.safeguards == self.safeguards:
            return

        def arrive(node: Node) -> None:
            if self.node is stale:
                self.node = node

        basis = stale.vertex.basis
        self._solve(stale.label, stale.model, basis, stale.solution, arrive, key="safeguards")


def named_pair(model: Model, names: tuple[str, str] | None) -> PairRows | None:
    """The columns of the two variables with these names."""
    return None if names is None else (model.column_index(names[0]), model.column_index(names[1]))

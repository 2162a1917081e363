"""Everything that one tab has open. The views share it, and know nothing of each other."""

from __future__ import annotations

import hashlib
from collections import deque
from collections.abc import Callable, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import param

from twocut.errors import InputError
from twocut.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from twocut.geometry.choice import CutChoice
from twocut.safeguards import PAPER, Safeguards
from twocut_app.palette import DARK, LIGHT, Palette
from twocut_app.state.history import History, Step
from twocut_app.state.jobs import Jobs, Scheduler
from twocut_app.state.lps import (
    float_tableau,
    label_of,
    own_label,
    root_of,
    same_root,
    solves_at_once,
)
from twocut_app.state.work import DiveRun, KnownSolution, PairRows, RegionSettings, Version, Work

if TYPE_CHECKING:
    from collections.abc import Mapping
    from pathlib import Path

    from twocut.arrays import Floats
    from twocut.cut import Cut
    from twocut.experiments.dive.records import Dive
    from twocut.geometry.scene import Scene
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model, Sense
    from twocut.lp.slacks import Notation
    from twocut.lp.tableau import Tableau
    from twocut.nodes.node import Node
    from twocut.progress import Progress
    from twocut.separation.generators.registry import Generator
    from twocut_app.lessons.lesson import Lesson

OPENED_LESSON = "opened-"  # Starts the name of a lesson that only this tab has.
# The key of any job that leads to another LP. Going elsewhere meanwhile makes such a job stale.
SOLVING = "solving the node"
VIEWS_WITHOUT_MODEL = ("sandbox", "learn")
_KEPT_TABLEAUX = 8
# Replaced work stays at hand for Back, up to so many coefficients. The browser keeps all of it.
_MOST_REPLACED, _MOST_REPLACED_ENTRIES = 20, 200_000


class Message(NamedTuple):
    """A message for the user. Its number tells it from an earlier one with the same text."""

    number: int
    text: str
    error: bool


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
    """The state of one tab. The views that `follow` a field redraw when it changes.

    To look elsewhere, assign to `view`, `pair`, `cut_choice` or a setting, or call `go_to`. To
    change the work, call a method with a `title`: each makes a step that Undo takes back.
    """

    # The fields of `Work`.
    version: Version | None = _value()
    text: str | None = _value()
    nodes: tuple[Node, ...] = _value(())
    node: Node | None = _value()
    pair: PairRows | None = _value()
    cut_choice: CutChoice = _value(CutChoice())
    known: KnownSolution | None = _value()
    scene: Scene | None = _value()
    # These follow from them.
    model: Model | None = _value()  # The version's.
    tableau: Tableau | None = _value()  # The node's, in floats and under the safeguards.
    # These belong to the open model too, but Undo leaves them alone.
    history: History = _value()
    runs: tuple[DiveRun, ...] = _value(())
    region: RegionSettings = _value(RegionSettings())
    safeguards: Safeguards = _value(PAPER)

    view: str = _value("explore")
    dark: bool = _value(False)
    notation: Notation = _value("book")  # Of every tableau.
    lesson: tuple[str, int] | None = _value()  # Its name, and the step counted from 0.
    lesson_paths: tuple[Path, ...] = _value(())  # The files and folders of a teacher's lessons.
    opened_lessons: tuple[OpenedLesson, ...] = _value(())
    # The tasks that are done, each as in `lesson`. The browser keeps them for all its tabs.
    done_steps: frozenset[tuple[str, int]] = _value(frozenset())
    message: Message | None = _value()
    # The custom generators of whoever started the app, by name. No visitor can add one.
    generators: Mapping[str, Generator] = _value(MappingProxyType({}))

    def __init__(self, scheduler: Scheduler | None = None) -> None:
        super().__init__(history=History.along(Work()))  # type: ignore[no-untyped-call]
        self.jobs = Jobs(lambda text: self.notify(text, error=True), scheduler)
        self.offered: Mapping[str, str] = {}  # A lecturer's models by name: a path or an example.
        self.served: Model | None = None  # The model that every tab of this server starts with.
        self.on_replace: Callable[[], object] = lambda: None  # Just before other work is opened.
        # By the name of its history: the work that other models replaced, as fields to assign.
        self.replaced: dict[str, dict[str, Any]] = {}
        self._shown: deque[Node] = deque()
        self._fell_back = False
        self.param.watch(self._apply_safeguards, ["safeguards", "tableau"])

    @property
    def work(self) -> Work:
        return Work(*self.values(Work._fields))

    @property
    def palette(self) -> Palette:
        return DARK if self.dark else LIGHT

    @property
    def example(self) -> str | None:
        return self.version.example if self.version else None

    @property
    def switched_sense(self) -> Sense | None:
        """The model's sense, if the user has switched it from the one that it was opened with."""
        return self.version.switched_sense if self.version else None

    @property
    def is_served(self) -> bool:
        """Whether the open model is the one that the server was started with."""
        return self.version is not None and self.version.source is self.served

    @property
    def label(self) -> str:
        return "" if self.node is None else label_of(self.node)

    @property
    def solution(self) -> Floats | None:
        return self.known.point if self.known else None

    @property
    def invalid_cut(self) -> Cut | None:
        return self.known.invalid_cut if self.known else None

    @property
    def dives(self) -> tuple[Dive, ...]:
        """The finished dives of this version's last run."""
        return next((run.dives for run in self.runs[::-1] if run.version is self.version), ())

    @property
    def can_undo(self) -> bool:
        return self.history.undone is not None

    @property
    def at_root(self) -> bool:
        """Whether solving the model afresh gives the tableau that is on show."""
        return self.node is not None and self.node is self.nodes[0] and not own_label(self.node)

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

    # Opening other work. What it replaces is kept under Saved work.

    def open_model(
        self,
        model: Model,
        example: str | None = None,
        pair: PairRows | None = None,
        cut: CutChoice | None = None,
        view: str | None = None,
        *,
        basis: Basis | None = None,
        label: str = "",
        known: KnownSolution | None = None,
        sense: Sense | None = None,
        text: str | None = None,
        dives: tuple[Dive, ...] = (),
        safeguards: Safeguards | None = None,
    ) -> None:
        """Solve `model` and start afresh on it. Until it is solved, what was open stays."""
        version, rules = Version(model, text, example), safeguards or self.safeguards
        if sense not in (None, model.sense):
            from twocut_app.state.editing import switched

            version = switched(version, text)

        def arrive(root: Node, tableau: Tableau | None) -> None:
            choice = cut or self.cut_choice.with_cut()
            work = Work(version, version.text, (root,), root, pair, choice, known, self.scene)
            runs = (DiveRun(version, dives),) if dives else ()
            self.open_work(
                work, tableau=tableau, runs=runs, safeguards=rules, view=view or self.view
            )

        self._solve(
            version.model,
            lambda job: root_of(version.model, basis, label, rules, job),
            arrive,
            rules,
        )

    def open_example(self, name: str, view: str | None = None) -> None:
        """Open a built-in model on the pair that shows its claim."""
        model, example = load_example(name), EXAMPLES[name]
        cut = CutChoice(example.side, example.kind)
        self.open_model(model, name, named_pair(model, example.pair), cut, view)

    def open_work(
        self, work: Work, then: Callable[[], object] | None = None, **fields: Any
    ) -> None:
        """Show work whose LPs are solved, with these other fields, such as its `history`."""
        fields = {"runs": (), "region": RegionSettings(), **fields}
        fields.setdefault("history", History.along(work))

        def arrive(tableau: Tableau | None) -> None:
            if self.version is not None:
                self.on_replace()
                self._set_aside()
            self.replaced.pop(fields["history"].name, None)
            self._show(work, tableau, **fields)
            if then is not None:
                then()

        if "tableau" in fields:
            arrive(fields.pop("tableau"))
        else:
            self._with_tableau(work.node, arrive, fields.get("safeguards"))

    def ensure_a_model(self) -> None:
        """Open the default example if the very first solve failed or was cancelled."""
        if self.node is None and not self.jobs.is_running(SOLVING) and not self._fell_back:
            self._fell_back = True
            self.open_example(DEFAULT_EXAMPLE)

    # Changing the work.

    def change(
        self, title: str, view: str | None = None, gesture: object = None, **fields: Any
    ) -> None:
        """Make a step that gives other values to these fields of `Work`, and show it in `view`."""

        def arrive(tableau: Tableau | None) -> None:
            work, seen_in = self.work._replace(**fields), view or self.view
            history = self.history.left_as(self.work)
            step = Step(work, title, seen_in, gesture=gesture)
            self._show(work, tableau, history=history.after(step), view=seen_in)

        if "node" in fields:
            self._with_tableau(fields["node"], arrive)
        else:
            arrive(self.tableau)

    def add_nodes(
        self,
        title: str,
        *nodes: Node,
        pair: PairRows | None = None,
        cut: CutChoice | None = None,
        view: str | None = None,
        **fields: Any,
    ) -> None:
        """Add these nodes to the tree, with any ancestors that it lacks, and show the last."""
        work = self.work.with_nodes(*nodes)
        place = {"node": work.node, "pair": pair, "cut_choice": cut or self.cut_choice.with_cut()}
        self.change(title, view, nodes=work.nodes, **place, **fields)

    def make_node(
        self, title: str, make: Callable[[Progress], Node], quick: bool = True, **details: Any
    ) -> None:
        """`add_nodes` with the node that a job makes. It gets a thread if it is not `quick`."""
        assert self.node is not None
        self._solve(
            self.node.model,
            make,
            lambda node, _: self.add_nodes(title, node, **details),
            quick=quick,
        )

    def show_lp(
        self,
        model: Model,
        basis: Basis | None,
        label: str,
        pair: PairRows | None = None,
        cut: CutChoice | None = None,
        known: KnownSolution | None = None,
        view: str | None = "explore",
    ) -> None:
        """Solve an LP that came from elsewhere, such as a dive, and add it as a further root."""
        rules, nodes = self.safeguards, self.nodes
        known = self.known if known and known.is_same(self.known) else known

        def make(progress: Progress) -> Node:
            return same_root(nodes, model, basis, label) or root_of(
                model, basis, label, rules, progress
            )

        quick = solves_at_once(model)
        self.make_node(f"Open {label}", make, quick, pair=pair, cut=cut, view=view, known=known)

    def edit_model(self, title: str, version: Version, gesture: object = None) -> None:
        """Go on with another version of the model. One that was here before has its LPs back."""
        from twocut.formats.typed_model import same_model
        from twocut_app.state.editing import own_text

        def arrive(work: Work) -> None:
            assert work.version is not None
            is_own = version.text is None or version.text == own_text(work.version)
            fields = work._asdict() | {"text": work.version.text if is_own else version.text}
            del fields["scene"]
            self.change(title, None, gesture, **fields)

        steps = self.history.left_as(self.work).steps
        for work in (self.work, *(step.work for step in reversed(list(steps.values())))):
            if work.version is not None and same_model(work.version.model, version.model):
                arrive(work)
                return
        model, rules, choice = version.model, self.safeguards, self.cut_choice.with_cut()
        self._solve(
            model,
            lambda progress: root_of(model, None, "", rules, progress),
            lambda root, _: arrive(Work(version, None, (root,), root, None, choice)),
        )

    def switch_sense(self, sense: Sense) -> None:
        from twocut_app.state.editing import switched

        if self.version is not None and sense != self.version.model.sense:
            self.edit_model(f"Switch to {sense.capitalize()}", switched(self.version, self.text))

    def open_scene(self, scene: Scene) -> None:
        self.change("Open a scene", "sandbox", scene=scene)

    # Going to another place in the work.

    def go_to(self, work: Work, step: int | None = None, view: str | None = None) -> None:
        """Show the work of this step, or of the present one, perhaps at another of its nodes."""

        def arrive(tableau: Tableau | None) -> None:
            history = self.history.left_as(self.work)
            history = history if step is None else history.moved_to(step)
            self._show(work, tableau, history=history, view=view or self.view)

        self._with_tableau(work.node, arrive)

    def go_to_step(self, number: int, changed: Step | None = None) -> None:
        """Show a step's work, in a view that shows what it, or the step that is undone, changed."""
        step = self.history.left_as(self.work).steps[number]
        view = (changed or step).view
        stays = view not in VIEWS_WITHOUT_MODEL and self.view not in VIEWS_WITHOUT_MODEL
        self.go_to(step.work, number, None if stays else view)

    def undo(self) -> None:
        if (number := self.history.undone) is not None:
            self.go_to_step(number, self.history.step)

    def redo(self) -> None:
        if (number := self.history.redone) is not None:
            self.go_to_step(number)

    def show_pair(self, pair: PairRows, cut: CutChoice | None = None) -> None:
        checked = self.checked_pair(pair, self.tableau)
        self.param.update(
            pair=checked, cut_choice=cut or self.cut_choice.with_cut(), view="explore"
        )

    def checked_pair(self, pair: PairRows | None, tableau: Tableau | None) -> PairRows | None:
        """The pair if the tableau has these two rows; otherwise None, and the user is told why."""
        if pair is None or tableau is None:
            return None
        try:
            tableau.require_pair(*pair)
        except InputError as refusal:
            self.notify(str(refusal), error=True)
            return None
        return int(pair[0]), int(pair[1])

    def _show(self, work: Work, tableau: Tableau | None, **others: Any) -> None:
        if work.node is not None and work.node not in self._shown:
            self._shown.append(work.node)
            if len(self._shown) > _KEPT_TABLEAUX:
                self._shown.popleft().forget_tableau()
        work = work._replace(pair=self.checked_pair(work.pair, tableau))
        model = work.version.model if work.version else None
        self.param.update(**work._asdict(), model=model, tableau=tableau, **others)

    def _set_aside(self) -> None:
        history = self.history.left_as(self.work)
        kept = {field: getattr(self, field) for field in ("runs", "region", "safeguards")}
        self.replaced[history.name] = {"work": self.work, "history": history, **kept}
        while (
            len(self.replaced) > _MOST_REPLACED
            or sum(len(one["work"].node.model.values) for one in self.replaced.values())
            > _MOST_REPLACED_ENTRIES
        ):
            del self.replaced[next(iter(self.replaced))]

    def _with_tableau(
        self,
        node: Node | None,
        arrive: Callable[[Tableau | None], object],
        safeguards: Safeguards | None = None,
    ) -> None:
        """Call `arrive` with the node's tableau, at once if that is at hand."""
        rules = safeguards or self.safeguards
        if node is None or node.basis is None or node.known_tableau(rules):
            self.jobs.cancel(SOLVING)
            arrive(node.known_tableau(rules) if node else None)
        else:
            self._solve(node.model, lambda _: node, lambda _, tableau: arrive(tableau), rules)

    def _solve(
        self,
        model: Model,
        make: Callable[[Progress], Node],
        arrive: Callable[[Node, Tableau | None], object],
        safeguards: Safeguards | None = None,
        quick: bool = True,
        key: str = SOLVING,
    ) -> None:
        rules = safeguards or self.safeguards
        self.jobs.run(
            f"Solving {model.name}",
            lambda progress: (node := make(progress), float_tableau(node, rules, progress)),
            lambda solved: arrive(*solved),
            on_end=self.ensure_a_model,
            key=key,
            quick=quick and solves_at_once(model),
            may_grow=True,
        )

    def _apply_safeguards(self, *_: object) -> None:
        """Build the tableau again under changed safeguards, which say what is fractional."""
        node, stale = self.node, self.tableau
        if node is None or stale is None or stale.safeguards == self.safeguards:
            self.jobs.cancel("safeguards")
        else:
            self._solve(
                node.model,
                lambda _: node,
                lambda _, tableau: self.param.update(tableau=tableau),
                key="safeguards",
            )


def named_pair(model: Model, names: tuple[str, str] | None) -> PairRows | None:
    """The columns of the two variables with these names."""
    return None if names is None else (model.column_index(names[0]), model.column_index(names[1]))

"""What a lesson holds, once its file has been read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from twocut.geometry.paper.cuts import Kind, Side
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut_app.lessons.scenes import SceneSource
from twocut_app.picture.live.gestures import Handle, HandleKind

Values: TypeAlias = Mapping[str, Fraction]  # Of a step's sliders, by name.

CUTS: dict[str, tuple[Side | None, Kind]] = {
    "left": ("left", "triangle"),
    "right": ("right", "triangle"),
    "left wedge": ("left", "wedge"),
    "right wedge": ("right", "wedge"),
    "gmi": (None, "gmi"),
    "body": (None, "body"),
    "best": (None, "best"),
}


@dataclass(frozen=True)
class StepSlider:
    """A slider of a step. Its positions count whole steps from `low`, so values stay exact."""

    name: str
    low: Fraction
    high: Fraction
    step: Fraction
    start: Fraction

    def position(self, value: Fraction) -> int:
        return int((value - self.low) / self.step)

    def value(self, position: int) -> Fraction:
        return self.low + position * self.step


class Quantity(NamedTuple):
    """Something that the engine works out, such as `case`, or `psi` of the ray `s1`."""

    name: str
    of: str = ""


MOVES = ("cut", "pivot", "branching")  # A task may ask for one of these in place of a quantity.


class Goal(NamedTuple):
    """A condition such as `psi s1 < gmi s1` or `case = ii`."""

    quantity: Quantity
    relation: str
    wanted: Quantity | Fraction | str


class Move(NamedTuple):
    """One drag: of `f`, a vertex or the tip of a ray, to a point of the plane."""

    handle: Handle
    to: tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Task:
    """An exercise: to give the value of `ask`, or to change the scene until all `goals` hold."""

    text: str
    hint: str
    success: str
    ask: Quantity | None
    within: Fraction
    goals: tuple[Goal, ...]
    choices: tuple[str, ...] = ()  # The answers to choose from. With none, the answer is typed.
    solution: tuple[Move, ...] = ()  # Drags that reach the goals, if the file gives them.

    @property
    def wants_text(self) -> bool:
        """Whether the answer is neither a number nor a word, and only the engine can judge it."""
        return self.ask is not None and self.ask.name in MOVES


@dataclass(frozen=True)
class Step:
    """One page of a lesson: its text, its scene, what is drawn, and what the student may move."""

    title: str
    text: str
    source: SceneSource
    side: Side | None
    kind: Kind | None  # None for a step with no cut.
    show: frozenset[str]
    drag: tuple[HandleKind, ...]
    translates: str | None  # The name of an integer ray.
    sliders: tuple[StepSlider, ...]
    dive: tuple[str, ...]  # Generators to dive with, on the scene's built-in model.
    readings: tuple[Quantity, ...] = ()
    task: Task | None = None
    rounds: Rounds | None = None  # Of the scene's own model, if the step shows that.
    trees: tuple[Tree, ...] = ()  # Its tree before any move, and after each, if it has one.
    node: int | None = None  # The tree's node on show, unless a slider chooses.
    task_digest: str = ""  # Of the task, and of all that its answer depends on.
    fixed: Values = field(default_factory=dict)  # Its `round` and `pivot`, unless sliders choose.

    @property
    def start(self) -> Values:
        """The value at which each slider starts, with the `fixed` ones."""
        return {**self.fixed, **{slider.name: slider.start for slider in self.sliders}}

    @property
    def shows_chart(self) -> bool:
        """Whether the chart of the dives stands in place of the plane."""
        return "gap" in self.show

    @property
    def shows_model(self) -> bool:
        """Whether it is about a model's LP, with its region or with its tableau alone."""
        return self.shows_region or "tableau" in self.show

    def asks(self, name: str) -> bool:
        """Whether its task asks for this, which nothing beside it may then show."""
        return self.task is not None and self.task.ask == Quantity(name)

    @property
    def shows_region(self) -> bool:
        """Whether a model's feasible region stands in place of a pair's plane."""
        return "region" in self.show


@dataclass(frozen=True)
class Lesson:
    """The contents of one lesson file."""

    title: str
    summary: str
    steps: tuple[Step, ...]

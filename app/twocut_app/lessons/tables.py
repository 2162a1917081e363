"""The tables of a lesson file: the keys of each, and the types of their values."""

from typing import Annotated, Any

from msgspec import Meta, field

from twocut.formats.stored.schema import StoredRecord, Text


class SliderTable(StoredRecord):
    name: Text
    low: Any = field(name="from")
    high: Any = field(name="to")
    step: Any = 1
    start: Any = None


class MoveTable(StoredRecord):
    move: Text
    to: tuple[Any, Any]


class TaskTable(StoredRecord):
    text: Text
    ask: Text | None = None
    within: Any = 0
    goals: list[Text] = field(default_factory=list)
    hint: Text = ""
    success: Text = ""
    choices: list[Any] = field(default_factory=list)
    solution: list[Annotated[MoveTable, Meta(title="move")]] = field(default_factory=list)


class StepTable(StoredRecord):
    title: Text
    text: Text
    scene: Text | None = None
    cut: Text | None = None
    show: list[Text] | None = None
    drag: Annotated[list[Text], Meta(title="drag")] = field(default_factory=list)
    translates: Text | None = None
    sliders: list[Annotated[SliderTable, Meta(title="slider")]] = field(default_factory=list)
    dive: list[Text] = field(default_factory=list)
    rounds: list[Text] = field(default_factory=list)
    tree: list[Text] = field(default_factory=list)
    node: int | None = None
    round: int | None = None
    pivot: int | None = None
    readings: list[Text] = field(default_factory=list)
    task: TaskTable | None = None


class ExampleTable(StoredRecord):
    """A scene that is two rows of a built-in model."""

    example: Text
    pair: tuple[Text, Text] | None = None


class ModelTable(StoredRecord):
    """A scene that is a model of the lesson's own, as LP or MPS text."""

    model: Text
    axes: list[Text]


class LessonTable(StoredRecord):
    """The top level. Each scene and step is read on its own, so that a refusal can name it."""

    title: Annotated[Text, Meta(title="the title")]
    scenes: Any
    steps: list[Any]
    summary: Text = ""

"""Reading a lesson from TOML, and refusing one that would not work. Nothing in a file is run."""

from __future__ import annotations

import json
import re
import tomllib
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any, get_args

import msgspec

from twocut.errors import InputError, LimitError
from twocut.formats.stored.documents import check_version
from twocut.formats.stored.json_values import check_at_most, json_fraction
from twocut.formats.stored.schema import read_as
from twocut.formats.text.source import Source, quoted
from twocut.limits import MAX_LESSON_BYTES, MAX_LESSON_ROUNDS, MAX_LESSON_STEPS
from twocut.nodes.children import after_cutting
from twocut.nodes.moves import GeneratorMove, PairKind, PairMove, RowMove
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.origins import RowKind
from twocut_app.lessons.arithmetic import NAME
from twocut_app.lessons.lesson import CUTS, Lesson, Step, StepSlider
from twocut_app.lessons.overlay import region_drawing
from twocut_app.lessons.scenes import SceneSource
from twocut_app.lessons.step_state import StepState, step_scene
from twocut_app.lessons.tables import LessonTable, SliderTable, StepTable
from twocut_app.lessons.task_reader import read_quantity, read_task
from twocut_app.lessons.texts import one_of, read_prose, read_title, some_of
from twocut_app.picture.live.gestures import HANDLE_KINDS
from twocut_app.picture.shapes import DEFAULT_SIZE

KEY, VERSION = "twocut_lesson", 3
_MOST_SLIDERS = 4
_MOST_POSITIONS = 200
_MOST_READINGS = 8
_DIVE_SLIDERS = ("depth", "seed")
_REGION_SLIDERS = ("round", "pivot", "turn", "move", "node")
_OF_A_CUT = ("body", "coefficients", "inequality", "lifting", "heat")
_OF_THE_CONSTRUCTION = ("meetings", "edges", "unmoved")
_OF_A_REGION = ("region", "hull", "tableau", "bounds", "corner", "tree", "ratios")
_IN_THE_PICTURE = ("hull", "corner")
LAYERS = (
    "cone",
    "gmi",
    "point",
    "solution",
    "gap",
    *_OF_A_CUT,
    *_OF_THE_CONSTRUCTION,
    *_OF_A_REGION,
)
LAYERS_OF_VERSION_2 = ("unmoved", "region", "hull", "tableau", "bounds")
LAYERS_OF_VERSION_3 = ("corner", "tree", "ratios")


def parse_lesson(data: bytes | str, name: str = "The lesson") -> Lesson:
    """The lesson in TOML text. A refusal names the step or the scene, and the cause."""
    if len(data) > MAX_LESSON_BYTES:
        raise LimitError(f"{name} is larger than a lesson may be, {MAX_LESSON_BYTES >> 10} kB.")
    document = _toml(Source.of(data, name))
    with _within(name):
        top = read_as(check_version(document, KEY, VERSION), LessonTable, "the lesson")
        check_at_most(top.steps, "steps", MAX_LESSON_STEPS)
        if not top.steps:
            raise InputError("A lesson needs at least one [[steps]] table.")
        title, summary = read_title(top.title, "title"), read_prose(top.summary, "summary")
    sources, steps = _sources(top.scenes, name), []
    for number, table in enumerate(top.steps, 1):
        with _within(f"{name}, step {number}"):
            step = _step(read_as(table, StepTable, "the step"), sources, document[KEY])
            steps.append(replace(step, task_digest=_task_digest(table, top.scenes)))
            if document[KEY] < 3:
                _check_version_2(steps[-1])
            if document[KEY] == 1:
                _check_version_1(steps[-1])
    for key, source in sources.items():
        if not any(step.source is source for step in steps):
            raise InputError(f"{name}: No step uses the scene {quoted(key)}.")
    return Lesson(title, summary, tuple(steps))


def _task_digest(step: dict[str, Any], scenes: dict[str, Any]) -> str:
    """A hash that other titles, hints, praise and explanations leave as it is."""
    task = {k: v for k, v in step.get("task", {}).items() if k not in ("hint", "success")}
    setting = [step.get(key) for key in ("cut", "sliders", "rounds", "tree", "node", "dive")]
    setting += [step[key] for key in ("round", "pivot") if key in step]
    scene = scenes.get(step.get("scene", next(iter(scenes))))
    text = json.dumps([task, setting, scene], sort_keys=True, default=str)
    return f"{zlib.crc32(text.encode()):08x}"


def _check_version_1(step: Step) -> None:
    """Refuse what came with version 2, so that a file of version 1 opens in every release."""
    newer = ["model"] * (step.source.model is not None)
    newer += [layer for layer in LAYERS_OF_VERSION_2 if layer in step.show]
    newer += [key for key in ("choices", "solution") if getattr(step.task, key, None)]
    if newer:
        raise InputError(f"To use {quoted(newer[0])}, start the file with {KEY} = 2.")


def _check_version_2(step: Step) -> None:
    """Refuse what came with version 3."""
    newer = ["tree"] * bool(step.trees) + [one for one in LAYERS_OF_VERSION_3 if one in step.show]
    newer += [*step.fixed, *["pivot"] * (step.shows_model and "pivot" in step.start)]
    newer += ["tableau without region"] * (step.shows_model and not step.shows_region)
    if step.task and step.task.ask and step.task.wants_text:
        newer.append(step.task.ask.name)
    if newer:
        raise InputError(f"To use {quoted(newer[0])}, start the file with {KEY} = 3.")


def _toml(source: Source) -> dict[str, Any]:
    try:
        return tomllib.loads(source.text)
    except RecursionError:
        raise LimitError(f"{source.name} is nested too deeply.") from None
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        advice = " Put text with a backslash between single quotes." * ("\\" in cause)
        problem = f"This is not valid TOML ({cause}).{advice}"
        raise source.refusal(int(line[1]) if line else source.last_line, problem) from None


@contextmanager
def _within(place: str) -> Iterator[None]:
    """A context that puts `place` before the message of any refusal."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def _sources(tables: Any, name: str) -> dict[str, SceneSource]:
    if not isinstance(tables, dict) or not 1 <= len(tables) <= MAX_LESSON_STEPS:
        raise InputError(f"{name}: Give 1 to {MAX_LESSON_STEPS} scenes, each as [scenes.NAME].")
    sources = {}
    for key, table in tables.items():
        with _within(f"{name}, scene {quoted(key)}"):
            sources[key] = SceneSource.of(table)
    return sources


def _step(table: StepTable, sources: Mapping[str, SceneSource], version: int) -> Step:
    if table.scene is None and len(sources) > 1:
        raise InputError("The lesson has several scenes, so each step must name its scene.")
    key = next(iter(sources)) if table.scene is None else one_of(table.scene, "scene", sources)
    side, kind = (None, None) if table.cut is None else CUTS[one_of(table.cut, "cut", CUTS)]
    show = _OF_A_CUT[:2] if kind else _OF_A_REGION[:1] if sources[key].model is not None else ()
    check_at_most(table.sliders, "sliders", _MOST_SLIDERS)
    check_at_most(table.readings, "readings", _MOST_READINGS)
    fixed = {"round": table.round, "pivot": table.pivot}
    step = Step(
        title=read_title(table.title, "title"),
        text=read_prose(table.text, "text"),
        source=sources[key],
        side=side,
        kind=kind,
        show=frozenset(show if table.show is None else some_of(table.show, "show", LAYERS)),
        drag=some_of(table.drag, "drag", HANDLE_KINDS),
        translates=None,
        sliders=tuple(map(_slider, table.sliders)),
        dive=some_of(table.dive, "dive", GENERATORS),
        node=table.node,
        fixed={name: Fraction(value) for name, value in fixed.items() if value is not None},
    )
    if len(step.start) < len(step.sliders) + len(step.fixed):
        raise InputError("Two sliders have the same name, or one has that of a key of the step.")
    with _within(f"In the scene {quoted(key)}"):
        scene = step_scene(step, step.start)
        for slider in step.sliders:
            for end in (slider.low, slider.high):
                step_scene(step, {**step.start, slider.name: end})
    if step.shows_region or (step.shows_model and not step.show & {*_IN_THE_PICTURE}):
        step = _with_rounds(step, table.rounds, table.tree, coprime=version < 3)
    elif table.rounds or table.tree or step.fixed or step.show & {*_OF_A_REGION}:
        raise InputError('Rounds, and the layers of a model, need "region" in show.')
    else:
        _check_fit(step, scene.names, has_body=scene.vertices is not None)
    if step.node is not None and not (step.trees and 0 <= step.node < len(step.trees[-1])):
        raise InputError("node must be the number of a node of the step's tree.")
    if table.translates is not None:
        whole = [name for name, mark in zip(scene.names, scene.integer, strict=True) if mark]
        if not whole or "lifting" not in step.show:
            raise InputError('translates needs an integer ray, and "lifting" in show.')
        step = replace(step, translates=one_of(table.translates, "translates", whole))
    return replace(
        step,
        readings=tuple(read_quantity(text, step, scene.names) for text in table.readings),
        task=None if table.task is None else read_task(table.task, step, scene.names),
    )


def _with_rounds(step: Step, texts: list[str], moves: list[str], *, coprime: bool) -> Step:
    """A step that shows a model, with these rounds made on it, and then a tree's moves."""
    if step.source.model is None:
        raise InputError('"region" needs a scene with a model.')
    if step.kind or step.drag or step.dive or step.show - {*_OF_A_REGION}:
        raise InputError(
            f"A region has no cut, drag or dive, and shows only {', '.join(_OF_A_REGION)}."
        )
    check_at_most(texts, "rounds", MAX_LESSON_ROUNDS)
    check_at_most(moves, "moves of the tree", MAX_LESSON_ROUNDS)
    has_tree = bool(moves) or "tree" in step.show
    ends = {"move": len(moves), "node": 2 * len(moves)} if has_tree else {"round": len(texts)}
    for slider in step.sliders:
        if one_of(slider.name, "a region's slider", _REGION_SLIDERS) == "turn":
            if len(step.source.axes) < 3 or max(-slider.low, slider.high) > 360:
                raise InputError("turn needs three axes, and takes degrees from -360 to 360.")
        elif slider.name == "pivot" and not has_tree:
            continue
        elif slider.name not in ends:
            raise InputError("move and node go with a tree, and pivot and round without one.")
        elif slider.low < 0 or slider.high > ends[slider.name] or slider.low % 1 or slider.step % 1:
            what = "the step's rounds" if slider.name == "round" else "as far as the tree goes"
            raise InputError(
                f"{slider.name} takes whole numbers from 0 to {ends[slider.name]}, {what}."
            )
    rounds = Rounds.start(step.source.model, exact=True)
    for number, text in enumerate(texts, 1):
        with _within(f"Round {number}"):
            rounds = rounds.apply(msgspec.structs.replace(_round(text), coprime=coprime))
    trees = [Tree.of([rounds.lps[-1]])] if has_tree else []
    for number, text in enumerate(moves, 1):
        with _within(f"Move {number}"):
            trees.append(_after_move(trees[-1], text))
    step = replace(step, rounds=rounds, trees=tuple(trees))
    _check_place(step, len(texts))
    region_drawing(StepState.of(step))(None, DEFAULT_SIZE)  # It refuses what is too far to draw.
    return step


def _check_place(step: Step, round_count: int) -> None:
    """Refuse a `round` or a `pivot` that the step's rounds do not reach."""
    if step.fixed and step.trees:
        raise InputError("round and pivot go with a step that has no tree.")
    if not 0 <= step.fixed.get("round", 0) <= round_count:
        raise InputError(f"round takes whole numbers from 0 to {round_count}, the step's rounds.")
    sliders = {slider.name: slider for slider in step.sliders}
    if "pivot" not in step.start:
        if "ratios" in step.show:
            raise InputError('"ratios" needs a pivot: the number of those made so far.')
        return
    if "round" in sliders:
        raise InputError("The pivots are those of one round, so give round as a number.")
    most, slider = len(StepState.of(step).pivot_steps) - 1, sliders.get("pivot")
    numbers = [step.start["pivot"]] if slider is None else [slider.low, slider.high, slider.step]
    if any(number % 1 or not 0 <= number <= most for number in numbers):
        raise InputError(f"pivot takes whole numbers from 0 to {most}, this round's pivots.")


def _after_move(tree: Tree, text: str) -> Tree:
    """The tree after a move such as `0 branch x1` or `2 gomory x2`, which starts with its node."""
    first, _, move = text.strip().partition(" ")
    number = int(one_of(first, "its node", [*map(str, range(len(tree)))]))
    if (lp := tree[number].lp).basis is None:
        raise InputError(f"Node {number} is {lp.status}.")
    match move.split():
        case ["branch", column]:
            return tree.branched(number, column, Progress())
    return tree.continued(number, after_cutting(lp, _round(move), Progress()))


def _round(text: str) -> GeneratorMove | RowMove | PairMove:
    """The round in text such as `gmi`, `gomory x1` or `triangle x1 x2`."""
    match text.split():
        case [kind]:
            return GeneratorMove(one_of(kind, "a cut of every row", get_args(RowKind)))
        case [kind, row]:
            return RowMove(row, one_of(kind, "a cut of one row", get_args(RowKind)))
        case [kind, one, other]:
            return PairMove((one, other), one_of(kind, "a cut of two rows", get_args(PairKind)))
    raise InputError(f"{quoted(text)} must be a kind of cut, and then up to two rows.")


def _slider(table: SliderTable) -> StepSlider:
    name = read_title(table.name, "name")
    if not re.fullmatch(NAME, name):
        raise InputError(f"The slider's name {quoted(name)} must be one word, such as t or s1.")
    first = table.low if table.start is None else table.start
    numbers = {"from": table.low, "to": table.high, "step": table.step, "start": first}
    low, high, step, start = (
        json_fraction(value, f"{key!r} of the slider {name}") for key, value in numbers.items()
    )
    if not (low < high and step > 0 and low <= start <= high):
        raise InputError(f"The slider {name} needs from < to, a step above 0, and a start between.")
    if (high - low) % step or (start - low) % step:
        raise InputError(f"The slider {name} must reach its start and its end in whole steps.")
    if (high - low) / step > _MOST_POSITIONS:
        raise LimitError(f"The slider {name} has more than {_MOST_POSITIONS} steps.")
    return StepSlider(name, low, high, step, start)


def _check_fit(step: Step, rays: Collection[str], *, has_body: bool) -> None:
    """Refuse what would otherwise do nothing, in silence."""
    example, show = step.source.example, step.show
    for wrong, message in (
        (step.kind == "body" and not has_body, 'cut = "body" needs a scene with a body.'),
        ("vertex" in step.drag and not has_body, 'Dragging a vertex needs cut = "body".'),
        (show & {*_OF_A_CUT} and not step.kind, "What show lists needs a cut."),
        (show & {"lifting", "heat"} and "body" not in show, 'Show "body" too.'),
        (
            show & {*_OF_THE_CONSTRUCTION} and not step.side,
            "What show lists needs a left or right cut.",
        ),
        (
            "point" in show and not step.start.keys() & rays,
            '"point" needs a slider named as a ray.',
        ),
        ((step.dive or "solution" in show) and not example, "This needs the scene of an example."),
        ("gap" in show and not step.dive, '"gap" needs a dive.'),
        ("gap" in show and (len(show) > 1 or step.drag), 'The chart of "gap" hides the plane.'),
    ):
        if wrong:
            raise InputError(message)
    for slider in step.sliders:
        if step.dive:
            one_of(slider.name, "a dive's slider", _DIVE_SLIDERS)
            if slider.low < 0 or slider.high > _MOST_POSITIONS or slider.low % 1 or slider.step % 1:
                raise InputError(f"{slider.name} takes whole numbers from 0 to {_MOST_POSITIONS}.")
        elif slider.name not in rays and slider.name not in step.source.variables:
            raise InputError(f"The slider {slider.name} is neither a ray nor in a formula.")

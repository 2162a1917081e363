"""Reading the steps of saved work, and the place among them at which the tab was."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

import msgspec
from msgspec import Meta

from twocut.diagnosis.bug_report import StoredCutChoice
from twocut.errors import InputError
from twocut.formats.stored.inequalities import StoredInequality, inequality_document
from twocut.formats.stored.json_values import check_at_most, float_array, in_range
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.limits import MAX_UNDO_STEPS
from twocut.safeguards import PAPER
from twocut_app.saved.restoring import Restoring
from twocut_app.state.history import History, Step
from twocut_app.state.lps import root_of
from twocut_app.state.work import KnownSolution, Work

Item = TypeVar("Item")


class _SavedStep(StoredRecord):
    number: Count
    title: Text
    view: Text
    model: Count
    node: Count
    parent: Count | None = None
    kept: Count = 0  # Its nodes are so many of its parent's, and then `more`.
    more: list[Count] = []  # noqa: RUF012 - msgspec copies it.
    text: Count | None = None
    pair: tuple[Count, Count] | None = None
    cut: StoredCutChoice = msgspec.field(default_factory=StoredCutChoice)
    solution: Count | None = None
    scene: Count | None = None


class _SavedSolution(StoredRecord):
    model: Count
    point: list[Finite]
    invalid_cut: StoredInequality | None = None


def write_solution(listed: tuple[KnownSolution, int]) -> dict[str, Any]:
    known, model = listed
    cut = known.invalid_cut and inequality_document(known.invalid_cut)
    return {"model": model, "point": known.point.tolist(), "invalid_cut": cut}


def read_solutions(value: Any, into: Restoring) -> None:
    for saved in read_as(value, list[_SavedSolution], "the solutions"):
        model = _pick(into.versions, saved.model, "a solution's model").model
        point = float_array(saved.point, "the solution", model.column_count)
        cut = saved.invalid_cut.inequality(model) if saved.invalid_cut else None
        into.solutions.append(KnownSolution(point, cut))


def read_steps(value: Any, into: Restoring) -> None:
    entries = read_as(value, list[Annotated[_SavedStep, Meta(title="step")]], "the steps")
    check_at_most(entries, "steps", MAX_UNDO_STEPS)
    steps: dict[int, Step] = {}
    lists: dict[int | None, list[int]] = {None: []}  # Each step's nodes, by their numbers.
    for saved in entries:
        if saved.parent not in lists or saved.number <= max(steps, default=-1):
            raise InputError("The steps are out of order.")
        numbers = lists[saved.number] = [*lists[saved.parent][: saved.kept], *saved.more]
        check_at_most(numbers, "LPs in a step", len(into.nodes))
        nodes = [_pick(into.nodes, number, "a step's LP") for number in (*numbers, saved.node)]
        version = _pick(into.versions, saved.model, "a step's model")
        work = Work(version, version.text).with_nodes(*nodes)
        work = work._replace(pair=saved.pair, cut_choice=saved.cut.choice())
        if saved.text is not None:
            work = work._replace(text=_pick(into.texts, saved.text, "a step's text"))
        if saved.solution is not None:
            work = work._replace(known=_pick(into.solutions, saved.solution, "a step's solution"))
        # A scene that was too large to keep costs no step.
        if saved.scene is not None and saved.scene < len(into.scenes):
            work = work._replace(scene=into.scenes[saved.scene])
        steps[saved.number] = Step(_checked(work), saved.title, saved.view, saved.parent)
    into.steps = steps


def take_place(into: Restoring) -> None:
    """Settle the work to show, and its history. Work without steps has one model."""
    scene, place = into.work.scene, into.place
    number = place.step if place else None
    if into.steps:
        number = number if number is not None and number in into.steps else max(into.steps)
        work, fits = into.steps[number].work, place is not None and place.step == number
    else:
        work, fits = _without_steps(into), number is None
    if place is not None and fits and place.node < len(work.nodes):
        work = work.at(work.nodes[place.node])
        work = work._replace(pair=place.pair, cut_choice=place.cut.choice())
    into.work = work._replace(scene=scene)
    into.fields["history"] = (
        History(into.steps, number or 0, max(into.steps))
        if into.steps
        else History.along(into.work)
    )


def _without_steps(into: Restoring) -> Work:
    version = into.versions[0]
    work = Work(
        version, next(iter(into.texts), version.text), known=next(iter(into.solutions), None)
    )
    try:
        if into.nodes:
            return _checked(work.with_nodes(*into.nodes, into.nodes[0]))
    except InputError as refusal:
        into.faults.append(str(refusal))
    root = root_of(version.model, None, "", into.fields.get("safeguards", PAPER), into.progress)
    return work._replace(known=None).with_nodes(root)


def _checked(work: Work) -> Work:
    assert work.version is not None
    model = work.version.model
    sources = [node.source for node in work.nodes if node.source is not None]
    if (
        sources[0] is not model
        or any(source.column_names != model.column_names for source in sources)
        or (work.known is not None and len(work.known.point) != model.column_count)
    ):
        raise InputError("An LP or a solution is of another model.")
    return work


def _pick(items: Sequence[Item], number: int, where: str) -> Item:
    return items[in_range(number, where, len(items))]

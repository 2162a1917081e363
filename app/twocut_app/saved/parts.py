"""The parts of a tab's saved work.

To keep something more, give the `Snapshot` a field for it and add a `Part` to `PARTS`. Its reader
gets a visitor's input, so it must check it as a file's reader would. Until a version is released
it may gain parts; after that a new part needs a new version.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated, Any

import msgspec
from msgspec import Meta
from msgspec.structs import asdict

from twocut import limits
from twocut.errors import InputError
from twocut.experiments.dive.saved import dive_from_document, dive_text
from twocut.formats.stored.embedded import safeguards_document, safeguards_from_document
from twocut.formats.stored.json_values import check_at_most, in_range
from twocut.formats.stored.scenes import scene_document, scene_from_document
from twocut.formats.stored.schema import Count, StoredRecord, Text, read_as
from twocut.lp.slacks import Notation
from twocut.nodes.stored import NodeReader, nodes_document
from twocut.safeguards import PAPER
from twocut_app.saved.models import read_models, write_model
from twocut_app.saved.restoring import Restoring
from twocut_app.saved.snapshot import Snapshot
from twocut_app.saved.steps import read_solutions, read_steps, write_solution
from twocut_app.saved.stored_place import StoredPlace
from twocut_app.state.digests import model_digest
from twocut_app.state.lps import solves_at_once
from twocut_app.state.places import non_defaults
from twocut_app.state.work import DiveRun, RegionSettings
from twocut_app.state.workspace import OpenedLesson

_LPS = "the LP with its cuts"
_MOST_DIVES = 500 * limits.MAX_DIVES_ON_PAGE  # That many for each generator of each run.


@dataclass(frozen=True)
class Part:
    """One key of saved work, and how it is written from a snapshot and read for a workspace.

    `write` gets the values of `fields`, perhaps on another thread, and gives JSON's values, or
    None if there is nothing to keep. `read` gets those back, on another thread.
    """

    key: str
    title: str  # As in "… is too large to keep".
    fields: tuple[str, ...]  # Of the snapshot. The part is written again when one changes.
    write: Callable[..., Any]
    read: Callable[[Any, Restoring], object]
    is_small: Callable[..., bool] = lambda *_: True  # Whether writing takes about a millisecond.
    needs_model: bool = False
    in_links: bool = False
    is_list: bool = False  # Its one field is a tuple. `write` gets each entry by itself, once.

    def values(self, snapshot: Snapshot) -> tuple[Any, ...]:
        return tuple(getattr(snapshot, field) for field in self.fields)


class _SavedRegion(StoredRecord):
    axes: Annotated[list[Text], Meta(max_length=3, description="up to three names")] = []  # noqa: RUF012
    comparing: Count | None = None
    hull: bool = RegionSettings.hull
    closure: bool = RegionSettings.closure
    cone: bool = RegionSettings.cone
    corner: bool = RegionSettings.corner
    body: bool = RegionSettings.body


def _read_region(value: Any, into: Restoring) -> None:
    saved = read_as(value, _SavedRegion, "the Model view's settings")
    into.fields["region"] = replace(RegionSettings(**asdict(saved)), axes=tuple(saved.axes))


def _read_nodes(value: Any, into: Restoring) -> None:
    models = [version.model for version in into.versions]
    reader = NodeReader(models, into.generators, into.progress)
    into.nodes = reader.read(value)
    into.faults += [f"In {_LPS}: {fault}" for fault in reader.faults[:3]]


def _read_scene(value: Any, into: Restoring) -> None:
    into.work = into.work._replace(scene=scene_from_document(value))


def _read_scenes(value: Any, into: Restoring) -> None:
    documents = read_as(value, list[Any], "the scenes")
    check_at_most(documents, "scenes", limits.MAX_UNDO_STEPS)
    for document in documents:
        into.progress.check()
        into.scenes.append(scene_from_document(document))


def _read_runs(value: Any, into: Restoring) -> None:
    into.run_sizes = read_as(value, list[tuple[Count, Count]], "the runs of dives")


def _read_dives(value: Any, into: Restoring) -> None:
    documents = read_as(value, list[Any], "the dives")
    check_at_most(documents, "dives", _MOST_DIVES)
    unread, runs = enumerate(documents), list[DiveRun]()
    for number, count in into.run_sizes or [(0, len(documents))]:
        version, dives = into.versions[in_range(number, "a run's model", len(into.versions))], []
        for done, document in islice(unread, count):
            into.progress.report("reading its dives", done / len(documents))
            dive = dive_from_document(document)
            if model_digest(dive.model) != model_digest(version.model):
                raise InputError("A dive is of another model.")
            dives.append(replace(dive, model=version.model))
        runs += [DiveRun(version, tuple(dives))] if dives else []
    into.fields["runs"] = tuple(runs)


def _read_lessons(value: Any, into: Restoring) -> None:
    from twocut_app.lessons.reader import parse_lesson

    texts = read_as(value, list[Text], "the lessons")
    check_at_most(texts, "lessons", limits.MAX_OPENED_LESSONS)
    into.fields["opened_lessons"] = tuple(OpenedLesson(parse_lesson(text), text) for text in texts)


def _read_notation(value: Any, into: Restoring) -> None:
    [into.fields["notation"]] = read_as([value], list[Notation], "the notation")


def _read_step(value: Any, into: Restoring) -> None:
    into.fields["lesson"] = read_as(value, tuple[Text, Count], "the lesson and its step")


# They are read in this order. Where there is no room for all, the first are kept.
PARTS = (
    Part(
        "safeguards",
        "the safeguards",
        ("safeguards",),
        lambda safeguards: None if safeguards == PAPER else safeguards_document(safeguards),
        lambda value, into: into.fields.update(safeguards=safeguards_from_document(value)),
        in_links=True,
    ),
    Part(
        "models",
        "the model",
        ("models",),
        write_model,
        read_models,
        lambda listed: solves_at_once(listed.model),
        in_links=True,
        is_list=True,
    ),
    Part(
        "nodes",
        _LPS,
        ("nodes", "model_numbers"),
        lambda nodes, numbers: nodes_document(nodes, numbers.__getitem__) or None,
        _read_nodes,
        lambda nodes, models: len(nodes) <= 200 and all(map(solves_at_once, models)),
        needs_model=True,
        in_links=True,
    ),
    Part(
        "solutions",
        "the known solution",
        ("solutions",),
        write_solution,
        read_solutions,
        lambda listed: len(listed[0].point) <= 1000,
        needs_model=True,
        in_links=True,
        is_list=True,
    ),
    Part(
        "texts",
        "the typed text",
        ("texts",),
        str,
        lambda value, into: into.texts.extend(read_as(value, list[Text], "the texts")),
        in_links=True,
        is_list=True,
    ),
    Part(
        "model_view",
        "the Model view's settings",
        ("region",),
        lambda region: non_defaults(region) or None,
        _read_region,
        needs_model=True,
        in_links=True,
    ),
    Part(
        "notation",
        "the notation",
        ("notation",),
        lambda notation: None if notation == "book" else notation,
        _read_notation,
        in_links=True,
    ),
    Part(
        "place",
        "the chosen pair",
        ("place",),
        dict,
        lambda value, into: setattr(into, "place", read_as(value, StoredPlace, "the place")),
        in_links=True,
    ),
    Part(
        "scene",
        "the Sandbox's scene",
        ("scene",),
        lambda scene: scene and scene_document(scene),
        _read_scene,
        lambda scene: scene is None or len(scene.rays) <= 50,
    ),
    Part(
        "scenes",
        "the Sandbox's earlier scenes",
        ("scenes",),
        scene_document,
        _read_scenes,
        lambda scene: len(scene.rays) <= 50,
        needs_model=True,
        is_list=True,
    ),
    Part("steps", "the steps", ("steps",), lambda steps: steps, read_steps, needs_model=True),
    Part(
        "lessons",
        "the opened lessons",
        ("opened_lessons",),
        lambda opened: opened.text,
        _read_lessons,
        is_list=True,
    ),
    Part("step", "the lesson's step", ("lesson",), lambda step: step, _read_step),
    Part("runs", "the dives", ("runs",), lambda runs: runs or None, _read_runs, needs_model=True),
    Part(
        "dives",
        "the dives",
        ("dives",),
        lambda dive: msgspec.Raw(dive_text(dive).rstrip()),
        _read_dives,
        lambda _: False,
        needs_model=True,
        is_list=True,
    ),
)

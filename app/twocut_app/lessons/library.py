"""The lessons on offer: those that ship with twocut, and a teacher's own."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from twocut.errors import InputError
from twocut.formats.files import read_bytes
from twocut_app.lessons.lesson import Lesson
from twocut_app.lessons.reader import parse_lesson

BUILTIN_FOLDER = Path(__file__).with_name("builtin")
# Links hold these names and the numbers of the steps, so neither may ever change. New matter goes
# into a step that is there, or into a new lesson.
_COURSE = (
    "why",
    "cone",
    "gmi",
    "fractional-parts",
    "cases",
    "maximum",
    "lifting",
    "wedges",
    "beating-splits",
    "zoo",
    "dives",
    "by-hand",
    "dual-simplex",
    "branch-and-cut",
)


class LoadedLessons(NamedTuple):
    """The lessons that could be read, and a message for each file that could not."""

    lessons: dict[str, Lesson]  # By the file's name without `.toml`.
    refusals: list[str]


def read_lesson(path: Path) -> Lesson:
    """The lesson in a TOML file."""
    return parse_lesson(read_bytes(path), path.name)


@cache
def builtin_lessons() -> Mapping[str, Lesson]:
    """The lessons that ship with twocut, by name, in the order of the course."""
    return {name: read_lesson(BUILTIN_FOLDER / f"{name}.toml") for name in _COURSE}


def read_lessons(*places: Path) -> LoadedLessons:
    """The lessons in these files and folders, a folder's by name. A bad file hides no other."""
    loaded = LoadedLessons({}, [])
    for place in places:
        paths = [place] if place.is_file() else sorted(place.glob("[!.]*.toml"))
        for path in paths:
            try:
                loaded.lessons[path.stem] = read_lesson(path)
            except InputError as refusal:
                loaded.refusals.append(str(refusal))
        if not paths:
            loaded.refusals.append(
                f"{place.name or place} is not a folder with .toml lesson files."
            )
    return loaded

"""The controls that Dive and Diagnose both have: whole numbers, and generators."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping

from twocut.errors import InputError
from twocut.separation.generators.registry import DEFAULT_GENERATOR, GENERATORS
from twocut_app.report.wording import generator_text
from twocut_app.widgets.controls import Field, Select, Toggle

LARGEST_COUNT = 999_999_999


class CountField(Field):
    """A field for a whole number from `least` to `most`."""

    def __init__(self, label: str, value: str, least: int, most: int, tip: str) -> None:
        placeholder = None if value else "none"  # One that starts empty may be left empty.
        super().__init__(label, value, self._check, size=5, placeholder=placeholder, tip=tip)
        self._least, self._most = least, most

    def count(self) -> int:
        text = self.value.strip()
        if not (re.fullmatch("[0-9]{1,9}", text) and self._least <= int(text) <= self._most):
            raise InputError(
                f"{self.label} must be a whole number from {self._least} to {self._most:,}."
            )
        return int(text)

    def count_if_given(self) -> int | None:
        return None if self.placeholder and not self.value.strip() else self.count()

    def _check(self, _: str) -> None:
        self.count_if_given()


def generator_select(on_change: Callable[[], object], custom: Collection[str] = ()) -> Select[str]:
    """A choice among the `custom` generators, of which the first is chosen, and the built-in."""
    names = {name: name for name in (*custom, *GENERATORS)}
    return Select("Generator", names, next(iter(custom), DEFAULT_GENERATOR), lambda _: on_change())


def generator_toggles(ticked: Collection[str], custom: Collection[str] = ()) -> dict[str, Toggle]:
    """A toggle for each built-in generator, and a ticked one for each `custom` generator."""
    names, ticked = (*GENERATORS, *custom), (*ticked, *custom)
    return {name: Toggle(name, name in ticked, tip=generator_text(name)) for name in names}


def ticked_generators(toggles: Mapping[str, Toggle]) -> tuple[str, ...]:
    """The names of the ticked generators. Raises `InputError` if there is none."""
    names = tuple(name for name, toggle in toggles.items() if toggle.value)
    if not names:
        raise InputError("Choose at least one generator.")
    return names

"""Choosing by family: which pairs the map shows, and which rays are listed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np

from twocut.arrays import Bools, Ints
from twocut.diagnosis.gap.families import Families, Family
from twocut.diagnosis.gap.family_pairs import FamilyPair, family_pairs, grouped, only
from twocut.separation.all_pairs.pair_map import PairMap
from twocut.separation.pairs import Pair
from twocut_app.widgets.controls import Select

Everything: TypeAlias = Literal["all", "grouped"]

_FEW_RAYS = 8


class PairFamilies:
    """A list of the families that meet in a map, the two with the deepest cut first."""

    def __init__(self, on_change: Callable[[], object]) -> None:
        self._families: Families | None = None
        self.select: Select[Everything | FamilyPair] = Select(
            "Families of the pairs",
            {},
            "all",
            lambda _: on_change(),
            show_label=False,
            visible=False,
        )

    def offer(self, pair_map: PairMap | None, families: Families | None) -> None:
        """List the families of this map. A choice stays if two families of its names still meet."""
        self._families, earlier = families, self.select.value
        found = family_pairs(pair_map, families) if pair_map and families else []
        self.select.visible = len(found) > 1 and any(one.pairs > 1 for one in found)
        options: dict[Everything | FamilyPair, str] = {
            "all": "All families",
            "grouped": "All, grouped by family",
        }
        self.select.options = options | {one: _pair_label(one) for one in found}
        if isinstance(earlier, FamilyPair):
            earlier = next((one for one in found if _names(one) == _names(earlier)), "all")
        self.select.value = earlier if self.select.visible else "all"

    def applied(self, pair_map: PairMap) -> PairMap:
        chosen = self.select.value
        if isinstance(chosen, FamilyPair):
            return only(pair_map, chosen)
        return (
            grouped(pair_map, self._families)
            if chosen == "grouped" and self._families
            else pair_map
        )


def _names(pair: FamilyPair) -> str:
    return f"{pair.across.name} × {pair.down.name}"


def _pair_label(pair: FamilyPair) -> str:
    if not pair.with_cuts:
        return f"{_names(pair)}: no new cut"
    return (
        f"{_names(pair)}: {pair.with_cuts:,} of {pair.pairs:,} cut, best {pair.best:.3g} × as deep"
    )


class RayFamilies:
    """A list of the families of a pair's rays. It is there only where it has something to sort."""

    def __init__(self, on_change: Callable[[], object]) -> None:
        self._codes: Ints = np.empty(0, np.intp)
        self._code_of: dict[Family, int] = {}
        self.select: Select[Everything | Family] = Select(
            "Rays", {}, "all", lambda _: on_change(), visible=False
        )

    def offer(self, pair: Pair | None, families: Families | None) -> None:
        counts: Counter[Family] = Counter()
        if pair is not None and families is not None and not pair.fault:
            self._codes = families.codes[pair.tableau.nonbasic.variables[pair.nonbasics]]
            self._code_of = {family: code for code, family in enumerate(families.all)}
            counts.update(families.all[code] for code in self._codes.tolist())
        self.select.visible = counts.total() > _FEW_RAYS and 1 < len(counts) < counts.total()
        options: dict[Everything | Family, str] = {
            "all": "All",
            "grouped": "All, grouped by family",
        }
        self.select.options = options | {
            family: f"{'slacks of ' * (family.kind == 'row')}{family.name} ({count:,})"
            for family, count in counts.most_common()
        }
        if self.select.value not in self.select.options or not self.select.visible:
            self.select.value = "all"

    @property
    def chosen(self) -> Bools | None:
        """By ray, whether it is of the chosen family; None if no one family is chosen."""
        value = self.select.value
        return self._codes == self._code_of[value] if isinstance(value, Family) else None

    @property
    def groups(self) -> Ints | None:
        """By ray, its place in the list, or −1 to leave it out; None for the usual list."""
        if (chosen := self.chosen) is not None:
            return np.where(chosen, 0, -1)
        return self._codes if self.select.value == "grouped" else None

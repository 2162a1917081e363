"""A map of pairs by family, to show which two families give the good pairs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import batches
from twocut.diagnosis.gap.families import Families, Family
from twocut.separation.all_pairs.pair_map import PairMap, PairStatus


@dataclass(frozen=True, eq=False)
class FamilyPair:
    """The pairs whose horizontal row is of one family, and whose vertical row is of another."""

    across: Family
    down: Family
    pairs: int
    with_cuts: int  # How many of them give a new cut that no safeguard is known to reject.
    best: float  # The greatest depth of such a cut over that of its GMI cut; 0 if there is none.


def family_pairs(pair_map: PairMap, families: Families) -> list[FamilyPair]:
    """Every two families that meet in the map, those with the deepest cut first."""
    across, down = families.codes[pair_map.horizontal], families.codes[pair_map.vertical]
    size, width = len(families.all), pair_map.gain.shape[1]
    pairs, with_cuts, best = np.zeros((3, size, size))
    for code in np.unique(down).tolist():
        own = np.flatnonzero(down == code)
        for part in batches(len(own), len(across), entries=2**20):
            status = pair_map.status[own[part]]
            new = status[:, :width] < PairStatus.REJECTED.value
            pairs[code] += np.bincount(across, (status != PairStatus.SAME_ROW).sum(axis=0), size)
            with_cuts[code] += np.bincount(across[:width], new.sum(axis=0), size)
            deepest = np.where(new, pair_map.gain[own[part]], 0).max(axis=0)
            np.fmax.at(best[code], across[:width], deepest)
    found = [
        FamilyPair(
            families.all[i], families.all[k], int(pairs[k, i]), int(with_cuts[k, i]), best[k, i]
        )
        for k, i in zip(*pairs.nonzero(), strict=True)
    ]
    return sorted(found, key=lambda one: (-one.best, -one.pairs))


def only(pair_map: PairMap, pair: FamilyPair) -> PairMap:
    """The part of the map where these two families meet."""
    across = np.flatnonzero(np.isin(pair_map.horizontal, pair.across.members))
    return pair_map.part(across, np.flatnonzero(np.isin(pair_map.vertical, pair.down.members)))


def grouped(pair_map: PairMap, families: Families) -> PairMap:
    """The map with each family's rows side by side. The integer rows still come first."""
    across, down = families.codes[pair_map.horizontal], families.codes[pair_map.vertical]
    fractional = np.arange(len(across)) >= pair_map.gain.shape[1]
    return pair_map.part(np.lexsort([across, fractional]), down.argsort(kind="stable"))

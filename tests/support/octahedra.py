"""A new kind of cut in one module: the intersection cut of an octahedron around three rows."""

import itertools
from typing import ClassVar

import numpy as np

from twocut.origin import Origin
from twocut.separation.generators.registry import Generator
from twocut.separation.generators.round import Round
from twocut.separation.mapping import to_model_cuts
from twocut.separation.rows import usable

SIGNS = np.array(list(itertools.product([-1, 1], repeat=3)))


class OctahedronOrigin(Origin, frozen=True):
    """Each face passes through one corner of the unit cube whose least corner is `corner`."""

    tag: ClassVar[str] = "octahedron"

    corner: tuple[int, int, int]

    def edges(self):
        return np.c_[SIGNS, SIGNS @ (np.array(self.corner) + 0.5) + 1.5]

    def derive(self, rules):
        return rules.polyhedron(self.edges().tolist(), self)


def separate(tableau, progress):
    psi, origins = [], []
    for rows in itertools.combinations(usable(tableau, tableau.basic).tolist(), 3):
        own = tableau.rows(rows)
        origin = OctahedronOrigin("octahedron", rows, tuple(np.floor(own.f).astype(int).tolist()))
        gaps = origin.edges()[:, 3] - SIGNS @ own.f
        if gaps.min() > 0.01:
            psi.append((SIGNS @ own.rays.dense() / gaps[:, None]).max(axis=0))
            origins.append(origin)
    return Round.of(tableau, to_model_cuts(tableau, np.array(psi), origins))


OCTAHEDRA = Generator("the cut of an octahedron for every three rows", separate)

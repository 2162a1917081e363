"""One pair of tableau rows, `x = f + Σ rʲ sⱼ`, with nothing of the LP it came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from twocut.arrays import (
    Bools,
    Ints,
    Number,
    Numbers,
    is_exact,
    to_floats,
    to_fraction,
    to_fractions,
)
from twocut.geometry.choice import CutChoice

Interval: TypeAlias = tuple[Number | None, Number | None]
NO_BOUNDS: tuple[Interval, Interval] = ((None, None), (None, None))


@dataclass(frozen=True, eq=False)
class Scene:
    """A pair of rows in the variables' own coordinates, all floats or all fractions.

    The first coordinate is drawn horizontally; in the paper it is the integer row `x_i`.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> isinstance(twocut.pair_cuts(tableau, "tables", "chairs").scene, twocut.Scene)
    True
    """

    f: Numbers  # (2,)
    rays: Numbers  # (k, 2)
    integer: Bools  # (k,)
    names: tuple[str, ...]  # of the rays
    bounds: tuple[Interval, Interval] = NO_BOUNDS
    vertices: Numbers | None = None  # (n, 2): a body that the user supplied
    axis_names: tuple[str, str] = ("x1", "x2")
    choice: CutChoice = CutChoice()  # noqa: RUF009 - The cut to show, unless another is asked for.

    @classmethod
    def of(
        cls,
        f: Sequence[Any],
        rays: Sequence[Sequence[Any]],
        integer: Sequence[bool] | None = None,
        bounds: tuple[Interval, Interval] = NO_BOUNDS,
        vertices: Sequence[Sequence[Any]] | None = None,
    ) -> Scene:
        """An exact scene from trusted numbers or strings such as `"3/4"`, rays named s1, s2, …"""
        return cls(
            f=np.array(f, dtype=object),
            rays=np.array(rays, dtype=object).reshape(-1, 2),
            integer=np.array([False] * len(rays) if integer is None else integer, dtype=bool),
            names=tuple(f"s{number + 1}" for number in range(len(rays))),
            bounds=bounds,
            vertices=None if vertices is None else np.array(vertices, dtype=object),
        ).as_exact()

    @property
    def exact(self) -> bool:
        return is_exact(self.f)

    def complemented(self, rays: Ints, widths: Numbers, names: Sequence[str]) -> Scene:
        """The scene with `t = width − s` in place of some `s`, which moves `f` along their rays."""
        turned, integer, all_names = self.rays.copy(), self.integer.copy(), list(self.names)
        turned[rays] = 0 - turned[rays]
        integer[rays] &= np.asarray(widths % 1 == 0, bool)
        for ray, name in zip(rays.tolist(), names, strict=True):
            all_names[ray] = f"t({name})"
        f = self.f + (self.rays[rays] * widths[:, None]).sum(axis=0)
        return replace(self, f=f, rays=turned, integer=integer, names=tuple(all_names))

    def as_exact(self) -> Scene:
        return self._converted(to_fractions, to_fraction)

    def as_float(self) -> Scene:
        return self._converted(to_floats, float)

    def _converted(
        self, array: Callable[[Numbers], Numbers], number: Callable[[Any], Number]
    ) -> Scene:
        first, second = (
            (None if low is None else number(low), None if high is None else number(high))
            for low, high in self.bounds
        )
        vertices = None if self.vertices is None else array(self.vertices)
        return replace(
            self, f=array(self.f), rays=array(self.rays), bounds=(first, second), vertices=vertices
        )

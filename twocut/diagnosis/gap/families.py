"""Rows and columns in families: by the stems of their names, and else by their structure."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from twocut.arrays import Ints
from twocut.diagnosis.gap.stems import Name, split_names
from twocut.diagnosis.gap.switches import Switches
from twocut.lp.model import Model

FamilyKind: TypeAlias = Literal["row", "column"]

# What writers call a row or a column that has no name of its own, before its number.
_NO_NAME = {
    "row": re.compile(r"_?(r|c|e|x|row|con|cons|constr|constraint)", re.IGNORECASE),
    "column": re.compile(r"_?(c|col|var)", re.IGNORECASE),
}
_MOST_FAMILIES = 40  # Of one kind. More stems than this say nothing to a reader.
_FEWEST_ALIKE = 5  # So many rows of one shape with a stem each, as `jan` to `may`, are one family.
_CUTS = "cuts"


@dataclass(frozen=True, eq=False)
class Family:
    """Some rows, or some columns, that play one part in the model."""

    name: str
    kind: FamilyKind
    members: Ints  # Variables as `Model` numbers them, so a row is `column_count + row`.
    named: bool  # Whether the name is their stem. If not, it describes their structure.
    big_m: bool  # Whether at least half of them are big-M rows.


@dataclass(frozen=True, eq=False)
class Families:
    """A model's families: those of rows and then those of columns, each in the model's order."""

    all: tuple[Family, ...]
    codes: Ints  # (columns + rows,): each variable's position in `all`.
    indices: list[tuple[str, ...]]  # By row, the indices in its name.

    @classmethod
    def of(cls, model: Model) -> Families:
        switches, own = Switches.of(model), model.row_count - model.cut_count
        row_shapes, column_shapes = _row_shapes(model, switches)[:own], _column_shapes(model)
        rows, columns = split_names(
            model.row_names[:own], model.column_names, row_shapes, column_shapes
        )
        labels: dict[FamilyKind, list[tuple[str, bool]]] = {
            "row": _labels("row", rows, row_shapes) + [(_CUTS, False)] * model.cut_count,
            "column": _labels("column", columns, column_shapes),
        }
        big_m = np.zeros(model.column_count + model.row_count, bool)
        big_m[model.column_count + switches.rows] = switches.big_m
        families: list[Family] = []
        codes = np.empty(len(big_m), np.intp)
        for kind, first in zip(labels, (model.column_count, 0), strict=True):
            groups, stems = defaultdict(list), {name for name, named in labels[kind] if named}
            for variable, (name, _) in enumerate(labels[kind], first):
                groups[name].append(variable)
            for name, members in groups.items():
                codes[members] = len(families)
                is_big = bool(big_m[members].mean() >= 0.5)
                families.append(Family(name, kind, np.array(members), name in stems, is_big))
        indices = [name.indices for name in rows] + [()] * model.cut_count
        return cls(tuple(families), codes, indices)

    def holding(self, variable: int) -> Family:
        """The family of a column, or of the row `variable − column_count`."""
        return self.all[int(self.codes[variable])]


def _labels(kind: FamilyKind, names: list[Name], shapes: list[str]) -> list[tuple[str, bool]]:
    """For each name, its family, and whether that is its stem."""
    counts = Counter(name.stem for name in names)
    indexed = {name.stem for name in names if len(name.indices) > 1}
    mute = {stem for stem in counts if not stem or _NO_NAME[kind].fullmatch(stem)}
    if len(counts) == 1 and len(set(shapes)) > 1:
        mute = set(counts)
    mute -= indexed - {""}
    if len(counts.keys() - mute) > _MOST_FAMILIES:
        mute |= {stem for stem, count in counts.items() if count == 1}
    if len(counts.keys() - mute) > _MOST_FAMILIES:
        mute = set(counts)
    lone = [kind == "row" and counts[name.stem] == 1 for name in names]
    alike = Counter(shape for shape, alone in zip(shapes, lone, strict=True) if alone)
    return [
        (shape, False)
        if name.stem in mute or (alone and alike[shape] >= _FEWEST_ALIKE)
        else (name.stem, True)
        for name, shape, alone in zip(names, shapes, lone, strict=True)
    ]


def _column_shapes(model: Model) -> list[str]:
    shapes = np.select([model.binary, model.integer], ["binary", "integer"], "continuous")
    return list(shapes.tolist())


def _row_shapes(model: Model, switches: Switches) -> list[str]:
    """Each row's structure, in the field's words."""
    rows = model.rows
    binary, integer, continuous = (
        rows.reduce(np.logical_and, by[rows.indices], True)
        for by in (model.binary, model.integer, ~model.integer)
    )
    least, greatest = (rows.reduce(by, rows.values) for by in (np.minimum, np.maximum))
    counting, equation = binary & (least == greatest), model.row_lower == model.row_upper
    at_most = np.where(least > 0, model.row_upper, model.row_lower) == least
    at_least = np.where(least > 0, model.row_lower, model.row_upper) == least
    link, big_m = np.zeros((2, model.row_count), bool)
    link[switches.rows], big_m[switches.rows] = switches.links, switches.big_m
    pair = (rows.counts == 2) & ~equation
    shapes = {
        "single variable": rows.counts <= 1,
        "set partitioning": counting & at_most & at_least,
        "set packing": counting & at_most,
        "set covering": counting & at_least,
        "cardinality": counting,
        "variable bound": link & pair,
        "aggregated link": link,
        "big M": big_m,
        "precedence": pair & (least == -greatest),
        "binary equation": binary & equation,
        "knapsack": binary,
        "integer equation": integer & equation,
        "integer inequality": integer,
        "continuous equation": continuous & equation,
        "continuous inequality": continuous,
        "mixed equation": equation,
    }
    return list(np.select(list(shapes.values()), list(shapes), "mixed inequality").tolist())

"""A pair's rows and its cut in the model's variables, typeset in brief or in full."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.notation import number_text, sum_text
from twocut.separation.cut import Cut
from twocut.separation.pairs import Pair
from twocut_app.picture.labels import short_name
from twocut_app.picture.tex import name_tex, number_tex, small_whole_numbers, sum_tex
from twocut_app.widgets.markup import Content, heading, maths, tag

_FULL_DIGITS = 17
_MOST_DEFINITIONS = 500


def row_lines(pair: Pair) -> Content:
    scene = pair.scene
    lines = []
    for axis, name in enumerate(scene.axis_names):
        values = scene.rays[:, axis]
        terms = _brief_sum(values, scene.names, np.flatnonzero(values), most=6, first=3)
        rest = "" if terms == "0" else terms if terms.startswith("-") else f"+ {terms}"
        start = number_tex(number_text(_shown_value(pair, axis)))
        lines.append(tag("div", maths(f"{name_tex(short_name(name, 24))} = {start} {rest}")))
    return lines


def model_cut_line(cut: Cut) -> Content:
    """As one would write it on a board: in small whole numbers, and with few minus signs."""
    numbers, order = np.append(cut.values, cut.rhs), np.arange(len(cut.values))
    if len(order) > 6:
        order = np.argsort(-np.abs(cut.values), kind="stable")
    elif whole := small_whole_numbers(numbers.tolist()):
        numbers = np.array(whole, dtype=float)
    flip = np.count_nonzero(numbers < 0) > np.count_nonzero(numbers > 0)
    numbers, relation = (-numbers, r"\le") if flip else (numbers, r"\ge")
    names = {int(at): cut.column_names[cut.columns[at]] for at in order[:6]}
    terms = _brief_sum(numbers, names, order, most=6, first=3)
    return maths(f"{terms} {relation} {number_tex(number_text(numbers[-1], 4))}", display=True)


def in_full(pair: Pair, psi: Floats | None, cut: Cut | None) -> Content:
    """Every term, as a simple fraction or with every digit, in text that can be copied."""
    scene, nonbasic = pair.scene, pair.tableau.nonbasic
    parts: list[Content] = [heading("The two rows", level=3)]
    for axis, name in enumerate(scene.axis_names):
        terms = _full_sum(scene.rays[:, axis], scene.names)
        rest = f"- {terms[1:]}" if terms.startswith("-") else f"+ {terms}"
        parts.append(tag("pre", f"{name} = {number_text(scene.f[axis], _FULL_DIGITS)} {rest}"))
    if psi is not None and cut is not None:
        in_model = _full_sum(cut.values, list(cut.coefficients))
        parts += [
            heading("The cut in the nonbasic variables", level=3),
            tag("pre", f"{_full_sum(psi, scene.names)} >= 1"),
            heading("The cut in the model's variables", level=3),
            tag("pre", f"{in_model} >= {number_text(cut.rhs, _FULL_DIGITS)}"),
        ]
    renamed = [
        f"{name}: {nonbasic.definition(position)}"
        for name, position in zip(scene.names, pair.nonbasics.tolist(), strict=True)
        if name.startswith(("s(", "s["))
    ]
    if renamed:
        more = [f"… and {len(renamed) - _MOST_DEFINITIONS:,} more"] * (
            len(renamed) > _MOST_DEFINITIONS
        )
        parts += [
            heading("What each s measures", level=3),
            tag("pre", "\n".join(renamed[:_MOST_DEFINITIONS] + more)),
        ]
    return parts


def _shown_value(pair: Pair, axis: int) -> float:
    """Without the last bits of rounding, which would show 0 as 1e-17."""
    return round(float(pair.scene.f[axis]), 13)


def _brief_sum(
    values: Floats, names: Sequence[str] | dict[int, str], order: Ints, most: int, first: int
) -> str:
    shown = order if len(order) <= most else order[:first]
    terms = [(values[at], short_name(names[at], 24)) for at in shown.tolist()]
    return sum_tex(terms, len(order) - len(shown))


def _full_sum(values: Floats, names: Sequence[str]) -> str:
    return sum_text(zip(values.tolist(), names, strict=True), _FULL_DIGITS)

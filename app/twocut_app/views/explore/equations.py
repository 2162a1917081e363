"""A pair's rows and its cut in the model's variables, typeset in brief or in full."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.cut import Cut
from twocut.geometry.paper.cuts import SceneCut
from twocut.lp.model import Model
from twocut.notation import ALL_DIGITS, number_text, small_integers, sum_text
from twocut.progress import Progress
from twocut.separation.pairs import Pair, clean_coefficients
from twocut_app.picture.layers.labels import LONGEST_NAME_IN_TEXT
from twocut_app.picture.panel.typeset import inequality, row_equation
from twocut_app.widgets.markup import Content, heading, tag

_MOST_ROW_TERMS = 8
_LINE_LETTERS = 80
_MORE_LETTERS = len(" + (100 more)")
_MOST_CUT_TERMS = 6  # A longer cut shows only its largest terms.
_FIRST_CUT_TERMS = 3
_MOST_CUTS = 8
_LAST_BITS = 1e-14  # A right-hand side below this share of a coefficient is shown as 0.
_MOST_DEFINITIONS = 500
_PROVED = "Valid in exact arithmetic, as printed (proved: true)."
_NOT_PROVED = "It may be off by a rounding error (proved: false)."


def row_lines(pair: Pair) -> Content:
    """Each row with as many of its terms as fit on one line."""
    scene, lines = pair.scene, []
    for axis, name in enumerate(scene.axis_names):
        values, start = scene.rays[:, axis], _shown_value(pair, axis)
        rays = np.flatnonzero(values)
        terms = [(values[ray], scene.names[ray]) for ray in rays[:_MOST_ROW_TERMS].tolist()]
        widths = np.cumsum([_letters(*term) for term in [(start, name), *terms]])
        if len(terms) < len(rays) or widths[-1] > _LINE_LETTERS:
            terms = terms[: max(1, int((widths[1:] <= _LINE_LETTERS - _MORE_LETTERS).sum()))]
        lines.append(tag("div", row_equation(name, start, terms, len(rays) - len(terms))))
    return lines


def model_cut_line(cut: Cut) -> Content:
    """A cut as one would write it on a board: in small whole numbers, with few minus signs."""
    return _board_line(cut.column_names, cut.columns, cut.values, float(cut.rhs))


def added_cuts(model: Model) -> Content:
    """The last few cuts among a model's rows, under a heading; nothing if it has none."""
    count, lines = min(model.cut_count, _MOST_CUTS), []
    for row in range(model.row_count - count, model.row_count):
        entries = slice(model.starts[row], model.starts[row + 1])
        numbers = model.columns[entries], model.values[entries], model.row_lower[row]
        name = tag("span", model.row_names[row], class_="muted")
        lines.append(tag("div", name, _board_line(model.column_names, *numbers), class_="bar"))
    title = f"The last {count} of {model.cut_count:,} cuts"
    title = "The cuts that were added" if count == model.cut_count else title
    return (heading(title), lines) if lines else None


def _board_line(names: Sequence[str], columns: Ints, values: Floats, rhs: float) -> Content:
    if abs(rhs) < _LAST_BITS * np.abs(values).max(initial=0):
        rhs = 0
    numbers, order = np.append(values, rhs), np.arange(len(values))
    if len(order) > _MOST_CUT_TERMS:
        order = np.argsort(-np.abs(values), kind="stable")[:_FIRST_CUT_TERMS]
    elif integers := small_integers(numbers.tolist()):
        numbers = np.array(integers, dtype=float)
    flip = np.count_nonzero(numbers < 0) > np.count_nonzero(numbers > 0)
    numbers, relation = (-numbers, "≤") if flip else (numbers, "≥")
    terms = [(numbers[at], names[columns[at]]) for at in order.tolist()]
    return inequality(terms, len(values) - len(terms), relation, numbers[-1])


def in_full(pair: Pair, in_plane: SceneCut | None, cut: Cut | None, progress: Progress) -> Content:
    """Every term, as a simple fraction or with every digit, in text that can be copied."""
    scene, nonbasic = pair.scene, pair.tableau.nonbasic
    parts: list[Content] = [heading("The two rows", level=3)]
    for axis, name in enumerate(scene.axis_names):
        terms = _full_sum(scene.rays[:, axis], scene.names)
        rest = f"- {terms[1:]}" if terms.startswith("-") else f"+ {terms}"
        parts.append(tag("pre", f"{name} = {number_text(scene.f[axis], ALL_DIGITS)} {rest}"))
    if in_plane is not None and cut is not None:
        parts += _cut_in_full(pair, in_plane, cut, progress)
    renamed = [
        f"{name}: {nonbasic.definition(position)}"
        for name, position in zip(scene.names, pair.nonbasics.tolist(), strict=True)
        if name.startswith(("s(", "s["))
    ]
    model = pair.tableau.model
    renamed += [
        f"t({name}): how far {name} is from the bound at which it does not rest"
        for name in (model.column_names[column] for column in pair.complemented)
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


def _cut_in_full(pair: Pair, in_plane: SceneCut, cut: Cut, progress: Progress) -> list[Content]:
    """The cut in both its forms, each valid as it is printed or else marked."""
    # None of these is needed for the first picture.
    from twocut.diagnosis.wording import cut_text, exact_sum_text
    from twocut.exact.proving import Prover
    from twocut.exact.scenes import SceneProver
    from twocut.exact.tableau import exact_scene

    cut, scene = Prover(pair.tableau, progress).proved(cut), pair.scene
    if cut.proved:
        exact = exact_scene(pair.tableau, *pair.rows, complemented=pair.complemented)
        in_plane = SceneProver(exact).proved(in_plane, short_fractions=True)
        scene = exact if in_plane.proved else scene
    psi = clean_coefficients(scene, in_plane, pair.tableau.safeguards, lifted=cut.origin.lifted)
    forms = (
        ("nonbasic", f"{exact_sum_text(zip(psi, scene.names, strict=True))} >= 1", in_plane.proved),
        ("model's", cut_text(cut), cut.proved),
    )
    return [
        (
            heading(f"The cut in the {which} variables", level=3),
            tag("pre", text),
            tag("p", _PROVED if proved else _NOT_PROVED, class_="small muted"),
        )
        for which, text, proved in forms
    ]


def _shown_value(pair: Pair, axis: int) -> float:
    """A row's value without the last bits of rounding, which would show 0 as 1e-17."""
    return round(float(pair.scene.f[axis]), 13)


def _letters(value: float, name: str) -> float:
    """About how wide a term is set, with its sign."""
    number = max(map(len, number_text(abs(value), 4).split("/")))
    shown = name[:LONGEST_NAME_IN_TEXT]
    letters = sum(1.4 if sign.isupper() or sign.isdigit() else 1 for sign in shown)
    return number + letters + 3


def _full_sum(values: Floats, names: Sequence[str]) -> str:
    return sum_text(zip(values.tolist(), names, strict=True), ALL_DIGITS)

"""Cuts made in fractions from the rows of a `FractionTableau`, and their place in the next LP."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import get_args

from flint import fmpq

from twocut.arrays import Number, to_fraction
from twocut.cut import Cut
from twocut.errors import InputError, LimitError
from twocut.exact.basis import scaled
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple, decimal, dot, fraction, rational
from twocut.exact.repair import as_row
from twocut.geometry.best.cut import best_cut
from twocut.geometry.best.splits import strongest_split
from twocut.geometry.paper.cuts import SIDES, SceneCut, SceneCuts, gmi_cut, gmi_cuts, paper_cuts
from twocut.geometry.scene import Interval, Scene
from twocut.limits import MAX_ROUND_DIGITS
from twocut.lp.model import Model, NumberField
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.nodes.moves import PairKind, PairMove
from twocut.origin import Origin
from twocut.outcomes import Reason
from twocut.separation.choose import SPLIT_SIZE
from twocut.separation.origins import RowKind, RowOrigin, origin_of


class NoCutError(InputError):
    """Why the chosen rows do not give the chosen kind of cut."""


def row_cut(whole: FractionTableau, variable: int, kind: RowKind, *, coprime: bool = False) -> Cut:
    """The cut of one row. A nonbasic variable at a fractional bound has the row `x = bound ± s`."""
    exact_basis, name = whole.exact_basis, whole.name(variable)
    f, rays = integer_row(whole, variable, coprime=coprime)
    if f.q == 1:
        raise NoCutError(f"{name} is at an integer value, so its row gives no cut.")
    for j in [j for j in rays if exact_basis.is_free(j)]:
        if not (whole.describe(j).integer and rays.pop(j).q == 1):
            raise NoCutError(Reason.FREE_VARIABLE.explanation)
    if kind == "gmi":
        scene = _scene(whole, (ZERO, f), ({}, rays))
        psi = dict(zip(rays, map(rational, gmi_cut(scene, 1).coefficients), strict=True))
        return exact_cut(whole, psi, RowOrigin(kind, (variable,)))
    psi = {}
    for j, ray in rays.items():
        if (unit := integer_unit(whole, j)) is None:
            raise NoCutError(
                f"Gomory's fractional cut needs integer variables alone, and {whole.s_name(j)} in "
                f"the row of {name} is continuous. The GMI cut allows that."
            )
        psi[j] = _fractional_part(-ray / unit) * unit / _fractional_part(f)
    return exact_cut(whole, psi, RowOrigin(kind, (variable,)))


def pair_scene(whole: FractionTableau, first: int, second: int) -> Scene:
    """The scene of two rows. Raises `NoCutError` if they can give no cut."""
    return _pair(whole, first, second)[0]


def pair_cut(whole: FractionTableau, move: PairMove) -> Cut:
    """The deepest cut of the pair among those that the move allows."""
    first, second = map(whole.variable, move.rows)
    if not whole.describe(second).fractional:
        first, second = second, first
    scene, variables = _pair(whole, first, second)
    cuts = []
    for cut in _scene_cuts(scene, move):
        values = cut.coefficients if move.lifted else cut.unlifted
        psi = {j: decimal(v) for j, v in zip(variables, values, strict=True)}
        cuts.append(exact_cut(whole, psi, origin_of(cut, (first, second), lifted=move.lifted)))
    return max(cuts, key=lambda cut: cut.depth)


def scene_cut_of(whole: FractionTableau, cut: Cut) -> tuple[Scene, SceneCut] | None:
    """The scene and the body from which `pair_cut` made this cut. None for any other cut."""
    kinds: dict[str, PairKind] = {kind: kind for kind in get_args(PairKind)}
    if len(cut.origin.rows) != 2 or cut.kind not in kinds:
        return None
    move = PairMove((cut.rows[0], cut.rows[1]), kinds[cut.kind], cut.side, cut.origin.lifted)
    with suppress(NoCutError):
        scene = pair_scene(whole, *cut.origin.rows)
        for made in _scene_cuts(scene, move):
            values = made.coefficients if move.lifted else made.unlifted
            if {s: v for s, v in zip(scene.names, values, strict=True) if v} == cut.psi:
                return scene, made
    return None


def in_coprime_integers(cut: Cut) -> Cut:
    """The same cut, scaled. Raises `LimitError` if its numbers are then too long."""
    numbers = [to_fraction(value) for value in cut.numbers]
    unit = Fraction(
        math.gcd(*(value.numerator for value in numbers)) or 1,
        math.lcm(*(value.denominator for value in numbers)),
    )
    numbers = [value / unit for value in numbers]
    if max(map(abs, numbers)) >= 10**MAX_ROUND_DIGITS:
        raise LimitError(f"The cut's numbers have grown past {MAX_ROUND_DIGITS} digits.")
    return cut.with_numbers(numbers, scale=cut.scale / unit)


def in_simplest_form(whole: FractionTableau, cut: Cut) -> Cut:
    """The same cut, changed by the model's equations if that shows its slack to be an integer."""
    cut = cut.in_fractions()
    form, rhs = as_row(cut)
    if not (found := whole.equations and whole.equations.in_integers(form, -rhs)):
        return cut
    form, constant, multiple = found
    new = Cut.of(whole.model, {j: fraction(a) for j, a in form.items()}, fraction(-constant))
    return replace(
        cut,
        columns=new.columns,
        values=new.values,
        rhs=new.rhs,
        scale=cut.scale * fraction(multiple),
        depth=_depth(form, rational(violation(whole, new))),
    )


def as_book_row(whole: FractionTableau, cut: Cut) -> Cut:
    """A cut in coprime integers, scaled so that its slack is the one that a book gives it.

    For one row that is `Σ f s − f₀`, and for two `Σ ψ s − 1`. But a cut on integer variables alone
    keeps an integer slack, since later cuts are stronger for it.
    """
    if not cut.origin.rows or (short := violation(whole, cut)) <= 0:
        return cut
    one_row = isinstance(cut.origin, RowOrigin)
    factor = (fraction(integer_row(whole, cut.origin.rows[0])[0]) % 1 if one_row else 1) / short
    if whole.model.integer[cut.columns].all() and not (one_row and factor.denominator == 1):
        return cut
    return cut.with_numbers([number * factor for number in cut.numbers])


def violation(whole: FractionTableau, cut: Cut) -> Fraction:
    """By how much the tableau's point falls short of a cut in fractions."""
    form, rhs = as_row(cut)
    return fraction(rhs - dot(form, whole.exact_basis.point))


def psi_of(whole: FractionTableau, cut: Cut) -> Vector | None:
    """A cut in fractions as `Σ ψ s ≥ 1`, by variable. None if it keeps the tableau's point."""
    if (short := rational(violation(whole, cut))) <= 0:
        return None
    return whole.exact_basis.rays(scaled(as_row(cut)[0], 1 / short))


def implies(whole: FractionTableau, first: Vector, second: Vector) -> bool:
    """Whether the cut with the `first` `ψ` implies that with the `second`, as every `s ≥ 0`."""
    gaps = {j: second.get(j, ZERO) - first.get(j, ZERO) for j in first.keys() | second.keys()}
    return all(gap == 0 if whole.exact_basis.is_free(j) else gap >= 0 for j, gap in gaps.items())


def with_exact_cuts(model: Model, cuts: Sequence[Cut]) -> Model:
    """The model with these cuts as rows, whose `exact_numbers` are the cuts' own."""
    rows, entry = [], len(model.values)
    numbers: dict[tuple[NumberField, int], Number] = {}
    for row, cut in enumerate(cuts, model.row_count):
        values = cut.values.tolist()
        rows.append((cut.columns, cut.values.astype(float), float(cut.rhs)))
        numbers |= {("values", place): value for place, value in enumerate(values, entry)}
        numbers["row_lower", row] = cut.rhs
        entry += len(values)
    written = {key: Fraction(v) for key, v in numbers.items() if to_fraction(float(v)) != v}
    proved = {row for row, cut in enumerate(cuts, model.row_count) if cut.proved}
    return replace(
        model.with_cuts(rows),
        exact_numbers={**model.exact_numbers, **written},
        proved_cuts=model.proved_cuts | proved,
    )


def integer_row(
    whole: FractionTableau, variable: int, *, coprime: bool = False
) -> tuple[fmpq, Vector]:
    """The value and rays of a variable that is an integer at every solution.

    The objective is taken as maximised, without its constant, and with its fractions cleared.
    Unless `coprime`, equations may clear them, and then the constant stays.
    """
    form, constant = whole.affine(variable)
    tied = variable == OBJECTIVE and not coprime and whole.equations
    if tied and (found := whole.equations.in_integers(form, constant)):
        factor = found[2].p * (1 if whole.model.sense == "max" else -1)
        return factor * whole.rational_value(variable), whole.exact_basis.rays(
            scaled(form, fmpq(factor))
        )
    unit = _steps_in_one(whole, form, constant)
    if variable == OBJECTIVE and (unit := _steps_in_one(whole, form, ZERO)) is not None:
        form, constant = scaled(form, unit if whole.model.sense == "max" else -unit), ZERO
    elif unit != 1:
        raise NoCutError(f"{whole.name(variable)} need not be an integer, so its row gives no cut.")
    return dot(form, whole.exact_basis.point) + constant, whole.exact_basis.rays(form)


def integer_unit(whole: FractionTableau, variable: int) -> int | None:
    """The least multiple of a nonbasic variable's `s` that is an integer; None if none is."""
    return _steps_in_one(
        whole, whole.exact_basis.form(variable), whole.exact_basis.resting(variable)
    )


def _steps_in_one(whole: FractionTableau, form: Vector, constant: fmpq) -> int | None:
    """The least multiple of `form ± constant` with integer numbers; None if it is continuous."""
    if not whole.model.integer[list(form)].all():
        return None
    return math.lcm(*(int(value.q) for value in (constant, *form.values())))


def _depth(terms: Vector, violation: fmpq) -> float:
    """The distance to a cut from a point that violates it so much, however long its numbers are."""
    if not terms:
        return math.inf
    largest = max(map(abs, terms.values()))
    norm = math.hypot(*(float(value / largest) for value in terms.values()))
    return float(min(violation / largest, fmpq(10**300))) / norm


def _fractional_part(value: fmpq) -> fmpq:
    return value - value.floor()


def _pair(whole: FractionTableau, first: int, second: int) -> tuple[Scene, list[int]]:
    """A pair's scene, and the nonbasic variable of each ray."""
    if first == second:
        raise NoCutError("A pair needs two different rows.")
    (f_1, across), (f_2, up) = (integer_row(whole, row, coprime=True) for row in (first, second))
    variables = sorted(across.keys() | up.keys())
    if any(map(whole.exact_basis.is_free, variables)):
        raise NoCutError(Reason.FREE_VARIABLE.explanation)
    scene = replace(
        _scene(whole, (f_1, f_2), (across, up)),
        bounds=(_interval(whole, first), _interval(whole, second)),
        axis_names=(whole.name(first), whole.name(second)),
    )
    return scene, variables


def _scene(whole: FractionTableau, f: tuple[fmpq, fmpq], rows: tuple[Vector, Vector]) -> Scene:
    variables = sorted(rows[0].keys() | rows[1].keys())
    rays = [[fraction(row.get(j, ZERO)) for row in rows] for j in variables]
    integer = [integer_unit(whole, j) == 1 for j in variables]
    scene = Scene.of([fraction(value) for value in f], rays, integer)
    return replace(scene, names=tuple(map(whole.s_name, variables)))


def _interval(whole: FractionTableau, variable: int) -> Interval:
    if variable == OBJECTIVE:
        return None, None
    lower, upper = whole.model.exact_bounds(variable)
    if variable < whole.model.column_count:
        return lower, upper
    return None if lower is None and upper is None else Fraction(0), None


def _scene_cuts(scene: Scene, move: PairMove) -> list[SceneCut]:
    if not (gmi := gmi_cuts(scene)):
        raise NoCutError(Reason.INTEGRAL_F.explanation)
    if move.kind != "best":
        paper = paper_cuts(scene, sides=SIDES if move.side is None else [move.side])
        if cuts := [cut for cut in paper.cuts if move.kind in (None, cut.kind)]:
            return [cut for cut in cuts if not SceneCuts(gmi, {}).repeats_gmi(cut)] or cuts
        if move.side is not None or move.kind in ("triangle", "wedge"):
            kinds = " or ".join(sorted({cut.kind for cut in paper.cuts}))
            if kinds:
                raise NoCutError(f"These rows give a {kinds} here, and no {move.kind}.")
            raise NoCutError(next(iter(paper.reasons.values())).explanation)
    found = strongest_split(scene, SPLIT_SIZE) if move.kind == "split" else best_cut(scene)
    if isinstance(found, Reason):
        raise NoCutError(found.explanation)
    return [found]


def exact_cut(whole: FractionTableau, psi: Vector, origin: Origin) -> Cut:
    """`Σ ψ s ≥ 1` in the model's variables. `psi` has every `s` that moves the rows, even at 0."""
    exact_basis, model = whole.exact_basis, whole.model
    terms: Vector = {}
    rhs = ONE
    for j, value in psi.items():
        add_multiple(terms, value * exact_basis.direction(j), exact_basis.form(j))
        rhs += value * exact_basis.direction(j) * exact_basis.resting(j)
    first_cut = model.column_count + model.row_count - model.cut_count
    premises = [*psi, *origin.rows]
    return Cut.of(
        model,
        {j: fraction(terms[j]) for j in sorted(terms)},
        fraction(rhs),
        origin=origin,
        row_names=tuple(map(whole.name, origin.rows)),
        depth=_depth(terms, ONE),
        proved=all(j - model.column_count in model.proved_cuts for j in premises if j >= first_cut),
        psi={whole.s_name(j): fraction(value) for j, value in psi.items() if value},
    )

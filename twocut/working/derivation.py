"""From a tableau's rows to their cut, in the steps that a book takes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from twocut.arrays import Number, Numbers, to_fraction
from twocut.cut import Cut
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.rationals import fraction, rational
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.lp.slacks import Distance
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut.nodes.exact_cuts import integer_row, integer_unit, psi_of, scene_cut_of
from twocut.notation import small_integers
from twocut.separation.origins import RowOrigin
from twocut.working.writing import (
    Cell,
    Formula,
    Name,
    Part,
    Sentence,
    Table,
    formula,
    in_columns,
    in_slacks,
    inequality,
    linear,
    listed,
    name_in,
    row_equation,
    say,
)

_FURTHEST_SHIFT = 6  # Of a ray, beyond its own length, in the search for what lifting did to it.
_BODIES = {"split": "strip", "triangle": "triangle", "wedge": "wedge"}


class Section(NamedTuple):
    """One step of a derivation. `has_cut` is whether the cut's line is known by then."""

    title: Sentence
    parts: tuple[Part, ...]
    has_cut: bool = False


class BookRow(NamedTuple):
    """`integer + Σ entries[s] × s = value`, where `integer` is an integer at every solution."""

    integer: Formula
    entries: dict[Distance, Fraction]
    value: Fraction
    units: dict[Distance, int | None]  # The least multiple of each `s` that is an integer, if any.

    @classmethod
    def of(cls, tableau: PrintedTableau, variable: int) -> BookRow:
        """Raises `NoCutError` if the variable need not be an integer."""
        whole, own = _exact(tableau), tableau.own(variable)
        value, rays = integer_row(whole, variable)
        found = {tableau.nonbasic[j]: -fraction(ray) for j, ray in rays.items()}
        entries = {s: found[s] for s in tableau.columns if s in found}
        integer = formula(name_in(tableau, own))
        if own == OBJECTIVE_ROW and entries:  # Its fractions may have been cleared.
            times = next(-a / to_fraction(tableau.rays(own)[s]) for s, a in entries.items())
            shift = fraction(value) - times * to_fraction(tableau.value(own))
            integer = linear([(times, name_in(tableau, own))], shift)
        units = {s: integer_unit(whole, s.variable) for s in entries}
        return cls(integer, entries, fraction(value), units)

    def equation(self, tableau: PrintedTableau) -> Formula:
        terms = linear(((a, name_in(tableau, s)) for s, a in self.entries.items()), 1)
        return formula(self.integer, *terms.tokens[1:], "=", self.value)


def derivation(tableau: PrintedTableau, cut: Cut) -> Iterator[Section]:
    """How a cut of this tableau comes about, in the tableau's variables and then the model's."""
    written = in_tableau(tableau, cut)
    if isinstance(cut.origin, RowOrigin):
        yield from _of_row(tableau, cut, written)
    elif (found := scene_cut_of(_exact(tableau), cut)) is not None:
        yield from _of_pair(tableau, cut, *found, written)
    else:
        words = "The cut is {}. Put each basic variable's row in its place, and it reads"
        parts = say(words, inequality(tableau.whole.model, cut)), written
        yield Section(say("The cut"), parts, has_cut=True)
        return
    yield _substitution(tableau, cut)


def in_tableau(tableau: PrintedTableau, cut: Cut) -> Formula:
    """The cut in the tableau's nonbasic variables, as a book scales it."""
    return formula(in_slacks(tableau, terms_of(tableau, cut)), "≥", side_of(tableau, cut))


def side_of(tableau: PrintedTableau, cut: Cut) -> Fraction:
    """The right-hand side with which a book writes the cut in the tableau's variables."""
    if isinstance(cut.origin, RowOrigin):
        return BookRow.of(tableau, cut.origin.rows[0]).value % 1
    return Fraction(1)


def definition(tableau: PrintedTableau, s: Distance) -> Formula:
    """A slack in the model's variables, but for any columns that are slacks themselves."""
    whole = _exact(tableau)
    form = {j: s.sign * a for j, a in whole.exact_basis.form(s.variable).items()}
    terms, constant = {j: fraction(a) for j, a in form.items()}, -s.sign * s.bound
    if whole.equations and (found := whole.equations.in_integers(form, rational(constant))):
        terms = {j: fraction(a / found[2]) for j, a in found[0].items()}
        constant = fraction(found[1] / found[2])
    return in_columns(whole.model, terms, constant)


def _of_row(tableau: PrintedTableau, cut: Cut, written: Formula) -> Iterator[Section]:
    own = tableau.own(cut.origin.rows[0])
    row, name = BookRow.of(tableau, own.variable), name_in(tableau, own)
    words = "{} is an integer at every solution, but here it is {}. Its row reads"
    parts: list[Part] = [say(words, row.integer, row.value)]
    if not tableau.book and row.integer == formula(name):
        parts += [row_equation(tableau, own), say("Bring the variables to the left:")]
    yield Section(say("The row of {}", name), (*parts, row.equation(tableau)))
    alike = all(row.units[s] == 1 and a % 1 <= row.value % 1 for s, a in row.entries.items())
    if cut.kind == "gomory" or alike:
        yield _fractional_parts(tableau, row)
        words = "Keep the fractional parts alone. That is Gomory's cut:"
        why = (
            "At a solution its two sides differ by an integer, and the left one is at least 0, so "
            "it is at least {}. At the LP optimum it is 0, so the cut removes that point."
        )
        parts = [say(words), written, say(why, row.value % 1)]
        if cut.kind != "gomory":
            parts.append(
                say("No fractional part is above {}, so it is the GMI cut too.", row.value % 1)
            )
    else:
        yield _mixed_coefficients(tableau, row)
        why = "At the LP optimum its left side is 0, so it removes that point."
        parts = [say("These coefficients make the GMI cut:"), written, say(why)]
    yield Section(say("The cut"), tuple(parts), has_cut=True)


def _split(value: Fraction) -> tuple[Cell, Cell, Cell]:
    return formula(value), formula(math.floor(value)), formula(value % 1)


def _fractional_parts(tableau: PrintedTableau, row: BookRow) -> Section:
    units = {s: unit or 1 for s, unit in row.units.items()}
    names = {s: linear([(Fraction(unit), name_in(tableau, s))]) for s, unit in units.items()}
    entries = {s: a / units[s] for s, a in row.entries.items()}
    lines: list[tuple[Cell, ...]] = [(names[s], *_split(a)) for s, a in entries.items()]
    lines.append(("value", *_split(row.value)))
    parts: list[Part] = [
        say("Round each number down. What is left is its fractional part, from 0 to below 1."),
        Table(("", "number", "rounded down", "fractional part"), tuple(lines)),
    ]
    if scaled := [names[s] for s, unit in units.items() if unit > 1]:
        words = "The cut needs integer variables, so take {}: these multiples are integers."
        parts.insert(0, say(words, listed(scaled)))
    return Section(
        say("Fractional parts"), (*parts, *_on_negatives([*entries.values(), row.value]))
    )


def _on_negatives(numbers: list[Fraction]) -> list[Sentence]:
    """A remark on the first negative fraction, if there is one."""
    words = "A negative number is rounded away from 0: {}, so its fractional part is {}."
    negative = [a for a in numbers if a < 0 and a % 1][:1]
    return [say(words, formula(a, "=", math.floor(a), "+", a % 1), a % 1) for a in negative]


def _mixed_coefficients(tableau: PrintedTableau, row: BookRow) -> Section:
    f_0, lines = row.value % 1, []
    a, f, f0 = Name("a"), Name("f"), Name("f0")
    times = formula(f0, "÷", "(", 1, "−", f0, ")")
    for s, entry in row.entries.items():
        integer = row.units[s] == 1
        kept, turned = (entry % 1, 1 - entry % 1) if integer else (entry, -entry)
        worked = formula(kept)
        if kept > f_0 if integer else kept < 0:
            worked = formula(turned, "⋅", f_0 / (1 - f_0), "=", turned * f_0 / (1 - f_0))
        part = formula(entry % 1) if integer else "continuous"
        lines.append((formula(name_in(tableau, s)), formula(entry), part, worked))
    parts: list[Part] = [
        say(
            "The fractional part of the value is {}, and {}.",
            formula(f0, "=", f_0),
            formula(times, "=", f_0 / (1 - f_0)),
        )
    ]
    if of_integers := [entry for s, entry in row.entries.items() if row.units[s] == 1]:
        words = "An integer variable gets its entry's fractional part {} if {}, and else {}."
        parts.append(say(words, f, formula(f, "≤", f0), formula("(", 1, "−", f, ")", "⋅", times)))
    if len(of_integers) < len(row.entries):
        words = "A continuous variable gets its entry {} if {}, and else {}."
        parts.append(say(words, a, formula(a, "≥", 0), formula("−", a, "⋅", times)))
    parts.append(Table(("", "entry", "fractional part", "coefficient"), tuple(lines)))
    return Section(say("The coefficients"), (*parts, *_on_negatives([*of_integers, row.value])))


def _of_pair(
    tableau: PrintedTableau, cut: Cut, scene: Scene, made: SceneCut, written: Formula
) -> Iterator[Section]:
    owns = [tableau.own(variable) for variable in cut.origin.rows]
    names = [name_in(tableau, own) for own in owns]
    words = (
        "Both are integers at every solution. They are now at {}. As a nonbasic variable grows by "
        "1, they move along its ray, which has the two rows' entries{}."
    )
    turned = " with the signs turned" * tableau.book
    equations = (row_equation(tableau, own) for own in owns)
    parts: list[Part] = [*equations, say(words, formula(Name("f"), "=", _pair(*scene.f)), turned)]
    yield Section(say("The rows of {}", listed(names)), tuple(parts))
    body, normals = _BODIES.get(cut.kind, "set"), made.body.normals
    inside = "inside it that the bounds allow" if cut.kind == "wedge" else "inside it"
    gauges = [linear(zip(normal, (Name("r1"), Name("r2")), strict=True)) for normal in normals]
    parts = [
        say("This {} holds {}, and there is no integer point {}:", body, Name("f"), inside),
        *(_edge(names, normal.tolist(), 1 + normal @ scene.f) for normal in normals),
        say(
            "A ray {} leaves it after a step of 1 divided by the largest of {}. That largest "
            "number is the ray's gauge.",
            formula("(", Name("r1"), ",", Name("r2"), ")"),
            listed(gauges),
        ),
    ]
    yield Section(say("A {} around the point", body), tuple(parts))
    yield _gauges(tableau, cut, scene, made)
    why = f"A point that breaks it lies inside the {body}, where no solution is."
    if cut.origin.lifted and (made.coefficients != made.unlifted).any():
        why = f"A point that breaks it lies inside the {body}, or a copy moved by whole numbers."
    parts = [say("These coefficients make the cut:"), written, say(why)]
    yield Section(say("The cut"), tuple(parts), has_cut=True)


def _pair(x: Number | int, y: Number | int) -> Formula:
    return formula("(", x, ",", y, ")")


def _edge(names: list[Name], normal: list[Fraction], level: Fraction) -> Formula:
    numbers: list[Fraction] = [*normal, level]
    numbers = [*map(Fraction, small_integers(numbers) or numbers)]
    sign = 1 if next(number for number in numbers if number) > 0 else -1
    left = linear((sign * a, name) for a, name in zip(numbers, names, strict=False))
    return formula(left, "≤" if sign > 0 else "≥", sign * numbers[-1])


def _gauges(tableau: PrintedTableau, cut: Cut, scene: Scene, made: SceneCut) -> Section:
    values = made.coefficients if cut.origin.lifted else made.unlifted
    by_name = {tableau.whole.s_name(j): s for j, s in tableau.nonbasic.items()}
    lifted = bool((values != made.unlifted).any())
    lines = {}
    for name, ray, gauge, value in zip(scene.names, scene.rays, made.unlifted, values, strict=True):
        moved = _translate(made, ray, value) if value != gauge else ""
        cells = formula(name_in(tableau, by_name[name])), _pair(*ray), formula(gauge)
        lines[by_name[name]] = (*cells, *((moved, formula(value)) if lifted else ()))
    headings = "", "ray", "gauge", *(("moved ray", "its gauge") if lifted else ())
    words = say("Each variable's coefficient is the gauge of its ray.")
    if lifted:
        words += say(
            "An integer variable's ray may first be moved by whole numbers, to where its gauge is "
            "least. That is lifting."
        )
    table = Table(headings, tuple(lines[s] for s in tableau.columns if s in lines))
    return Section(say("The coefficients"), (words, table))


def _translate(made: SceneCut, ray: Numbers, value: Number) -> Cell:
    """The translate of a ray that has this gauge, if a short search finds one."""
    steps = sorted(range(-_FURTHEST_SHIFT, _FURTHEST_SHIFT + 1), key=abs)
    near = np.array([x - round(x) for x in ray], object)
    options = near + np.array(list(itertools.product(steps, steps)), object)
    fits = np.flatnonzero(made.body.gauge(options) == value)
    return _pair(*options[fits[0]]) if len(fits) else "far off"


def _substitution(tableau: PrintedTableau, cut: Cut) -> Section:
    terms, side = terms_of(tableau, cut), side_of(tableau, cut)
    names = {s: name_in(tableau, s) for s in tableau.columns if terms.get(s)}
    meanings = {s: definition(tableau, s) for s in names}
    meanings = {s: meaning for s, meaning in meanings.items() if meaning != formula(names[s])}
    parts: list[Part] = [say("In whole numbers, it is")]
    if meanings:
        put_in = linear((terms[s], meanings.get(s, name)) for s, name in names.items())
        known = listed([formula(names[s], "=", meaning) for s, meaning in meanings.items()])
        parts = [say("Put in {}:", known), formula(put_in, "≥", side), say("That simplifies to")]
    parts.append(inequality(tableau.whole.model, cut))
    return Section(say("In the model's variables"), tuple(parts), has_cut=True)


def terms_of(tableau: PrintedTableau, cut: Cut) -> dict[Distance, Fraction]:
    """The coefficients that go with `side_of`."""
    psi, side = psi_of(_exact(tableau), cut) or {}, side_of(tableau, cut)
    return {tableau.nonbasic[j]: fraction(value) * side for j, value in psi.items()}


def _exact(tableau: PrintedTableau) -> FractionTableau:
    assert isinstance(tableau.whole, FractionTableau)
    return tableau.whole

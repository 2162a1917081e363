"""The variables of typed text: which names mean the same one, and the bounds that each is given."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.linear import LinearSum
from twocut.formats.lp.builder import Builder
from twocut.formats.text.names import numbered, spoken
from twocut.formats.text.numbers import add
from twocut.formats.text.source import quoted
from twocut.formats.typed.words import Domain

EVERY = "all variables"  # The name that `all` gets. No variable has it.
_INDEXED = re.compile(r"(.+?)_?[\[(]?((?:[ijkn][,_]?){1,3})[\])]?")


class Variables:
    """The columns of a draft by their typed names. `x1`, `x_1` and `x₁` are one."""

    def __init__(self, draft: Builder) -> None:
        self.draft = draft
        self._spelt: dict[str, str] = {}  # The name that is kept, for each way to speak one.
        self._families: dict[str, list[str]] = {}  # The numbered variables in sums, by their stem.
        self._uses: Counter[str] = Counter()
        self._on_right: dict[str, tuple[int, bool]] = {}  # See `on_right`.
        # Bounds among the rows. They hold whatever a section Bounds or the word `free` says.
        self._lower: dict[int, Number] = {}
        self._upper: dict[int, Number] = {}
        self._in_set: set[int] = set()  # Said to lie in Z or R.
        self._never_positive: set[int] = set()  # By a row of their own.
        self._has_signs = False  # Whether the text says of some variable that it is >= 0.

    def meet(self, sums: Iterable[LinearSum[str]]) -> None:
        """Learn the names in the objective and in rows of several variables. Call it first."""
        for name in (name for total in sums for name in total.terms):
            self._uses[key := spoken(name)] += 1
            if key not in self._spelt and (parts := numbered(key)):
                self._families.setdefault(parts[0], []).append(key)
            if key not in self._spelt or (name.isascii() and not self._spelt[key].isascii()):
                self._spelt[key] = name

    def is_known(self, name: str) -> bool:
        return spoken(name) in self._spelt

    def column(self, name: str) -> int:
        kept = self._spelt.setdefault(spoken(name), name)
        if kept != name:
            self.draft.note("{} was read as {}.", name, kept)
        return self.draft.column(kept)

    def in_columns(self, total: LinearSum[str]) -> LinearSum[int]:
        terms: dict[int, Number] = {}
        for name, value in total.terms.items():
            column = self.column(name)
            terms[column] = add(terms.get(column, 0.0), value)
        return LinearSum(terms, total.constant)

    def _family(self, name: str) -> tuple[list[str], str]:
        """The variables that `x` or `xj` stands for, if any, and the letters of its index."""
        if self.is_known(name):
            return [], ""
        if name == EVERY:
            return list(self._spelt), ""
        key = spoken(name)
        if key in self._families or not (found := _INDEXED.fullmatch(key[:100])):
            return self._families.get(key, []), ""
        return self._families.get(found[1], []), re.sub("[,_]", "", found[2])

    def is_family(self, name: str) -> bool:
        return bool(self._family(name)[0])

    def named(self, name: str, index: dict[str, set[int]]) -> list[int]:
        """The columns that a name in a bound or declaration stands for, under an index."""
        members, letters = self._family(name)
        if not members:
            self._uses[spoken(name)] += 1
            return [self.column(name)]
        if index and not index.keys() & set(letters):
            raise InputError(f"{quoted(name)} has no index {quoted(min(index))}.")
        chosen = [self._spelt[key] for key in members if _is_under(key, letters, index)]
        if not chosen:
            raise InputError(f"No variable {quoted(name)} has one of these indices.")
        return list(map(self.column, chosen))

    def are_siblings(self, columns: Sequence[int]) -> bool:
        """Whether the columns are numbered with one stem, as x1 and x2 are."""
        names = list(self.draft.column_of)
        return len({(numbered(spoken(names[j])) or [j])[0] for j in columns}) == 1

    def bound(
        self, columns: Iterable[int], lower: Number | None, upper: Number | None, replace: bool
    ) -> None:
        """Tighten the columns' bounds, or `replace` them as a section Bounds does."""
        self._has_signs |= lower == 0 and upper is None and not replace
        if lower is not None and upper is not None and lower > upper and not replace:
            raise InputError("The lower side of this two-sided bound is above its upper side.")
        for column in columns:
            if replace:
                self.draft.set_bounds(column, lower, upper)
            if not replace and lower is not None:
                self._lower[column] = max(lower, self._lower.get(column, lower))
            if not replace and upper is not None:
                self._upper[column] = min(upper, self._upper.get(column, upper))

    def restrict(self, columns: Sequence[int], domain: Domain) -> None:
        if domain.size not in (None, len(columns)):
            raise InputError(
                f"This set is for {domain.size} variables, but {len(columns)} are named."
            )
        self.bound(columns, domain.lower, domain.upper, replace=False)
        self._in_set.update(columns if domain.is_set and domain.kind != "binary" else ())
        for column in columns if domain.kind in ("integer", "binary", "free") else ():
            self.draft.declare(domain.kind, column)

    def row_of_one(self, column: int, lower: Number | None, upper: Number | None) -> None:
        """Take notice of a row such as `x <= 0`, which may be meant as the variable's sign."""
        if lower is None and upper is not None and upper <= 0:
            self._never_positive.add(column)

    def on_right(self, name: str, like_unit: bool) -> None:
        """Take notice of a name on a right-hand side, where `40 hours` and `b1` are no terms."""
        self._on_right.setdefault(spoken(name), (self.draft.line, like_unit))
        self._uses[spoken(name)] -= 1

    def finish(self) -> None:
        """Refuse a unit that passed for a variable, and settle the signs that were left open."""
        draft = self.draft
        for key, (line, like_unit) in self._on_right.items():
            if self._uses[key] > 0 or [draft.column(self._spelt[key])] in map(list, draft.rows):
                continue
            if like_unit:
                raise draft.source.refusal(
                    line,
                    f"{quoted(key)} stands only on a right-hand side. Write a constant as a "
                    "number, a unit after a #, and a variable on the left.",
                )
            draft.note("{} stands only on a right-hand side. It was read as a variable.", key)
        for name, column in draft.column_of.items():
            if (lower := self._lower.get(column)) is not None:
                if lower == 0 and draft.lower.get(column) == -math.inf:
                    draft.note("{} is both free and >= 0, so it cannot be negative.", name)
                draft.lower[column] = max(lower, draft.lower.get(column, lower))
            if (upper := self._upper.get(column)) is not None:
                draft.upper[column] = min(upper, draft.upper.get(column, upper))
                if upper <= 0:
                    draft.lower.setdefault(column, -math.inf)
            if column in draft.lower or column in draft.binary:
                continue
            if column in self._never_positive and self._has_signs:
                draft.lower[column] = -math.inf
                if not _row_to_bound(draft, column):
                    draft.note("{} has no lower bound, since a row keeps it at 0 or below.", name)
            elif column in self._in_set:
                draft.lower[column] = -math.inf
                draft.note("{} may be negative, since the text gives its set and no sign.", name)
            elif self._has_signs or column in self._never_positive:
                draft.note(
                    "{} cannot be negative: a variable with no sign given is >= 0. "
                    "If it may be, write 'free' after its name.",
                    name,
                )


def _row_to_bound(draft: Builder, column: int) -> bool:
    """Replace any row `x <= 0` by a bound, as the variable's sign. Whether there was one."""
    for row, entries in enumerate(draft.rows):
        if entries == {column: 1} and draft.row_upper[row] == 0 and not draft.row_names[row]:
            draft.upper[column] = min(0.0, draft.upper.get(column, 0.0))
            for rows in (draft.rows, draft.row_names, draft.row_lower, draft.row_upper):
                del rows[row]
            return True
    return False


def _is_under(name: str, letters: str, index: dict[str, set[int]]) -> bool:
    """Whether `x12` is one of the `xij` that the index allows."""
    numbers = re.findall("[0-9]+", (numbered(name) or ("", ""))[1])
    if len(numbers) < len(letters):
        numbers = list("".join(numbers))
    if index and len(numbers) != len(letters):
        raise InputError(f"The indices of {quoted(name)} are unclear. Name each variable.")
    pairs = zip(letters, map(int, numbers), strict=False)
    return all(number in index[letter] for letter, number in pairs if letter in index)

"""Likely slips in a finished model. LP text declares no variables, so a slip makes a new one."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice

from twocut.formats.authors import Author
from twocut.formats.lp.builder import Builder
from twocut.formats.text.names import spoken, suggestion
from twocut.formats.text.source import quoted

# Looking for a misspelling compares pairs of names, so it is bounded.
_MOST_DOUBTED, _MOST_COMPARED, _COMPARED_LETTERS = 20, 2000, 100
_MOST_TYPED = 30  # Past this many variables, a program is likelier to have written the text.
_KEYWORDS = ("Binary", "General", "Bounds", "Integer")
# Taken for variables, these would make the names after them integer.
_FOREIGN_HEADINGS = ("free", "unrestricted", "continuous", "real", "all", "sec", "sin")
_EXPONENT = re.compile(r"[0-9.]++([eE](?:[0-9]++|(?=[+-])))")


def check_names(draft: Builder, numbers: Collection[str], text: str) -> None:
    """Refuse a name that cannot be meant as a variable, and note the doubtful ones."""
    uses = Counter(chain(draft.cost, *draft.rows))
    declared = {*draft.lower, *draft.upper, *draft.integer, *draft.binary}
    by_hand = draft.author in (None, Author.PULP)  # PuLP's header could be anyone's comment.
    names, seen = list(draft.column_of), dict[str, str]()
    for count, column in enumerate(j for j in range(len(names)) if j not in uses):
        if by_hand and count < _MOST_DOUBTED:
            _refuse_misspelling(draft, names, column, uses)
        draft.note("The variable {} is in no row and not in the objective.", names[column])
    for column, name in enumerate(names):
        if seen.setdefault(key := spoken(name).casefold(), name) != name:
            draft.note("{} and {} look alike, but they are two variables.", seen[key], name)
        elif by_hand and len(names) <= _MOST_TYPED and uses[column] and column not in declared:
            _check_lone(draft, name, uses[column] == 1)
    for number in hidden_variables(numbers, draft.column_of, text):
        draft.note("{} was read as a number with an exponent, not as a term.", number)
    for row, lower in zip(draft.rows, draft.row_lower, strict=True) if by_hand else ():
        if list(row.values()) == [1] and -1e20 < lower < 0 and min(row) not in draft.lower:
            draft.note(
                "{} cannot be negative: a row with a name leaves its lower bound at 0.",
                names[min(row)],
            )


def _check_lone(draft: Builder, name: str, is_lone: bool) -> None:
    """Refuse `My` beside `y`, and note `xy` beside `x` and `y`, and a name that occurs once."""
    known = draft.column_of
    splits = [(name[:at].rstrip("./"), name[at:]) for at in range(1, min(len(name), 5))]
    for factor, variable in (split for split in splits if split[0] and split[1] in known):
        if is_lone and (factor == "M" or (factor[-1].isdigit() and variable[-1].isdigit())):
            raise draft.source.refusal(
                draft.first_line[known[name]],
                f"{quoted(name)} looks like {factor} times {variable}. A coefficient must be a "
                "number, and a product of variables is nonlinear.",
            )
        if factor in known:
            draft.note("{} was read as one variable, not as a product or quotient.", name)
            return
    if is_lone:
        draft.note("{} occurs only once. If it is misspelt, it has become a new variable.", name)


def _refuse_misspelling(draft: Builder, names: list[str], column: int, used: Iterable[int]) -> None:
    """Refuse a name in no sum that looks like a keyword, or like a variable that lacks its place.

    One that is only under General is refused anyway: tools give an unused integer its bounds.
    """
    name, bounded = names[column], draft.lower.keys() | draft.upper.keys()
    for section in (s for s in (bounded, draft.integer | draft.binary) if column in s):
        others = list(islice((names[j] for j in used if j not in section), _MOST_COMPARED))
        # x7 beside x1 is a sibling, and x_a beside x_b probably is.
        family, *families = (re.sub("[0-9]+", "0", x[:_COMPARED_LETTERS]) for x in (name, *others))
        hint = suggestion(name, [*_KEYWORDS, *others], 0.85 if set(name) & set("_[(#") else 0.66)
        only_general = column not in bounded and column not in draft.binary
        if family not in families and (hint or only_general or name.lower() in _FOREIGN_HEADINGS):
            raise draft.source.refusal(
                draft.first_line[column],
                f"Unknown column {quoted(name)}: it is not defined by any row or the objective."
                + hint,
            )


def hidden_variables(
    numbers: Iterable[str], variables: Collection[str], text: str
) -> Iterator[str]:
    """Numbers such as `3e1` where `e1` is a variable, and the `6e+7` of `6e+7f` where `e` is."""
    for number in numbers:
        name = match[1] if (match := _EXPONENT.match(number)) else ""
        if name in variables and (name[1:] or re.search(rf"{re.escape(number)}[^\W\d]", text)):
            yield number

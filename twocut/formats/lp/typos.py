"""Tests for likely typos in LP text, which declares no variables, so that a slip makes one.

These are refused rather than guessed at:

- Two terms with no sign between them, since the lost sign may be a minus; LaTeX commands, which
  would start a comment; `x1 + … + x5`; `x = 0/1`; `abs(x)`; rows that start with `1.` or `(a)`.
- `x <= 1` or `xj integer` where the sums hold only `x1`, `x2`, …; `x,y` as one name;
  `0 <= x, y <= 1`, which may be two bounds or four; `y binary` under General.
- A unit, remark or price on the right, as in `<= 40 hours`.
- A name only in Bounds, General or Binary that looks misspelt or like a keyword, or is only in
  General without a numbered sibling.

These get a note: `xy` or `x/y` as one variable, a name only on right-hand sides, and `3e1` where
`e1` is a variable.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator

from twocut.errors import InputError
from twocut.formats.draft import unsupported
from twocut.formats.text.names import suggestion
from twocut.formats.text.source import Source, quoted

_FUNCTION = re.compile(
    r"(?:abs|sqrt|exp|log|ln|sin|cos|min|max|sum)\((.+)\)|\|(.+)\|", re.IGNORECASE
)
_PRICE = re.compile(r"^[$€£%][0-9.]*+")
_PRICE_ALONE = re.compile(r"[$€£][0-9][0-9.,]*+")
_BACKSLASH_IN_LETTER = re.compile(r"^[^\\\n]*+(?<=[^\x00-\x7f])\\", re.MULTILINE)
_EXPONENT = re.compile(r"[0-9.]++([eE][0-9]++)")
_SIGNED_EXPONENT = re.compile(r"(?<![\w.])[0-9.]++([eE])[+-][0-9]++(?=[^\W\d])")
# A command of the second kind can begin a true comment, so it counts only after other text.
_LATEX = re.compile(
    r"\\(?:(?:[td]?frac|text|mbox|mathbb|mathrm)\{|sum_|q?quad\b)"
    r"|(?P<ordinary_word>\\(?:[,;]|(?:[lg]eq?|[lg]eqslant|in|cdot|times|[lc]?dots|left)(?![a-z])))"
)
# `x1` or `x_{1,2}`, and `xj`, `x_{i,j}` or `Σx`. The group is the stem, `x`.
_NUMBERED = re.compile(r"(.+?)_?[{(\[]?[0-9][0-9,_]*+[})\]]?")
_INDEXED = re.compile(r"(?:Σ|sum\()?(.+?)(?:_?[{(\[]?[ijk](?:,?[ijk])?[})\]]?)?\)?")
# What pasted LaTeX leaves in a name: braces, the `_` of a subscript, and `&` or `$`.
_MARKUP = re.compile(r"[{}]|(?<=[^\W\d])_(?=[{0-9])|^&|[&$]$")
_OPERATOR = re.compile("[./]")
_KEYWORDS = ("Binary", "General", "Bounds", "Integer")
# Taken for variables, these would make the names after them integer.
_FOREIGN_HEADINGS = ("free", "unrestricted", "continuous", "real", "all", "sec", "sin")
_COMPARED_LETTERS = 100
_LONGEST_PRODUCT = 4


def is_price(name: str) -> bool:
    """Whether the name is an amount of money, such as `$500`."""
    return bool(_PRICE_ALONE.fullmatch(name))


def refuse_false_backslash(source: Source) -> None:
    """Refuse a backslash that may be half of a Shift-JIS, GBK or Big5 letter, not a comment."""
    if source.notes and (found := _BACKSLASH_IN_LETTER.search(source.text)):
        raise source.refusal(
            source.text.count("\n", 0, found.end()) + 1,
            "The backslash could start a comment, or be half of a Chinese or Japanese letter.",
        )


def refuse_latex(source: Source, comments: Iterable[re.Match[str]]) -> None:
    """Refuse a comment that is a LaTeX command, since the rest of its line would be lost."""
    for comment in comments:
        text, start = comment.string, comment.start()
        if not (command := _LATEX.match(text, start)):
            continue
        if not command["ordinary_word"] or text[text.rfind("\n", 0, start) + 1 : start].strip():
            raise source.refusal(
                text.count("\n", 0, start) + 1,
                f"{quoted(command[0].rstrip('{_'))} looks like LaTeX, but a backslash starts a "
                "comment here. Write plain text, or put a space after the backslash of a comment.",
            )


def vector_names(names: Iterable[str], variables: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Names such as `x` or `xj` where `x1` is a variable, each paired with such a variable."""
    stems: dict[str, str] = {}
    for match in filter(None, (_NUMBERED.fullmatch(x[:_COMPARED_LETTERS]) for x in variables)):
        stems.setdefault(match[1], match[0])
    for name in names:
        indexed = _INDEXED.fullmatch(name[:_COMPARED_LETTERS])
        if example := stems.get(name) or stems.get(indexed[1] if indexed else ""):
            yield name, example


def refuse_misspelling(name: str, candidates: list[str], only_general: bool) -> None:
    """Refuse `name`, which is in no row, if it looks like a keyword or one of `candidates`.

    The candidates are in rows, but not in the section where `name` stands. With `only_general` it
    is refused anyway: tools list an unused binary without its bounds, but not a general integer.
    """

    def family(text: str) -> str:
        return re.sub("[0-9]+", "0", text[:_COMPARED_LETTERS])

    # x7 beside x1 is a sibling, and x_a beside x_b probably is.
    if family(name) in map(family, candidates):
        return
    likeness = 0.85 if set(name) & set("_[(#") else 0.66
    hint = suggestion(name, [*_KEYWORDS, *candidates], likeness)
    if hint or only_general or name.lower() in _FOREIGN_HEADINGS:
        raise InputError(
            f"Unknown column {quoted(name)}: it is not defined by any row or the objective.{hint}"
        )


def refuse_function(name: str, variables: Collection[str]) -> None:
    """Refuse a name such as `abs(x)` where x is a variable. Elsewhere it is a legal name."""
    match = _FUNCTION.fullmatch(name)
    inside = (match[1] or match[2]).split(",") if match else []
    ends_bars = name[-1] == "|" and name[:-1] in variables  # As in |x - y|.
    if ends_bars or (inside and all(part.strip() in variables for part in inside)):
        raise unsupported(f"Nonlinear terms such as {quoted(name)}")


def look_alikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ only in case, subscripts, markup, or punctuation or a price at an end."""
    seen: dict[str, str] = {}
    for name in names:
        if len(name) <= _COMPARED_LETTERS:
            key = unicodedata.normalize("NFKC", name).casefold().strip('.?"•◦▪√')
            key = _MARKUP.sub("", key)
            if seen.setdefault(key := _PRICE.sub("", key), name) != name:
                yield seen[key], name


def products(variables: Collection[str]) -> Iterator[str]:
    """Names such as `xy`, `x.y` and `x/y` in a model that has the variables `x` and `y`."""
    for name in variables:
        places = range(1, len(name)) if len(name) <= _LONGEST_PRODUCT else ()
        splits = [_OPERATOR.split(name, 1), *([name[:at], name[at:]] for at in places)]
        if any(len(pair) == 2 and all(part in variables for part in pair) for pair in splits):
            yield name


def hidden_variables(
    numbers: Collection[str], variables: Collection[str], source: str
) -> Iterator[str]:
    """Numbers such as `3e1` where `e1` is a variable, and the `6e+7` of `6e+7f` where `e` is."""
    for text in numbers:
        if (match := _EXPONENT.fullmatch(text)) and match[1] in variables:
            yield text
    if "e" in variables or "E" in variables:
        found = _SIGNED_EXPONENT.finditer(source)
        yield from (match[0] for match in found if match[1] in variables and match[0] in numbers)


def comma_lists(variables: Collection[str]) -> Iterator[str]:
    """Names such as `x,z` in a model that has the variable `x`."""
    return (name for name in variables if "," in name and name.split(",")[0] in variables)


def refuse_shorthand(name: str, variables: Collection[str]) -> None:
    """Refuse a name that stands for several variables, as `x,y` and an ellipsis do."""
    if "…" in name or "⋯" in name or "∑" in name:
        raise InputError(f"{quoted(name)} leaves out terms or names. Write out every one.")
    if "," in name and all(part in variables for part in name.split(",")):
        raise InputError(
            f"{quoted(name)} could be one name or a list of variables. "
            "Put a space after each comma, or rename it."
        )

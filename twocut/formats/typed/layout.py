"""How typed text falls into statements: one to a line, with its heading and labels taken off."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from twocut.errors import InputError
from twocut.formats.text.source import quoted
from twocut.formats.typed.spelling import Spelling
from twocut.formats.typed.words import INDEX, KIND, SUCH_THAT

_RELATION = re.compile(r"[<>=∈]")
# A statement goes on if it ends with an operator, or if the next line starts with one.
_OPEN_END = re.compile(r"[-+*/=<>(∈]")
_GOES_ON = re.compile(rf"[<>=/∈]|{INDEX}", re.IGNORECASE)
_SUCH_THAT = re.compile(rf"{SUCH_THAT}[ \t]*+[:,]?|(?:and|with|where)\b[:,]?", re.IGNORECASE)
_HEADING = re.compile(rf"end|bounds?|(?:{KIND})(?: variables)?", re.IGNORECASE)
_NAME_FIRST = re.compile(
    rf"([^\s<>=:]++(?: ++[^\s<>=:+]++){{0,5}}) *+:(?!\s*+(?:{KIND})s?\b[^<>=]*+$)", re.IGNORECASE
)
_MARK = r"(?:[0-9]++[a-z]?(?:\.[0-9]++)*+|[^\W\d][\w'.]*+(?:(?: |-(?=\w{3}))[\w'.]++)*+)"
_MARK_FIRST = re.compile(
    rf"(?:\(({_MARK})\)|\[({_MARK})\]|(\w++)\)|([0-9]++|[a-h]|[ivx]++)\.(?=\s))"
    r"(?![ \t]*+[*/<>=])"
)
_MARK_LAST = re.compile(
    rf"(?:(?<=[\w)\]}}+\ue000])|(?<=[\w+}}][,.]))"
    r"(?:(?:[ \t]*+(?P<leader>[-._]{2,}+>?|->|(?:\. ){2,}+|-(?= ?\())"
    rf"[ \t]*+|[ \t]++)(?:\((?P<mark>{_MARK}(?:[,:] [^()<>=\n]++)?)\)|\[(?P<boxed>{_MARK})\])"
    rf"|[ \t]*+(?:-{{3,}}+>?|(?<= )--(?= [^\W\d]{{3}})"
    rf"|(?<=[0-9 ])\.{{4,}}+|:)[ \t]*+(?P<bare>{_MARK}))$"
)
_NUMBER_NEXT = re.compile(r"\s*+[0-9.:]")
_TERM_LIKE_A_MARK = re.compile(r"[+-]\s*+(?:\([0-9.]++\)|[0-9]++\.\s)\s*+[^\W\d]")
_DECLARES = re.compile(rf"\b(?:{KIND})$|^(?:for )?all\b", re.IGNORECASE)


@dataclass
class Statement:
    """A stretch of the plain text. A label before a colon is its `name`, any other a `remark`."""

    start: int
    end: int
    name: str | None = None
    remark: str | None = None


def statements(text: str, start: int = 0) -> Iterator[Statement]:
    """The lines of `text` from `start`, parted at semicolons, and joined where one goes on."""
    current, related = None, False
    for piece in re.compile(r"[^\s;](?:[^\n;]*[^\s;])?").finditer(text, start):
        if current is not None:
            last, parted = text[current.end - 1], ";" in text[current.end : piece.start()]
            open_end = _OPEN_END.match(last) and not (
                last == "+" and "∈" in text[current.start : current.end][-20:]
            )
            wrapped = not related and (last == "," or (piece[0][0] in "+-" and last != ":"))
            is_heading = _SUCH_THAT.fullmatch(text, current.start, current.end)
            parted = parted or bool(_HEADING.fullmatch(piece[0]))
            goes_on = _GOES_ON.match(piece[0])
            if not is_heading and (goes_on or (not parted and (open_end or wrapped))):
                current.end, related = piece.end(), related or bool(_RELATION.search(piece[0]))
                continue
            yield current
        current, related = Statement(*piece.span()), bool(_RELATION.search(piece[0]))
    if current is not None:
        yield current


def labelled(
    spelling: Spelling, found: list[Statement], *, numbered: bool = False
) -> Iterator[Statement]:
    """The statements without `s.t.`, labels and a closing full stop. Empty ones are left out.

    With `numbered`, the objective above them has a number, so they have theirs.
    """
    text, carried, first = spelling.text, None, True
    for statement in found:
        opening = _SUCH_THAT.match(text, statement.start, statement.end)
        # Further down, `st:` names a row.
        if opening and (first or opening[0][-1] != ":" or opening.end() == statement.end):
            _move_start(text, statement, opening.end())
        first = False
    marks = [_MARK_FIRST.match(text, statement.start, statement.end) for statement in found]
    numbers = [
        tuple(map(int, re.findall("[0-9]{1,9}", mark[0]))) for mark in marks if mark is not None
    ]
    numbers = [number for number in numbers if number]
    in_order = len(numbers) > 1 and all(
        b[-1] == a[-1] + 1 or (len(a) > 1 and a[:-1] == b[:-1] and a < b)
        for a, b in pairwise(numbers)
    )
    dotted = [mark for mark in marks if mark and mark[4] and mark[4].isdigit()]
    numbered = numbered or in_order or any(_NUMBER_NEXT.match(text, one.end()) for one in dotted)
    for statement, mark in zip(found, marks, strict=True):
        spelling.at = statement.start
        if mark and _is_label(mark, text[mark.end() : statement.end], numbered, len(dotted) > 1):
            statement.remark = mark[mark.lastindex or 0]
            _move_start(text, statement, mark.end() + text.startswith(":", mark.end()))
            if opening := _SUCH_THAT.match(text, statement.start, statement.end):
                _move_start(text, statement, opening.end())
        if name := _NAME_FIRST.match(text, statement.start, statement.end):
            statement.name = name[1]
            _move_start(text, statement, name.end())
        _take_last_label(text, statement)
        if statement.start < statement.end:
            statement.name, carried = statement.name or carried, None
            yield statement
        elif statement.name and _HEADING.fullmatch(statement.name):
            yield Statement(spelling.at, spelling.at + len(statement.name))
        else:
            carried = statement.name if " " not in (statement.name or "") else None


def _move_start(text: str, statement: Statement, start: int) -> None:
    statement.start = statement.end - len(text[start : statement.end].lstrip())


def _is_label(mark: re.Match[str], rest: str, numbered: bool, several_dotted: bool) -> bool:
    """Whether `(2)` or `2.` before `rest` numbers the row. It could also be a coefficient.

    `numbered`: the rows surely have numbers. `several_dotted`: several of them start as `2.` does.
    """
    if not mark[mark.lastindex or 0][0].isdigit() or mark[3] or _NUMBER_NEXT.match(rest):
        return True
    if _TERM_LIKE_A_MARK.search(rest):  # The other terms are written so too.
        return False
    if numbered or (mark[4] and not several_dotted):
        return numbered
    raise InputError(
        f"{quoted(mark[0])} could name the row or be part of it. "
        "Put a colon after a name, or leave out the "
        f"{'point' if mark[4] else 'parentheses'} of a coefficient."
    )


def _take_last_label(text: str, statement: Statement) -> None:
    """Take off `(1)`, `---- (1)`, `(wood)` or `: Wood`, and the punctuation around it."""

    def trim(end: int) -> None:
        kept = text[statement.start : end].rstrip(" \t\n,")
        statement.end = statement.start + len(
            kept.removesuffix(".").rstrip() if kept[-2:] != ".." else kept
        )

    trim(statement.end)
    start = max(statement.start, statement.end - 200)
    while mark := _MARK_LAST.search(text, start, statement.end):
        label = mark["mark"] or mark["boxed"] or mark["bare"]
        if _DECLARES.search(label) or text[: mark.start()][-2:] in (" +", " -"):
            return
        if mark["leader"] == "-":
            raise InputError(
                f"{quoted(f'({label})')} could name the row or be subtracted. "
                "Leave out the dash before a name, or the parentheses around a number."
            )
        statement.remark = label
        trim(mark.start())

"""What the CPLEX and the lp_solve dialect share: sums, relations, labels and lists of names."""

import re
from abc import ABC, abstractmethod

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.authors import Author
from twocut.formats.draft import MOVED_NOTE, NONLINEAR, unsupported
from twocut.formats.linear import LinearSum, Relation
from twocut.formats.lp.builder import GLPK_CLASH, Builder
from twocut.formats.lp.doubts import check_names
from twocut.formats.lp.odd_names import find_odd_names
from twocut.formats.lp.tokens import PLAIN_TERM, Tokens, scan
from twocut.formats.text.names import spoken
from twocut.formats.text.numbers import add, read_number
from twocut.formats.text.source import LineError, Source, quoted

_MOST_LABEL_TOKENS = 12
_NUMBER_WORDS = ("inf", "infinity", "nan")
# The format allows these in a name, but from a person they are notation.
_NOTATION = re.compile(
    r"^[^\w~]|^[¼-¾⅐-⅞Σ]|[|{}]|\.\.|[^\w\x00-\x7f\u0300-\u036f]|/[0-9.]++$|^[^(\[]*,[^\W\d]"
    r"|^(?i:abs|sqrt|exp|log|ln|sin|cos|min|max|sum)\("
)


class NotInFormat(LineError):
    """A refusal of something that a solver would not write, and that a person may have typed."""


class LooksTyped(NotInFormat):
    """A refusal that only hands the text on: its words would not help whoever typed it."""


class LpReader(ABC):
    """Reads an LP file into a draft. A subclass supplies the statements of its dialect."""

    def __init__(self, source: Source, text: str, may_be_typed: bool, needs_end: bool) -> None:
        """With `may_be_typed`, what is legal but more likely a person's notation is refused."""
        self.text, self.draft, self.needs_end = text, Builder(source), needs_end
        self.odd_names = find_odd_names(text, self.draft)
        self.may_be_typed = may_be_typed and self.draft.author is None
        self.tokens = Tokens(scan(text, self.odd_names))
        self.numbers: dict[str, Number] = {}
        self.mentions = 0  # Of variables in sums.

    @abstractmethod
    def statements(self) -> None:
        """Read every statement into the draft."""

    @abstractmethod
    def at_boundary(self) -> bool:
        """Whether the next token starts a new section or a named row."""

    def read(self) -> Builder:
        """The draft of the whole text. A refusal is placed on the token that was taken last."""
        try:
            self.statements()
            names = self.draft.column_of if self.may_be_typed and not self.text.isascii() else ()
            if len(set(map(spoken, names))) < len(names):
                raise LooksTyped("One name is spelt in two ways, as x1 and x₁ are.")
        except InputError as error:
            # Typed text knows neither such names nor these programs' conventions.
            if self.odd_names or self.draft.author in (Author.GLPK, Author.OR_TOOLS):
                error = InputError(error) if isinstance(error, NotInFormat) else error
            elif isinstance(error, NotInFormat) and self.may_be_typed and not self.draft.rows:
                error = LooksTyped(error)
            token = self.tokens.last
            raise self.draft.source.refusal(token.line, error, token.column) from None
        check_names(self.draft, self.numbers, self.text)
        self.draft.finish()
        return self.draft

    def column(self, name: str) -> int:
        self.draft.line = self.tokens.last.line
        if (known := self.draft.column_of.get(name)) is not None:
            return known
        if self.may_be_typed and _NOTATION.search(name):
            raise LooksTyped(f"{quoted(name)} does not look like the name of a variable.")
        return self.draft.column(name)

    def label(self) -> str | None:
        """The name before a colon. It may hold digits and hyphens, as in `2-a:`."""
        tokens, text = self.tokens, ""
        first = tokens.next
        for count in range(_MOST_LABEL_TOKENS):
            token = tokens.peek(count)
            if token.kind == ":" and text:
                for _ in range(count + 1):
                    tokens.take()
                return text
            touches = (token.line, token.column) == (first.line, first.column + len(text))
            if not touches or token.kind in ("relation", "end", ";", ":"):
                break
            text += token.text
        return None

    def listed_columns(self) -> list[int]:
        """The variables that the next token names: `x,y` is two if x and y are variables."""
        if self.tokens.next.kind != "name":
            raise self.unexpected("the name of a variable")
        known, text = self.draft.column_of, self.tokens.take().text
        parts = text.split(",")
        is_list = text not in known and all(part in known for part in parts)
        return list(map(self.column, parts if is_list else [text]))

    def relation(self, by_line: bool) -> Relation[int]:
        """`a ≤ b`, `a = b` or `l ≤ a ≤ u`. With `by_line`, the last side ends with its line."""
        tokens, signs = self.tokens, []
        # HiGHS and SCIP write nothing on the left of a row without entries.
        empty = tokens.last.kind == ":" and tokens.next.kind == "relation" and by_line
        sums = [LinearSum[int]() if empty else self.sum()]
        while tokens.next.kind == "relation":
            signs.append(tokens.take().text)
            if "=" not in signs[-1]:
                self.draft.note("< and > were read as <= and >=.")
            sums.append(self.sum(by_line))
        if not signs:
            raise self.unexpected("<=, >= or =")
        if self.may_be_typed and by_line and sums[0].terms and sums[-1].terms:
            raise LooksTyped("In an LP file, only a number may stand on the right of a row.")
        if len(sums) == 2 and sums[0].terms and (sums[1].terms or sums[0].constant):
            self.draft.note(MOVED_NOTE)
        return Relation.of(sums, signs)

    def sum(self, by_line: bool = False) -> LinearSum[int]:
        """The next sum of terms. With `by_line`, it ends with its line."""
        tokens, total, mentions = self.tokens, LinearSum[int](), self.mentions
        if tokens.next.kind != "sign" and tokens.peek().kind == ":":
            raise self.unexpected("a number or a variable")
        while True:
            sign, count = 1.0, 0
            while tokens.next.kind == "sign" and (count := count + 1) <= 2:
                sign = -sign if tokens.take().text == "-" else sign
            if tokens.next.kind == "terms":
                for own, number, name in PLAIN_TERM.findall(tokens.take().text):
                    value = self._number(number) if number else 1.0
                    self._add(
                        total, name, -value if own == "-" or (not own and sign < 0) else value
                    )
            else:
                self._term(total, sign, by_line)
            if tokens.next.kind != "sign" or (by_line and tokens.on_new_line):
                break
            if self.may_be_typed and by_line and not total.terms:  # As in `<= 23 -- 1`.
                raise self.unexpected("the end of the row")
        if tokens.next.kind in ("number", "name", "(") and not self._stops(by_line):
            raise NotInFormat(f"A sign (+ or -) is missing before {quoted(tokens.take().text)}.")
        if self.draft.author is Author.GLPK and self.mentions - mentions > len(total.terms):
            raise InputError(GLPK_CLASH)
        return total

    def _term(self, total: LinearSum[int], value: Number, by_line: bool) -> None:
        tokens = self.tokens
        if tokens.next.kind not in ("number", "name") or (
            tokens.on_new_line and self.at_boundary()
        ):
            raise self.unexpected("a number or a variable")
        kind, text, _, _ = tokens.take()
        if kind == "number" or (text.lower() in _NUMBER_WORDS and text not in self.odd_names):
            value = self._number(text) if value > 0 else -self._number(text)
            if tokens.next.kind == "*" and tokens.peek().kind == "name":
                tokens.take()
            if tokens.next.kind != "name" or self._stops(by_line):
                total.constant = add(total.constant, value)
                return
            text = tokens.take().text
        self._add(total, text, value)

    def _add(self, total: LinearSum[int], name: str, value: Number) -> None:
        terms, column = total.terms, self.column(name)
        terms[column] = add(terms[column], value) if column in terms else value
        self.mentions += 1

    def _stops(self, by_line: bool) -> bool:
        return (by_line and self.tokens.on_new_line) or self.at_boundary()

    def _number(self, text: str) -> Number:
        if text not in self.numbers:
            if "," in text:
                raise NotInFormat(f"An LP file has no comma in a number such as {quoted(text)}.")
            self.numbers[text] = read_number(text)
        return self.numbers[text]

    def unexpected(self, wanted: str) -> InputError:
        """The refusal of the next token, which stands where `wanted` should."""
        tokens = self.tokens
        kind = tokens.next.kind
        if kind == "end" or (kind == "name" and self.at_boundary()):
            return NotInFormat(f"This is incomplete: {wanted} must follow.")
        text = tokens.take().text
        features = {"^": NONLINEAR, "[": NONLINEAR, "arrow": "Indicator constraints"}
        if kind in features:
            return NotInFormat(unsupported(features[kind]))
        return NotInFormat(f"Expected {wanted}, but found {quoted(text)}.")

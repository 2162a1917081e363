"""What a typed statement may say, and why one is refused."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken

from twocut import limits
from twocut.arrays import Number
from twocut.errors import InputError, LimitError
from twocut.formats.draft import NONLINEAR, unsupported
from twocut.formats.linear import LinearSum
from twocut.formats.text.numbers import compact, divide, read_number
from twocut.formats.text.source import quoted
from twocut.formats.typed.spelling import Spelling

# The terminals are those of `words`. _AND is a comma or the word "and".
GRAMMAR = """
    clauses: clause (_AND clause)*
    clause: sum said* | said+                   // x + y <= 4    0 <= x <= 3 integer    integer
    ?said: comparison | DOMAIN | INDEX          // >= 0    ∈ {0, 1}    j = 1, ..., 4
    comparison: RELATION sum
    sum: SIGN? term (SIGN SIGN? term)*
    term: factor (TIMES factor | OVER factor | NAME | group)*          // 3/4 x    2 (x + y)
    ?factor: NUMBER | NAME | group
    group: OPEN sum CLOSE
    %declare _AND DOMAIN INDEX RELATION SIGN TIMES OVER NUMBER NAME OPEN CLOSE
"""
_FUNCTION = re.compile(r"(?:abs|sqrt|exp|log|ln|sin|cos|min|max|sum)\(", re.IGNORECASE)
_LEFT_OUT = "This leaves out terms or names. Write out every one."
_CAUSES = {
    "^": str(unsupported(NONLINEAR)),
    "*": str(unsupported(NONLINEAR)),
    "|": str(unsupported("Nonlinear terms, such as an absolute value,")),
    **dict.fromkeys(("->", "<->"), str(unsupported("Indicator constraints"))),
    **dict.fromkeys(("!=", "<>"), str(unsupported("'Not equal' constraints"))),
    **dict.fromkeys(("∑", "Σ", "..", "..."), _LEFT_OUT),
    "\xad": "A PDF left an invisible hyphen here, perhaps for a minus. Type the line anew.",
    "%": "Write a percentage as a decimal, such as 0.25.",
    "∈": "After ∈, write a set such as Z, Z+, R, R+, {0, 1} or [0, 5].",
}


@dataclass
class Sum:
    """A linear expression by the names as typed, with its place in the plain text."""

    value: LinearSum[str]
    start: int
    end: int
    name: str | None = None  # If it is nothing but this name.


@dataclass
class Clause:
    """Sums with the relations between them, and what else is said of them."""

    subject: Sum | None = None
    comparisons: list[tuple[str, Sum]] = field(default_factory=list)
    domains: list[str] = field(default_factory=list)
    indices: list[str] = field(default_factory=list)

    @property
    def sums(self) -> list[Sum]:
        return ([self.subject] if self.subject else []) + [side for _, side in self.comparisons]

    @property
    def name(self) -> str | None:
        """The name, if the clause is nothing else, as in a list."""
        is_bare = self.subject and not self.comparisons and not self.domains
        return self.subject.name if self.subject and is_bare else None


def parse(spelling: Spelling, tokens: Sequence[Token], start: str) -> Any:
    """The `Sum` or the list of `Clause` that the tokens make, as `start` is sum or clauses."""
    parser, depth = _parser().parse_interactive("", start), 0
    for place, token in enumerate([*tokens, Token("$END", "", tokens[-1].start_pos)]):
        depth += (token.type == "OPEN") - (token.type == "CLOSE")
        try:
            result = parser.feed_token(token)
        except UnexpectedToken:
            spelling.at = token.start_pos or 0
            raise InputError(_cause(token, tokens[:place], depth)) from None
        spelling.at = token.start_pos or 0
        if depth > limits.MAX_NESTING:
            raise LimitError(f"Parentheses nest deeper than the limit of {limits.MAX_NESTING}.")
    return result


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", start=["clauses", "sum"], transformer=_Meaning())


def _cause(token: Token, before: Sequence[Token], depth: int) -> str:
    """Why `token` cannot follow the tokens `before`."""
    last = before[-1].type if before else ""
    if token == "^" and last == "NUMBER":
        return "Write a power of a number in full, such as 1000 or 1e3."
    if token.type == "TIMES" and last == "DOMAIN":
        return "Give the variables of each set on their own, as in 'x1, x2 ∈ Z+, x3 ∈ R+'."
    if cause := _CAUSES.get(token):
        return cause
    if token.type == "NUMBER" and last in ("NUMBER", "NAME", "CLOSE"):
        return (
            f"A sign (+, -, <=, >= or =) is missing before {quoted(token)}. Write an index without "
            "a space, as in x1, and a number in one piece, as in 2500 or 23/2."
        )
    if token.type == "STRAY":
        what = "The LaTeX command" if token.startswith("\\") else "The character"
        return f"{what} {quoted(token)} has no meaning here. Put a remark after a #."
    found = "This is incomplete" if token.type == "$END" else f"{quoted(token)} cannot stand here"
    if last in ("", "_AND", "RELATION", "SIGN", "TIMES", "OVER", "OPEN"):
        return f"{found}: a number or a variable must follow."
    if depth > 0:
        return f"{found}: a closing parenthesis must follow."
    return f"{found}. Keep each row and each declaration on a line of its own."


def _number(text: str) -> Number:
    if "¼" <= text[-1] <= "⅞":
        part = Fraction(unicodedata.normalize("NFKC", text[-1]).replace("⁄", "/"))
        return compact(Fraction(read_number(text[:-1] or "0")) + part)
    return read_number(text)


def _factor(part: Token | Sum) -> Sum:
    if isinstance(part, Sum):
        return part
    start, end, text = part.start_pos or 0, part.end_pos or 0, str(part)
    if part.type == "NUMBER":
        return Sum(LinearSum({}, _number(text)), start, end)
    if _FUNCTION.match(text) and end - start == len(text):  # Else it is a model's own name.
        raise unsupported(f"Nonlinear terms such as {quoted(text)}")
    return Sum(LinearSum({text: 1.0}), start, end, text)


class _Meaning(Transformer[Token, Any]):
    """Works out each rule of the grammar as soon as it is matched."""

    def clauses(self, parts: list[Clause]) -> list[Clause]:
        return parts

    def clause(self, parts: list[Any]) -> Clause:
        clause = Clause(parts.pop(0) if isinstance(parts[0], Sum) else None)
        for part in parts:
            if isinstance(part, tuple):
                clause.comparisons.append(part)
            else:
                (clause.domains if part.type == "DOMAIN" else clause.indices).append(str(part))
        return clause

    def comparison(self, parts: list[Any]) -> tuple[str, Sum]:
        sign = parts[0].lower()
        return ">=" if "least" in sign else "<=" if "most" in sign else sign, parts[1]

    def sum(self, parts: list[Any]) -> Sum:
        if len(parts) == 1:
            return _factor(parts[0])
        total, sign = LinearSum[str](), 1.0
        for part in parts:
            if isinstance(part, Sum):
                total, sign = total.add(part.value, sign), 1.0
            elif part == "-":
                sign = -sign
        start = parts[0].start if isinstance(parts[0], Sum) else parts[0].start_pos
        return Sum(total, start, parts[-1].end)

    def term(self, parts: list[Any]) -> Sum:
        product, operator = _factor(parts[0]), ""
        for part in parts[1:]:
            if isinstance(part, Token) and part.type in ("TIMES", "OVER"):
                operator = part.type
                continue
            factor = _factor(part)
            left, right = product.value, factor.value
            if product.name == "M":
                raise InputError("A coefficient must be a number. Write a number for M.")
            if not operator and left.terms:
                raise InputError(
                    f"A sign (+ or -) is missing before {quoted(factor.name or '(')}. A product of "
                    "variables is nonlinear, and a remark or a unit belongs after a #."
                )
            if not operator and not right.terms:
                raise InputError(
                    "A number in parentheses, or a fraction, follows a number without a sign."
                )
            if right.terms and operator == "OVER":
                raise unsupported("Nonlinear terms, such as a division by a variable,")
            if right.terms and left.terms:
                raise unsupported(NONLINEAR)
            varying, number = (right, left.constant) if right.terms else (left, right.constant)
            value = LinearSum[str]().add(
                varying, divide(1.0, number) if operator == "OVER" else number
            )
            product, operator = Sum(value, product.start, factor.end), ""
        return product

    def group(self, parts: list[Any]) -> Sum:
        if "([{".index(parts[0]) != ")]}".index(parts[2]):
            raise InputError(f"{quoted(parts[2])} does not match the parenthesis before it.")
        return Sum(parts[1].value, parts[0].start_pos, parts[2].end_pos)

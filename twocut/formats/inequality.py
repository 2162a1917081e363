"""Inequalities that a user typed or pasted, in the variables of a model."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from lark import Token

from twocut.arrays import to_fraction
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.formats.linear import LinearSum, Relation
from twocut.formats.lp.doubts import hidden_variables
from twocut.formats.lp.tokens import TOKEN, check_length
from twocut.formats.text.characters import plain_text
from twocut.formats.text.names import NameIndex, spoken
from twocut.formats.text.numbers import compact
from twocut.formats.text.source import Source, quoted
from twocut.formats.typed.grammar import parse
from twocut.formats.typed.layout import Statement, labelled, statements
from twocut.formats.typed.spelling import Spelling
from twocut.formats.typed.words import KNOWN, scan
from twocut.lp.basis import LOWER, UPPER
from twocut.lp.model import Model
from twocut.lp.slacks import distance_from, typed_names
from twocut.lp.vertex import Vertex

# Further names, each for `sign × (variable − bound)`, with the variable numbered as in `Model`.
Slacks: TypeAlias = Mapping[str, tuple[int, int, Fraction]]

_AFTER_NAME = re.compile(r"[\s+\-*/<>=);]|$")
_WORD = re.compile(rf"\\[A-Za-z]++|{TOKEN.pattern}")
_QUOTED = re.compile(r'"[^"\n]++"|`[^`\n<>=]++`')
# Where a model numbers its columns, a name can look like this. 007 and 1.50 are taken for names.
_USUAL_NUMBER = re.compile(r"(?:0|[1-9][0-9]*+)(?:\.[0-9]*[1-9])?")


class Listed(NamedTuple):
    """One inequality of a text, with its line and any label that it was given."""

    line: int
    label: str | None
    cut: Cut


def parse_inequality(
    text: str, model: Model, vertex: Vertex | None = None, slacks: Slacks | None = None
) -> Cut:
    """The inequality that a text such as `3 x + 2 y <= 7` states, in the model's columns.

    A name that could be misread may stand in double quotes. The slacks `s[row]` and `s(x)` are
    replaced by their definitions, measured from the bound at which each rests at `vertex`, and
    so are the names in `slacks`, by default a book's. A column of the same name comes first.
    """
    first, *others = parse_inequalities(text, model, vertex, slacks)
    if others:
        problem = "Expected the end of the inequality. Give one at a time."
        raise Source.of(text, "The inequality").refusal(others[0].line, problem)
    return first.cut


def parse_inequalities(
    text: str,
    model: Model,
    vertex: Vertex | None = None,
    slacks: Slacks | None = None,
    name: str = "The inequality",
) -> list[Listed]:
    """One or more inequalities, each on its own line. `name` stands for the text in messages."""
    source = Source.of(text, name)
    check_length(source.text, name)
    reader = _Reader(source, model, vertex, typed_names(model) if slacks is None else slacks)
    spelling = reader.spelling
    try:
        listed = list(map(reader.read, labelled(spelling, list(statements(spelling.text)))))
    except InputError as error:
        raise spelling.refusal(error) from None
    if not listed:
        raise InputError(f"{name} is empty. Type an inequality such as 3 x + 2 y <= 7.")
    return listed


class _Reader:
    """Reads statements in a model's names, which may hold any character."""

    def __init__(self, source: Source, model: Model, vertex: Vertex | None, slacks: Slacks) -> None:
        self.model, self.vertex, self.columns = model, vertex, NameIndex(model.column_names)
        self.slacks = {spoken(name): slack for name, slack in slacks.items()}
        self.names = set(map(plain_text, model.column_names))
        self.measured: dict[str, int] = {}  # The variable of each `s(x)` and `s[row]`.
        if "s(" in source.text or "s[" in source.text:
            every = [f"s({x})" for x in model.column_names] + [f"s[{r}]" for r in model.row_names]
            self.measured = {plain_text(name): variable for variable, name in enumerate(every)}
        self.known = _names_in(source.text, {*self.names, *self.measured})
        self.spelling = Spelling(source, [(a, b, KNOWN) for a, (b, _) in self.known.items()])

    def read(self, statement: Statement) -> Listed:
        spelling = self.spelling
        tokens = self._tokens(statement)
        clause, *others = parse(spelling, tokens, "clauses")
        spelling.at = statement.start
        if others or clause.domains or clause.indices or not clause.subject:
            raise InputError("Expected the end of the inequality. Give each a line of its own.")
        signs = [sign for sign, _ in clause.comparisons]
        if not signs:
            raise InputError("This is incomplete: <=, >= or = must follow.")
        sums = [clause.subject.value, *(side.value for _, side in clause.comparisons)]
        relation = Relation.of(sums, signs)
        if relation.lower is not None and relation.upper is not None:
            raise InputError("Give one inequality, with one <= or >=. Check each side on its own.")
        numbers = {str(token) for token in tokens if token.type == "NUMBER"}
        for number in hidden_variables(numbers, self.names, spelling.source.text):
            raise InputError(
                f"{quoted(number)} may be a number or a term: put a space before the variable, "
                "or write the number without an exponent."
            )
        if "=" not in signs[0]:
            raise InputError("A cut is not strict: write <= or >=.")
        if statement.remark and spoken(statement.remark) in self.slacks:
            raise InputError(f"{quoted(statement.remark)} could be a label or a slack.")
        return Listed(spelling.line, statement.name or statement.remark, self._cut(relation))

    def _tokens(self, statement: Statement) -> list[Token]:
        """The tokens, with a column called 7 as a name in `3 7` and a number in `7 x`, `<= 7`."""
        spelling, tokens = self.spelling, []
        for token in scan(spelling.text, statement.start, statement.end, ()):
            spelling.at = token.start_pos or 0
            known = self.known.get(spelling.origin) if token.type == "KNOWN" else None
            tokens.append(token.update("NAME", known[1]) if known else token)
        kinds = ["RELATION", *(token.type for token in tokens), "RELATION"]
        for place, token in enumerate(tokens):
            if token.type == "NUMBER" and token in self.names:
                before, after = kinds[place], kinds[place + 2]
                alone = after == "RELATION" and "RELATION" in kinds[max(place - 1, 0) : place + 1]
                is_factor = before == "OVER" or after in ("NAME", "NUMBER", "OVER", "TIMES", "OPEN")
                if before == "NUMBER":
                    tokens[place] = token.update("NAME")
                elif not (alone or is_factor):
                    raise InputError(
                        f'{token} may be a number or a variable: write "{token}" for the variable, '
                        f"or {token}.0 for the number."
                    )
        return tokens

    def _cut(self, relation: Relation[str]) -> Cut:
        """The relation in the form `≥`, with each slack replaced by its definition."""
        sign, side = (-1, relation.upper) if relation.lower is None else (1, relation.lower)
        if side is None or math.isinf(side):
            raise InputError(
                "The right-hand side must be finite, and 1e20 or more counts as infinite."
            )
        total = LinearSum[int]({}, -side)
        for name, value in relation.terms.items():
            total.add(self._meaning(name), value)
        terms = sorted(total.finite().terms.items())
        coefficients = {j: sign * to_fraction(value) for j, value in terms if value}
        if not coefficients:
            raise InputError("No variable is left in this inequality.")
        return Cut.of(self.model, coefficients, -sign * to_fraction(total.constant))

    def _meaning(self, name: str) -> LinearSum[int]:
        model, column = self.model, self.columns.find(name)
        if column is None:
            alike = [
                j for j, other in enumerate(model.column_names) if spoken(other) == spoken(name)
            ]
            column = alike[0] if len(alike) == 1 else None
        if column is not None:
            return LinearSum({column: 1.0})
        if spoken(name) in self.slacks:
            return _distance(model, *self.slacks[spoken(name)])
        if name in self.measured:
            variable = self.measured[name]
        elif name.startswith("s[") and name.endswith("]"):
            variable = model.column_count + NameIndex(model.row_names).require(name[2:-1], "row")
        else:
            return LinearSum({self.columns.require(name): 1.0})
        sign = -1 if _rests_at_upper(model, variable, self.vertex) else 1
        return _distance(model, *distance_from(model, variable, sign))


def _distance(model: Model, variable: int, sign: int, bound: Fraction) -> LinearSum[int]:
    """`sign × (variable − bound)` in the columns, for a column or a row's activity."""
    terms = {j: compact(value) for j, value in model.exact_form(variable).items()}
    return LinearSum[int]().add(LinearSum(terms, compact(-bound)), float(sign))


def _rests_at_upper(model: Model, variable: int, vertex: Vertex | None) -> bool:
    """Which bound a slack is measured from. The basis decides only if there are two."""
    lower, upper = model.variable_lower[variable], model.variable_upper[variable]
    name = quoted(model.variable_name(variable))
    if math.isinf(lower) and math.isinf(upper):
        raise InputError(f"{name} has no bound, so it has no slack.")
    if math.isinf(lower) or math.isinf(upper) or lower == upper:
        return math.isinf(lower)
    status = vertex.basis.status[variable] if vertex and vertex.optimal else None
    if status not in (LOWER, UPPER):
        raise InputError(
            f"{name} has two bounds and rests at neither in this basis, so its slack could be "
            "measured from either. Write it out in the model's variables."
        )
    return bool(status == UPPER)


def _names_in(text: str, names: set[str]) -> dict[int, tuple[int, str]]:
    """For each place where one of `names` starts, or a name in quotes: its end, and the name."""
    lengths, found, end = sorted(set(map(len, names)) - {0}, reverse=True), {}, 0
    # Letter for letter, so that places are kept. A sign such as ≤ only has to end a name.
    plain = "".join((plain_text(c) or " ")[0] for c in text) if not text.isascii() else text
    while token := _WORD.search(plain, end):
        start, end = token.span()
        stops = (
            start + n for n in lengths if start + n >= end and _AFTER_NAME.match(plain, start + n)
        )
        name = next((plain[start:stop] for stop in stops if plain[start:stop] in names), None)
        if name and not _USUAL_NUMBER.fullmatch(name):
            end = start + len(name)
            found[start] = end, name
        elif not name and (in_quotes := _QUOTED.match(plain, start)):
            end = in_quotes.end()
            found[start] = end, plain_text(text[start + 1 : end - 1])
    return found

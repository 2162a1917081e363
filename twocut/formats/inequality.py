"""An inequality that a user typed or pasted, in the variables of a model."""

import math
import re
from collections.abc import Iterator

from twocut.arrays import to_fraction
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.formats.lp.expressions import ExpressionParser, LinearSum, Relation, finite_terms
from twocut.formats.lp.tokens import TOKEN, Token, Tokens, check_length
from twocut.formats.lp.typos import hidden_variables
from twocut.formats.text.characters import plain_text
from twocut.formats.text.names import NameIndex
from twocut.formats.text.numbers import compact
from twocut.formats.text.source import Source, quoted
from twocut.lp.basis import LOWER, UPPER
from twocut.lp.model import Model
from twocut.lp.vertex import Vertex

_AFTER_NAME = re.compile(r"[\s+\-*/<>=);]|$")
_QUOTED = re.compile(r'"([^"]++)"|`([^`]++)`')
# Where a model numbers its columns, a name can look like this. 007 and 1.50 are taken for names.
_USUAL_NUMBER = re.compile(r"(?:0|[1-9][0-9]*+)(?:\.[0-9]*[1-9])?")


def parse_inequality(text: str, model: Model, vertex: Vertex | None = None) -> Cut:
    """The inequality that a text such as `3 x + 2 y <= 7` states, in the model's columns.

    A name that could be misread may stand in double quotes. The slacks `s[row]` and `s(x)` are
    replaced by their definitions, measured from the bound at which each rests at `vertex`.
    """
    source = Source.of(text, "The inequality")
    plain = plain_text(source.text)
    if not plain.strip():
        raise InputError("The inequality is empty. Type one such as 3 x + 2 y <= 7.")
    check_length(plain, source.name)
    names = {plain_text(name) for name in model.column_names}
    slacks = _slack_names(plain, model, names)
    names.update(slacks)
    tokens = Tokens(list(_settle_numbers(list(_scan(plain, names)), names, source)))
    try:
        relation = _relation(plain, tokens, model, names, slacks)
        return _inequality(relation, model, vertex)
    except InputError as error:
        raise source.refusal(tokens.last.line, error, tokens.last.column) from None


def _slack_names(text: str, model: Model, taken: set[str]) -> dict[str, int]:
    """The variable that each `s(x)` and `s[row]` measures. A column of that name comes first."""
    if "s(" not in text and "s[" not in text:
        return {}
    slacks = [f"s({name})" for name in model.column_names]
    slacks += [f"s[{name}]" for name in model.row_names]
    return {name: j for j, name in enumerate(map(plain_text, slacks)) if name not in taken}


def _relation(
    text: str, tokens: Tokens, model: Model, names: set[str], slacks: dict[str, int]
) -> Relation:
    """The one-sided relation typed. Its term `column_count + j` is the slack of variable `j`."""
    columns = NameIndex(model.column_names)

    def column(name: str) -> int:
        if name in slacks:
            return model.column_count + slacks[name]
        if name.startswith("s[") and name.endswith("]") and columns.find(name) is None:
            row = NameIndex(model.row_names).require(name[2:-1], "row")
            return 2 * model.column_count + row
        return columns.require(name)

    if tokens.peek().kind == ":":  # The name of a row that was copied from an LP file.
        tokens.take()
        tokens.take()
    parse = ExpressionParser(tokens, column, lambda note: None, lambda: False, names)
    relation = parse.relation(by_line=False)
    tokens.skip(";")
    if tokens.next.kind != "end":
        raise parse.unexpected("the end of the inequality")
    if relation.has_lower and relation.has_upper:
        raise InputError("Give one inequality, with one <= or >=. Check each side on its own.")
    for number in hidden_variables(parse.numbers, names, text):
        raise InputError(
            f"{quoted(number)} may be a number or a term: put a space before the variable, "
            "or write the number without an exponent."
        )
    if parse.met_strict:
        raise InputError("A cut is not strict: write <= or >=.")
    return relation


def _inequality(relation: Relation, model: Model, vertex: Vertex | None) -> Cut:
    """The relation in the form `≥`, with each slack replaced by its definition."""
    sign, side = (1, relation.lower) if relation.has_lower else (-1, relation.upper)
    if math.isinf(side):
        raise InputError("The right-hand side must be finite, and 1e20 or more counts as infinite.")
    count = model.column_count
    total = LinearSum({j: value for j, value in relation.terms.items() if j < count}, -side)
    for j, value in relation.terms.items():
        if j >= count:
            total.add(_slack(model, j - count, vertex), value)
    terms = sorted(finite_terms(total.terms).items())
    coefficients = {j: sign * to_fraction(value) for j, value in terms if value}
    if not coefficients:
        raise InputError("No variable is left in this inequality.")
    return Cut.of(model, coefficients, -sign * to_fraction(total.constant))


def _slack(model: Model, variable: int, vertex: Vertex | None) -> LinearSum:
    """How far a column, or a row's activity, is from the bound at which it rests."""
    at_upper = _rests_at_upper(model, variable, vertex)
    row = variable - model.column_count
    if row < 0:
        distance = LinearSum({variable: 1.0})
        bound = model.exact("upper" if at_upper else "lower", variable)
    else:
        entries = range(model.starts[row], model.starts[row + 1])
        distance = LinearSum(
            {int(model.columns[k]): compact(model.exact("values", k)) for k in entries}
        )
        bound = model.exact("row_upper" if at_upper else "row_lower", row)
    distance.constant = compact(-bound)
    return LinearSum().add(distance, -1.0 if at_upper else 1.0)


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


def _scan(text: str, names: set[str]) -> Iterator[Token]:
    """The LP tokens of `text`, where a name of the model is one token whatever its characters."""
    lengths = sorted(set(map(len, names)) - {0}, reverse=True)
    for number, line in enumerate(text.split("\n"), 1):
        end = 0
        while token := TOKEN.search(line, end):
            start, kind, word = token.start(), token.lastgroup or token[0], token[0]
            stops = (start + length for length in lengths if length >= len(word))
            known = (line[start:stop] for stop in stops if _AFTER_NAME.match(line, stop))
            name = next((name for name in known if name in names), None)
            end = start + len(name or word)
            if name and not _USUAL_NUMBER.fullmatch(name) and (name != word or kind == "number"):
                kind, word = "name", name
            elif not name and (in_quotes := _QUOTED.match(line, start)):
                kind, word, end = "name", in_quotes[0][1:-1], in_quotes.end()
            yield Token(kind, word, number, start)


def _settle_numbers(tokens: list[Token], names: set[str], source: Source) -> Iterator[Token]:
    """The tokens, with a column called 7 read as a name in `3 7` and a number in `7 x`, `<= 7`."""
    kinds = ["relation", *(token.kind for token in tokens), "relation"]
    for place, token in enumerate(tokens):
        before, after = kinds[place], kinds[place + 2]
        if token.kind == "number" and token.text in names:
            alone = (
                after in ("relation", ";") and "relation" in kinds[max(place - 1, 0) : place + 1]
            )
            if before == "number":
                token = token._replace(kind="name")
            elif not (alone or before == "/" or after in ("name", "number", "/", "*", "(")):
                problem = f'{token.text} may be a number or a variable: write "{token.text}" for '
                problem += f"the variable, or {token.text}.0 for the number."
                raise source.refusal(token.line, problem, token.column)
        yield token

"""The model that typed text states."""

import re
from collections.abc import Iterator

from lark import Token

from twocut.errors import InputError
from twocut.formats.draft import EXTRA_ROWS_NOTE, UNSUPPORTED_SECTIONS, unsupported
from twocut.formats.linear import LinearSum
from twocut.formats.lp.builder import Builder
from twocut.formats.lp.doubts import check_names
from twocut.formats.text.source import Source, quoted
from twocut.formats.typed.clauses import ClauseReader
from twocut.formats.typed.grammar import Clause, Sum, parse
from twocut.formats.typed.layout import Statement, labelled, statements
from twocut.formats.typed.spelling import Rule, Spelling
from twocut.formats.typed.variables import EVERY, Variables
from twocut.formats.typed.words import (
    KIND,
    SENSE,
    SUCH_THAT,
    Domain,
    domain_of,
    listed_between,
    scan,
    words_in_sums,
)

_TITLE = rf"(?!{SUCH_THAT})(?P<name>[^\s:=<>+;]++(?:,? ++[^\s:=<>+;\d-][^\s:=<>+;]*+)*+) *+"
_OBJECTIVE = re.compile(
    rf"^[ \t]*+(?:\(?[\w .]{{1,30}}?[:)]+[ \t]*+|[0-9]\. ++)?(?:[^\s=]++ *+= *+)?(?P<sense>{SENSE})"
    rf"[ \t]*+[:=]?\s*+(?:{_TITLE}[:=]++\s*+){{0,2}}"
    rf"|^[ \t]*+(?:[^\n=<>+]++=)?(?=[^\n<>=]++(?<=-)> *+(?P<last>{SENSE}))",
    re.IGNORECASE | re.MULTILINE,
)
_OBJECTIVE_END = re.compile(
    rf"(?<![\w.]){SUCH_THAT}|-> *+{SENSE}[,!]?|;|\Z"
    r"|(?<=[^\s+*/(-])[ \t]*+\n(?!\s*+(?:[+/]|- ?)[^\n<>=]*+$)",
    re.IGNORECASE | re.MULTILINE,
)
_DEFINITION = re.compile(
    r"(?:let |where )?\w++(?: ?[=:]| be| is| denotes?| represents?) ++(?:the )?"
    r"(?:number|no\.|amount|quantity|units|hours|total) [^<>=]*+",
    re.IGNORECASE,
)
_HEADING = re.compile(
    rf"(?P<end>end\b)|(?P<bounds>bounds?\b(?![ \t]*+[-+,<>=]))|(?P<rows>lazy constraints|user cuts)"
    rf"|(?P<kind>(?:{KIND})\b(?: variables)?)(?=[ \t]*+:?[ \t]*+(?:$|[^\W\d]|[0-9]++$))",
    re.IGNORECASE,
)
_SHORTHAND: tuple[Rule, ...] = (
    # Tables and justified text spread their words. A wide gap counts only after a number.
    (r"(?<=[^\s0-9])(?:[ \t]{2,}+|\t)", " "),
    (rf"(?is)({SENSE}\s*+)\{{([^:|]++)[:|](.*)\}}", r"\1 \2\n\3"),  # max {cx : Ax <= b}
    (r"^[ \t]*+\{(?![^\n]*\})|^[ \t]*+\}[ \t]*+$|(?i:(?<=t\.)|(?<=to))[ :]*+\{(?!.*\})", " "),
    (
        r"(?<!\w)(?:\w ?= ?)?\((\w++(?:, ?[\w.]++)++)\)(?:\^T)?(?=[ \t]*+(?:[<>∈]|in\b))",
        r"\1",
    ),  # (x, y) ∈ Z²
    (
        rf"(?i)(?<=\s)\(((?:[\w,]++ )*?(?:{KIND}|0 or 1))\)|(?::| -) *+(?=(?:{KIND})\.?[ \t]*+$)",
        r" \1",
    ),
    (r"(?<![<>])= ?(0, ?1, ?2[0-9, ]*+(?:\.\.\.[0-9, ]*+)?)(?=[ \t.]*+$)", r"∈ {\1}"),
    (r"\{[0-9 ]++(?:;[0-9. ]++)++\}", lambda found: found[0].replace(";", ",")),
    (r"=: ?\w++[ \t]*+$", ""),
    # Two relations that only a wide gap parts.
    (r"((?<=[<>=])[ \t]*+-?[0-9.]++)(?: {2,}+| *+\t)[ \t]*+(?=\w[^\n;]{0,200}?[<>=∈,])", r"\1, "),
)
_BULLET = r"^[ \t]*+- "
_SURE_BULLET = re.compile(rf"{_BULLET}(?:\w++,|\w++ (?:{KIND})\b|{SENSE})", re.I | re.M)


def read_typed(source: Source, *, lp_solve: bool = False) -> Builder:
    """The draft of typed text. With `lp_solve`, any inequality on one variable is a bound."""
    return _Reader(source, lp_solve).read()


class _Reader:
    def __init__(self, source: Source, lp_solve: bool) -> None:
        self.spelling, self.draft = Spelling(source), Builder(source)
        self.spelling.replace(*_SHORTHAND)
        if _SURE_BULLET.search(self.spelling.text):
            self.spelling.replace((_BULLET, " "))
        self.text = self.spelling.text
        self.in_sums = words_in_sums(re.sub(f"(?i){SENSE}", "", self.text))
        self.variables = Variables(self.draft)
        self.numbers: set[str] = set()
        self.section = "rows"  # Or bounds, end, or the word that heads a list of names.
        self.clauses = ClauseReader(self.text, self.variables, lp_solve)

    def read(self) -> Builder:
        try:
            self._statements()
        except InputError as error:
            raise self.spelling.refusal(error) from None
        self.variables.finish()
        check_names(self.draft, self.numbers, self.text)
        self.draft.finish()
        return self.draft

    def _move_to(self, at: int) -> None:
        self.spelling.at = at
        self.draft.line = self.spelling.line

    def _statements(self) -> None:
        text, draft = self.text, self.draft
        head = _OBJECTIVE.search(text)
        titles = list(statements(text[: head.start()] if head else text))
        for title in titles:
            self._move_to(title.start)
            line = text[title.start : title.end]
            is_model = re.search(rf"(?i)[<>=+∈]|^{SUCH_THAT}$", line)
            if head is None or (is_model and not _DEFINITION.fullmatch(line)):
                raise InputError("A model starts with Maximize or Minimize, or with max: or min:.")
            draft.note("The text above the objective was skipped as a title.")
        if head is None:
            raise InputError("This holds no model.")
        objective, end = self._objective(head)
        found = []
        for statement in statements(text, end):
            if _DEFINITION.fullmatch(text, statement.start, statement.end):
                draft.note("A line that says what a variable stands for was skipped.")
            else:
                found.append(statement)
        numbered = re.match(r"\s*+[0-9]\. ", head[0]) is not None
        parsed = [(s, *self._parse(s)) for s in labelled(self.spelling, found, numbered=numbered)]
        sums = [side for *_, clauses in parsed for c in clauses for side in _row_sums(c)]
        self.variables.meet([objective, *(side.value for side in sums)])
        self._move_to(head.end())
        draft.set_objective(self.variables.in_columns(objective))
        for place, (statement, heading, clauses) in enumerate(parsed):
            self._move_to(statement.start)
            following = parsed[place + 1][2] if place + 1 < len(parsed) else []
            self._statement(statement, heading, clauses, following)
            used = [name for c in clauses for side in c.sums for name in side.value.terms]
            if "=" in head[0] and head["name"] in (*used, *objective.terms):
                raise InputError(f"{quoted(head['name'])} names the objective, not a variable.")
        for title in titles:
            line = text[title.start : title.end]
            named = any(map(self.variables.is_known, re.findall(r"\w{2,}|[x-z]", line)))
            if named and re.search(rf"(?i)\b(?:{KIND})\b", line) and not line.endswith("program"):
                self._move_to(title.start)
                raise InputError("Say what is integer, binary or free below the rows.")
        bullets = [text.startswith("- ", s.start) for s, _, c in parsed if c and _row_sums(c[0])]
        if len(bullets) > 1 and all(bullets):
            draft.note("Every row starts with a dash. It was read as a minus, not as a bullet.")

    def _objective(self, head: re.Match[str]) -> tuple[LinearSum[str], int]:
        """The objective, and where the text after it starts."""
        text, start, word = self.text, head.end(), "sense" if head["sense"] else "last"
        self._move_to(head.start(word))
        self.draft.sense = "max" if head[word].lower().startswith("max") else "min"
        if text.startswith("multi-obj", start):
            raise unsupported("Multiple objectives")
        caption = re.compile(r"([^\W\d]{4,}+)[^\W\d]*+(?: [^\W\d]++)*+\s++\w++ *+=").match(
            text, start
        )
        if caption and text.count(caption[1]) == 1:  # Maximize profit, and below it z = ...
            start = caption.end()
        stop = _OBJECTIVE_END.search(text, start) or head
        kept = labelled(self.spelling, [Statement(start, stop.start())])
        tokens = [token for statement in kept for token in self._tokens(statement)]
        if any(token.type == "RELATION" for token in tokens):
            raise InputError("The objective is a sum, with no <=, >= or =. Rows go below it.")
        found = parse(self.spelling, tokens, "sum") if tokens else Sum(LinearSum(), start, start)
        below = re.compile(r"([^\W\d])[ \t]*+\n").match(text, start)
        if below and any(re.fullmatch(rf"{below[1]}_?\d+", name) for name in found.value.terms):
            self._move_to(start)
            raise InputError(f"{quoted(below[1])} may have stood under {head[word]}. Remove it.")
        return found.value, stop.end() if head["last"] and stop[0][:2] == "->" else stop.start()

    def _tokens(self, statement: Statement) -> list[Token]:
        self._move_to(statement.start)
        tokens = list(scan(self.text, statement.start, statement.end, self.in_sums))
        for number in {str(token) for token in tokens if token.type == "NUMBER"} - self.numbers:
            self.numbers.add(number)
            if "," in number:
                self.draft.note("Commas inside numbers were read as decimal or thousands marks.")
            elif re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{2}0", number):
                self.draft.note(
                    "The point in {} was read as a decimal point, not as a mark for thousands.",
                    number,
                )
        dotted = [token for token in tokens if token.type == "NUMBER" and token.endswith(".")]
        if len(dotted) == 1 and dotted[0] is tokens[0] and dotted[0] != "1.":
            self.draft.note("{} was read as a coefficient, not as a row's number.", dotted[0])
        if any(token.type == "RELATION" and token in ("<", ">") for token in tokens):
            self.draft.note("< and > were read as <= and >=.")
        return tokens

    def _parse(self, statement: Statement) -> tuple[str | None, list[Clause]]:
        """The heading with which a statement starts, and the clauses after it."""
        self._move_to(statement.start)
        line, heading = self.text[statement.start : statement.end], None
        if feature := UNSUPPORTED_SECTIONS.get(" ".join(line.lower().replace("-", " - ").split())):
            raise unsupported(feature)
        if re.match(rf"(?i){SENSE}(?!.*[<>])", line) and line.split()[0] not in self.in_sums:
            raise unsupported("Multiple objectives")
        if re.search(r"(?<![<>])= ?0,1$", line):
            raise InputError("For a variable that is 0 or 1, write 'binary' after its name.")
        if re.match(r"(?i)solution|answer|optim", statement.name or "") and not re.search(
            "[<>+]", line
        ):
            raise InputError("This looks like the answer, not like a row. Put a # before it.")
        found = _HEADING.match(line)
        if found and (found[0] not in self.in_sums or found[0] == line):
            after = next(scan(line, found.end(), len(line), self.in_sums), None)
            if not (found["kind"] and after and after.type in ("DOMAIN", "_AND", "INDEX")):
                heading = found[0] if found["kind"] else found.lastgroup
                statement.start += len(line) - len(line[found.end() :].lstrip(" :\t"))
        elif statement.name and re.fullmatch(rf"(?i)(?:{KIND})(?: variables)?", statement.name):
            heading = None if re.search("[<>=]", line) else statement.name
        tokens = list(_with_lists_written_out(self._tokens(statement)))
        return heading, parse(self.spelling, tokens, "clauses") if tokens else []

    def _statement(
        self, statement: Statement, heading: str | None, clauses: list[Clause], after: list[Clause]
    ) -> None:
        reader = self.clauses
        if (
            reader.in_bounds
            and heading
            and ";" not in self.text[statement.start - len(heading) - 2 : statement.start]
        ):
            reader.subjects = []
        if self.section == "end":
            self._after_end((heading or "").lower(), clauses)
        elif heading in ("end", "bounds", "rows"):
            self.section, reader.subjects, reader.in_bounds = heading, [], heading == "bounds"
            if heading == "rows":
                self.draft.note(EXTRA_ROWS_NOTE)
            reader.read(statement, clauses)
        elif heading and not clauses and reader.subjects and not _are_names(after):
            reader.read(statement, [Clause(domains=[heading])])  # `integer` under `x, y >= 0`
        elif heading or (self.section not in ("rows", "bounds") and _are_names(clauses)):
            self.section, reader.subjects, reader.in_bounds = heading or self.section, [], False
            if clauses:
                clauses[-1].domains.append(self.section)
                reader.read(statement, clauses)
            elif not _are_names(after):
                kind = domain_of(self.section).kind
                self.draft.note(f"No variable is {kind}: none is listed under that word.")
        else:
            reader.read(statement, clauses)

    def _after_end(self, heading: str, clauses: list[Clause]) -> None:
        """Read LINDO's declarations. There INT means binary, and `GIN 2` the first two."""
        subjects = [
            clause.subject for clause in clauses if clause.subject and not clause.comparisons
        ]
        if heading not in ("gin", "int", "integer", "free") or len(subjects) != 1:
            raise InputError("Text follows End, where it would be lost.")
        (subject,), count = subjects, min(subjects[0].value.constant, len(self.draft.column_of))
        columns = self.variables.named(subject.name, {}) if subject.name else range(int(count))
        if heading.startswith("int"):
            self.draft.note("INT after END was read as in LINDO: binary. GIN is any integer.")
        self.variables.restrict(
            columns, Domain({"gin": "integer", "free": "free"}.get(heading, "binary"))
        )


def _row_sums(clause: Clause) -> list[Sum]:
    """The sides of a clause that relates several variables."""
    return clause.sums if sum(len(side.value.terms) for side in clause.sums) > 1 else []


def _are_names(clauses: list[Clause]) -> bool:
    return bool(clauses) and all(clause.name for clause in clauses)


def _with_lists_written_out(tokens: list[Token]) -> Iterator[Token]:
    """The tokens with `x1, ..., x3` in full, `all` as a name, and commas in `x y integer`."""
    types = [token.type for token in tokens]
    kinds = set(types)
    tokens = [
        token
        for before, token, after in zip(["", *types], tokens, [*types[1:], ""], strict=False)
        if not (token.type == "_AND" and after in ("_AND", "ELLIPSIS", "INDEX"))
        and not (token.type == "ALL" and "NAME" in (before, after))
    ]
    for place, token in enumerate(tokens):
        last, comma = tokens[place - 1] if place else token, token.update("_AND", ",")
        if token.type == "ELLIPSIS" and last.type == "NAME":
            after = next((t for t in tokens[place + 1 : place + 3] if t.type != "_AND"), token)
            for name in listed_between(last, after):
                yield from (comma, token.update("NAME", name))
            yield from [comma] * (tokens[place + 1] is after)
            continue
        if (
            place
            and token.type == last.type == "NAME"
            and not kinds & {"RELATION", "SIGN", "NUMBER"}
        ):
            yield comma
        yield token.update("NAME", EVERY) if token.type == "ALL" else token

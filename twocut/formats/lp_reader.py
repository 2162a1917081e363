"""The reader of CPLEX LP files."""

import re

from twocut.errors import InputError
from twocut.formats.draft import as_coefficient, unsupported
from twocut.formats.lp_statements import SENSES, Statements
from twocut.formats.numbers import add, read_number
from twocut.formats.source import quoted

_SECTIONS = {
    "rows": ("subject to", "such that", "subj to", "st", "s.t.", "s.t", "st.", "s. t.", "subjectto",
             "constraints"),
    "extra rows": ("lazy constraints", "user cuts"),
    "bounds": ("bounds", "bound"),
    "integer": ("general", "generals", "gen", "integer", "integers", "int",
                "integer variables", "general integers"),
    "binary": ("binary", "binaries", "bin", "binary variables"),
    "objective": tuple(SENSES),
    "end": ("end",),
}  # fmt: skip
_UNSUPPORTED = {
    "Semi-continuous (semicontinuous) variables": (
        "semi - continuous", "semi continuous", "semi - integer", "semicontinuous", "semis", "semi",
    ),
    "Special ordered sets (SOS)": ("sos", "sos1", "sos2"),
    "General constraints": ("general constraints", "general constraint", "gencons", "genconstrs"),
    "Piecewise-linear terms": ("pwlobj", "pwl"),
}  # fmt: skip
_HEADERS = {
    tuple(spelling.split()): section
    for section, spellings in (_SECTIONS | _UNSUPPORTED).items()
    for spelling in spellings
}
_FIRST_WORDS = {words[0] for words in _HEADERS}
_DECLARATIONS = {
    "free": "free",
    "unrestricted": "free",
    "integer": "integer",
    "integers": "integer",
    "binary": "binary",
}
_GLPK_CONSTANT = re.compile(r"^\\\* constant term = ([-+.e0-9]++) \*\\$", re.MULTILINE)


class CplexReader(Statements):
    section = "objective"
    objective_name: str | None = None
    numbered_rows = 0  # How many rows start with their own number, as in a list: 1., 2., …

    def statements(self) -> None:
        tokens = self.tokens
        self._objective()
        while self.section != "end":
            if tokens.skip(";", ","):
                continue
            if tokens.next.kind == "end":
                raise InputError("The file stops here with no End line, so it may be truncated.")
            if header := self._header():
                self._begin(*header)
            else:
                self._statement()
        if not tokens.skip("end"):
            tokens.take()
            raise InputError("Text follows End, where it would be lost.")

    def at_boundary(self) -> bool:
        tokens = self.tokens
        return tokens.next.kind == "name" and (tokens.peek().kind == ":" or bool(self._header()))

    def _header(self) -> tuple[str, int] | None:
        """The section that the next tokens begin, and how many they are."""
        tokens, first = self.tokens, self.tokens.next
        if first.text.lower() not in _FIRST_WORDS:
            return None
        ahead = [tokens.peek(distance) for distance in range(3)]
        words = tuple(token.text.lower() for token in ahead if token.line == first.line)
        for count in range(len(words), 0, -1):
            if section := _HEADERS.get(words[:count]):
                return (section, count) if count > 1 or self._is_keyword(section) else None
        return None

    def _is_keyword(self, section: str) -> bool:
        """A row or a variable may be called `end`, `bin` or `max`."""
        tokens, word, after = self.tokens, self.tokens.next, self.tokens.peek()
        if after.kind == ":":
            if section == "rows" and self.section == "objective":
                return True
            alone = word.column == 0 and tokens.peek(2).line > word.line
            return alone and section in ("bounds", "integer", "binary")
        if section == "end" and after.kind == "end":
            return True
        known = word.text in self.draft.column_of
        if self.section in ("integer", "binary"):
            heads_list = word.column == 0 < after.column and after.line > word.line
            return heads_list or not known or self.draft.column_of[word.text] in self.declared
        if self.section == "objective" and section == "rows":
            return not (tokens.last.kind == "number" and not tokens.on_new_line)
        if tokens.last.kind == "number" and not tokens.on_new_line:
            return False
        if after.line > word.line:
            return True
        signed = after.kind == "sign" and (known or section != "bounds")
        return not (signed or after.kind == "relation" or after.text.lower() == "free")

    def _begin(self, section: str, count: int) -> None:
        for _ in range(count):
            self.tokens.take()
        self.tokens.skip(":")
        if section == "objective":
            raise unsupported("Multiple objectives")
        if section == "extra rows":
            self.draft.note("Lazy constraints and user cuts were read as ordinary rows.")
        self.section = section

    def _objective(self) -> None:
        tokens = self.tokens
        self._skip_title()
        self.draft.sense = SENSES[tokens.take().text.lower()]
        if tokens.next.text.lower() == "multi" and tokens.peek().text == "-":
            raise unsupported("Multiple objectives")
        tokens.skip(":")
        if not self._empty_objective() and self.label() is None and tokens.peek().text == "=":
            self.objective_name = tokens.take().text  # As on a slide: max z = 3 x + 2 y.
            tokens.take()
        if not self._empty_objective():
            self.objective()
        if constant := _GLPK_CONSTANT.search(self.source.text):
            self.draft.offset = add(self.draft.offset, as_coefficient(read_number(constant[1])))
            self.draft.note("The objective's constant was taken from the comment that GLPK wrote.")

    def _empty_objective(self) -> bool:
        tokens = self.tokens
        return tokens.next.kind == "end" or (tokens.on_new_line and bool(self._header()))

    def _skip_title(self) -> None:
        tokens = self.tokens
        while tokens.next.text.lower() not in SENSES:
            is_header, words = self._header(), [tokens.take()]
            while not tokens.on_new_line:
                words.append(tokens.take())
            mathematical = any(word.kind == "relation" or word.text == "+" for word in words)
            if is_header or mathematical or tokens.next.kind == "end":
                raise InputError("An LP file starts with Maximize or Minimize.")
            self.draft.note("The text above the objective was skipped as a title.")

    def _statement(self) -> None:
        if self.section in _UNSUPPORTED:
            self.tokens.take()
            raise unsupported(self.section)
        if self.section == "objective":
            if self.tokens.next.kind == "relation" or self.tokens.peek().kind == ":":
                self.tokens.take()
                raise InputError("Subject To must come between the objective and the rows.")
            raise self.parse.unexpected("a sign or Subject To")
        if self.section in ("integer", "binary"):
            self.declare(self.section, self.listed_columns())
        elif self._at_list():
            self._list()
        elif self.section == "bounds":
            self.label()
            self.add_bound(self.parse.relation(by_line=True))
        else:
            self._row()
        if self.objective_name in self.draft.column_of:
            raise InputError(f"{quoted(self.objective_name)} names the objective, not a variable.")

    def _row(self) -> None:
        tokens, label = self.tokens, self.row_label()
        if tokens.next.text.upper() in ("S1", "S2") and tokens.peek().kind == ":":
            raise unsupported("Special ordered sets (SOS)")
        if label is None and tokens.next.text == f"{len(self.draft.row_names) + 1}.":
            self.numbered_rows += 1
            if self.numbered_rows == 2 == len(self.draft.row_names) + 1:
                tokens.take()
                raise InputError(
                    "'1.' and '2.' could number the rows or be coefficients. "
                    "Write 1: and 2: for names, or leave out the points."
                )
        self.add_row(label, self.parse.relation(by_line=True))

    def _at_list(self) -> bool:
        first, after = self.tokens.next, self.tokens.peek()
        if first.kind != "name":
            return False
        declares = after.line == first.line and after.text.lower() in _DECLARATIONS
        return declares or after.kind == "," or len(self.names_in(first.text)) > 1

    def _list(self) -> None:
        """`x free`, and as on a slide `x, y >= 0` or `x, y integer`."""
        tokens, columns = self.tokens, self.listed_columns()
        while tokens.skip(","):
            columns += self.listed_columns()
        if tokens.next.text.lower() in _DECLARATIONS and not tokens.on_new_line:
            self.declare(_DECLARATIONS[tokens.take().text.lower()], columns)
            return
        sign = self.parse.operator()
        side = self.parse.sum(by_line=True)
        if side.terms:
            raise InputError("A list of variables can be compared only with a number.")
        for column in columns:
            value = side.constant
            self.set_bounds(column, value if sign >= 0 else None, value if sign <= 0 else None)

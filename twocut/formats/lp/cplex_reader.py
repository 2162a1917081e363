"""The reader of CPLEX LP files."""

import re

from twocut.errors import InputError
from twocut.formats.authors import Author
from twocut.formats.draft import (
    EXTRA_ROWS_NOTE,
    SENSES,
    SOS,
    UNSUPPORTED_SECTIONS,
    as_coefficient,
    unsupported,
)
from twocut.formats.lp.base_reader import LooksTyped, LpReader, NotInFormat
from twocut.formats.text.numbers import add, read_number
from twocut.formats.text.source import Source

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
_HEADERS = {
    **{tuple(words.split()): section for section, heads in _SECTIONS.items() for words in heads},
    **{tuple(words.split()): feature for words, feature in UNSUPPORTED_SECTIONS.items()},
}
_FIRST_WORDS = {words[0] for words in _HEADERS}
_GLPK_CONSTANT = re.compile(r"^\\\* constant term = ([-+.e0-9]++) \*\\$", re.MULTILINE)


# What only a program writes: the sense alone on its line, and then an objective with a name.
_PROGRAMS_START = re.compile(r"\s*+\w++[ \t]*+\n\s*+[^\s:]++:")


class CplexReader(LpReader):
    """Reads the sections of a CPLEX LP file."""

    def __init__(self, source: Source, text: str, may_be_typed: bool, needs_end: bool) -> None:
        super().__init__(source, text, may_be_typed, needs_end)
        self.needs_end &= not self.may_be_typed or bool(_PROGRAMS_START.match(text))
        self.section = "objective"
        self.heading = ""  # The word that began the section.
        self.met_declarations = False  # Whether a General or Binary section began.
        self.under_integers: set[int] = set()  # The columns under the heading Integers.

    def statements(self) -> None:
        tokens, draft = self.tokens, self.draft
        self._objective()
        while self.section != "end" and (self.needs_end or tokens.next.kind != "end"):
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
            raise NotInFormat("Text follows End, where it would be lost.")
        if draft.author is None and self.met_declarations and not draft.integer | draft.binary:
            draft.note("No variable is integer: none is listed under General or Binary.")
        for name, column in self.draft.column_of.items():
            unbounded = not any(column in s for s in (draft.lower, draft.upper, draft.binary))
            if unbounded and column in self.under_integers and self.draft.author is not Author.COIN:
                self.draft.note(
                    "{} is under Integers with no bounds, and was read as a general integer. "
                    "CPLEX would make it 0 or 1; the heading General means the same to all.",
                    name,
                )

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
        """Whether the next word is a heading, not a row or variable called `end` or `bin`."""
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
            column = self.draft.column_of.get(word.text)
            return heads_list or not known or column in self.draft.integer | self.draft.binary
        if self.section == "objective" and section == "rows":
            return not (tokens.last.kind == "number" and not tokens.on_new_line)
        if tokens.last.kind == "number" and not tokens.on_new_line:
            return False
        if after.line > word.line:
            return True
        if known and after.kind in (",", "name"):
            return False
        signed = after.kind == "sign" and (known or section != "bounds")
        return not (signed or after.kind == "relation" or after.text.lower() == "free")

    def _begin(self, section: str, count: int) -> None:
        tokens = self.tokens
        if self.may_be_typed and section in ("integer", "binary") and not tokens.on_new_line:
            raise self.unexpected("a heading on a line of its own")  # As in `y binary`.
        for _ in range(count):
            tokens.take()
        self.heading = tokens.last.text.lower() if count == 1 else ""
        tokens.skip(":")
        if section in ("integer", "binary"):
            self.met_declarations = True
        if section == "objective":
            raise unsupported("Multiple objectives")
        if section == "extra rows":
            self.draft.note(EXTRA_ROWS_NOTE)
            self._skip_lazy_level()
        self.section = section

    def _skip_lazy_level(self) -> None:
        """Skip the number with which Gurobi ends the heading, as in `Lazy Constraints 2`."""
        tokens = self.tokens
        length = 2 if tokens.next.kind == "sign" else 1
        level, after = tokens.peek(length - 1), tokens.peek(length)
        if level.kind == "number" and tokens.last.line == level.line < after.line:
            for _ in range(length):
                tokens.take()

    def _objective(self) -> None:
        tokens = self.tokens
        if tokens.next.text.lower() not in SENSES:
            tokens.take()
            raise NotInFormat("An LP file starts with Maximize or Minimize.")
        self.draft.sense = SENSES[tokens.take().text.lower()]
        if tokens.next.text.lower() == "multi" and tokens.peek().text == "-":
            raise unsupported("Multiple objectives")
        tokens.skip(":")
        if not self._empty_objective():
            self.label()
        if not self._empty_objective():
            self.draft.set_objective(self.sum())
        if constant := _GLPK_CONSTANT.search(self.draft.source.text):
            self.draft.offset = add(self.draft.offset, as_coefficient(read_number(constant[1])))
            self.draft.note("The objective's constant was taken from the comment that GLPK wrote.")

    def _empty_objective(self) -> bool:
        tokens, header = self.tokens, self._header()
        if header is None:
            return tokens.next.kind == "end"
        return tokens.on_new_line or header[1] > 1  # As in `obj: Subject To`.

    def _statement(self) -> None:
        tokens, draft = self.tokens, self.draft
        if self.section not in _SECTIONS:
            tokens.take()
            raise unsupported(self.section)
        if self.section == "objective":
            raise self.unexpected("a sign or Subject To")
        if self.section in ("integer", "binary"):
            for column in self.listed_columns():
                draft.declare(self.section, column)
                if self.heading.startswith("int"):
                    self.under_integers.add(column)
        elif self.section != "bounds":
            self._row()
        elif tokens.peek().text.lower() == "free" and tokens.peek().line == tokens.next.line:
            columns, _ = self.listed_columns(), tokens.take()
            for column in columns:
                draft.declare("free", column)
        else:
            self.label()
            draft.set_bounds(*self.relation(by_line=True).bounds())
            if self.may_be_typed and tokens.next.kind == ",":  # As in `0 <= x, y <= 1`.
                raise self.unexpected("the end of the line")

    def _row(self) -> None:
        tokens, label = self.tokens, self.label()
        if tokens.next.text.upper() in ("S1", "S2") and tokens.peek().kind == ":":
            raise unsupported(SOS)
        if label is None and self.may_be_typed:  # Typed, `x >= 0` is a bound and `(1)` a label.
            raise LooksTyped("This row has no name.")
        self.draft.add_relation(label, self.relation(by_line=True))

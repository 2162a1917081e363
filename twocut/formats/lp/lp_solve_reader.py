"""The reader of lp_solve's dialect of the LP format, in which a semicolon ends each statement."""

from twocut.errors import InputError
from twocut.formats.draft import SEMICONTINUOUS, SENSES, SOS, unsupported
from twocut.formats.lp.base_reader import LpReader, NotInFormat

_DECLARATIONS = {"int": "integer", "bin": "binary", "binary": "binary", "free": "free"}
_UNSUPPORTED = {
    **dict.fromkeys(("sec", "sin"), SEMICONTINUOUS),
    **dict.fromkeys(("sos", "sos1", "sos2"), SOS),
}


class LpSolveReader(LpReader):
    """Reads the objective, then relations and declarations, each up to its semicolon."""

    def statements(self) -> None:
        tokens = self.tokens
        self.draft.note(
            "The file is in lp_solve's dialect: a relation on one variable, without a name, "
            "is a bound."
        )
        sense = SENSES.get((self.label() or "").lower())
        if sense is None:
            tokens.take()
            raise NotInFormat("In lp_solve's dialect, start the objective with max: or min:.")
        self.draft.sense = sense
        if tokens.next.kind != ";":
            self.draft.set_objective(self.sum())
        self._semicolon()
        while tokens.next.kind != "end":
            self._statement()
            self._semicolon()

    def at_boundary(self) -> bool:
        return self.tokens.peek().kind == ":"

    def _semicolon(self) -> None:
        if self.needs_end and self.tokens.next.kind == "end":
            raise InputError("The last statement has no semicolon, so the file may be truncated.")
        if not self.tokens.skip(";"):
            raise self.unexpected("a semicolon (lp_solve's dialect)")

    def _statement(self) -> None:
        tokens = self.tokens
        word = tokens.next.text.lower() if tokens.peek().kind == "name" else ""
        if word in _UNSUPPORTED:
            tokens.take()
            raise unsupported(_UNSUPPORTED[word])
        if word in _DECLARATIONS:
            tokens.take()
            while tokens.next.kind == "name":
                for column in self.listed_columns():
                    self.draft.declare(_DECLARATIONS[word], column)
                tokens.skip(",")
        else:
            self._relation()

    def _relation(self) -> None:
        label, mentions = self.label(), self.mentions
        relation = self.relation(by_line=False)
        is_equation = relation.lower == relation.upper
        if label is None and self.mentions == mentions + 1 and not is_equation:
            self.draft.set_bounds(*relation.bounds())
        else:
            self.draft.add_relation(label, relation)

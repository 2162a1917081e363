"""What the clauses of typed text mean: which are rows, and which speak of variables."""

import re

from twocut.errors import InputError
from twocut.formats.draft import MOVED_NOTE
from twocut.formats.linear import LinearSum, Relation
from twocut.formats.text.source import quoted
from twocut.formats.typed.grammar import Clause, Sum
from twocut.formats.typed.layout import Statement
from twocut.formats.typed.variables import Variables
from twocut.formats.typed.words import domain_of, index_of

_ROW_NAME = re.compile(r"(?![ivx]+$)[^\W\d][\w-]{1,23}")  # A remark such as (wood) names its row.
_LIST_GOES_ON = re.compile(r", ?\w++ *+(?![-+*/])")


class ClauseReader:
    """Adds statements to a draft. With `lp_solve`, any inequality on one variable is a bound."""

    def __init__(self, text: str, variables: Variables, lp_solve: bool) -> None:
        self.text, self.variables, self.draft = text, variables, variables.draft
        self.lp_solve = lp_solve
        self.in_bounds = False  # Whether the statements stand under the heading Bounds.
        self.subjects: list[list[int]] = []  # The latest lists that were given bounds only.
        self.latest: list[int] = []  # The variables of the latest clause.
        self.open_row: Relation[str] | None = None  # The latest row, if it reads `2 <= x + y`.

    def read(self, statement: Statement, clauses: list[Clause]) -> None:
        """Read a statement. Bare names join the clause after them, as in `x, y >= 0`."""
        index: dict[str, set[int]] = {}
        indices = []  # An index such as `j = 1, 2` holds for the clauses before it too.
        for clause in clauses[::-1]:
            if clause.indices:
                index = {k: v for phrase in clause.indices for k, v in index_of(phrase).items()}
            indices.append(index)
        indices.reverse()
        listed: list[str] = []
        opening: Clause | None = None  # The `0 <= x` of `0 <= x, y <= 1`.
        earlier: list[list[int]] = []
        if any(clause.subject for clause in clauses):
            earlier, self.subjects = self.subjects, []
        for place, (clause, index) in enumerate(zip(clauses, indices, strict=True)):
            if clause.name and place + 1 < len(clauses):
                listed.append(clause.name)
                continue
            if _opens_list(clause, clauses[place + 1 :]):
                opening, listed = clause, [clause.comparisons[0][1].name or ""]
                continue
            if listed and not (clause.subject and clause.subject.name):
                raise InputError(
                    "After a comma between variables, their bounds or their kind must follow."
                )
            if opening and opening.subject and clause.subject:
                self.draft.note("The variables between two bounds were all given both.")
                first = (opening.comparisons[0][0], clause.subject)
                clause = Clause(opening.subject, [first, *clause.comparisons], clause.domains)
            self._clause(statement if len(clauses) == 1 else None, clause, listed, index)
            listed, opening = [], None
        if earlier and len(self.latest) == 1 and _bounds_an_integer(clauses):
            name = list(self.draft.column_of)[self.latest[0]]
            self.draft.note("'integer' was applied to {} alone, not to the bounds before it.", name)
        if self.subjects and not self.in_bounds and not any(clause.domains for clause in clauses):
            self.subjects = earlier + self.subjects

    def _clause(
        self, alone: Statement | None, clause: Clause, listed: list[str], index: dict[str, set[int]]
    ) -> None:
        """Read a row, or what is said of some variables. `listed` share it with its own."""
        variables, sums = self.variables, clause.sums
        label, signs = alone.name if alone else None, [sign for sign, _ in clause.comparisons]
        values = [side.value for side in sums]
        is_empty_row = label and signs and not clause.domains  # As solvers write one: `e: <= 0`.
        if clause.subject is None:
            values.insert(0, LinearSum({} if is_empty_row else {"": 1.0}))
        elif not (signs or (clause.subject.name and clause.domains)):
            raise InputError("This is incomplete: <=, >= or = must follow on the same line.")
        relation = Relation.of(values, signs) if signs else None
        names = [*listed, *(relation.terms if relation else values[0].terms)]
        if names == [""]:
            columns = self._earlier_subjects()
        else:
            self._check_continuation(label, relation, sums)
            is_family = any(map(variables.is_family, names))
            if clause.indices and not is_family:
                raise InputError("An index must belong to a name such as xj, beside x1 and x2.")
            is_several = listed or (is_family and len(names) == 1)
            if relation and not is_several and self._is_row(label, relation, clause):
                self._row(alone, relation, clause)
                return
            columns = [column for name in names for column in variables.named(name, index)]
            self.subjects.append(columns)
        if relation is not None:
            variables.bound(columns, *relation.bounds()[1:], replace=self.in_bounds)
        for domain in map(domain_of, clause.domains):
            # As in `x1 >= 0, x2 >= 0 integer`.
            closes_list = relation and len(columns) == 1 and domain.kind == "integer"
            variables.restrict(self._earlier_subjects() if closes_list else columns, domain)
        self.latest, self.subjects = columns, [] if clause.domains else self.subjects

    def _check_continuation(
        self, label: str | None, relation: Relation[str] | None, sums: list[Sum]
    ) -> None:
        """Refuse or note `+ z <= 5` under `2 <= x + y`, since the two lines may be one row."""
        above, is_open = self.open_row, len(sums) == 2 and not sums[0].value.terms
        self.open_row = relation if is_open and self.text[sums[1].end :][:1] != ";" else None
        if label or is_open or not (above and relation):
            return
        sign, closes = self.text[sums[0].start], (above.lower is None) != (relation.lower is None)
        if closes and sign == "+":
            raise InputError(
                "This line could be a row of its own, or the rest of the two-sided row above. "
                "Keep a two-sided row on one line, or give this row a name."
            )
        if closes and sign == "-":
            self.draft.note("A line that starts with a minus was read as a new row or bound.")

    def _earlier_subjects(self) -> list[int]:
        """The variables of which `and integer` speaks."""
        lists = self.subjects or [self.latest]
        columns = [column for columns in lists for column in columns]
        if not columns or (len(lists) > 1 and not self.variables.are_siblings(columns)):
            raise InputError("Name the variables that this holds for, as in 'x, y integer'.")
        if len(lists) > 1:
            self.draft.note("A word such as 'integer' after several bounds was applied to all.")
        return columns

    def _is_row(self, label: str | None, relation: Relation[str], clause: Clause) -> bool:
        """Whether a relation is a row. One that lets a single variable be 0 or less is a bound."""
        if self.in_bounds:
            relation.bounds()
            return False
        mentions = sum(len(side.value.terms) for side in clause.sums)
        if (label and not clause.domains) or mentions != 1 or not all(relation.terms.values()):
            return True
        _, lower, upper = relation.bounds()
        if lower == upper:
            return True
        return not (self.lp_solve or clause.domains or (lower is not None and lower <= 0))

    def _row(self, alone: Statement | None, relation: Relation[str], clause: Clause) -> None:
        variables, sums = self.variables, clause.sums
        if clause.domains:
            raise InputError("Name the variables that this holds for on a line of their own.")
        label, remark = (alone.name, alone.remark) if alone else (None, None)
        if remark and variables.is_known(remark):
            raise InputError(
                f"{quoted(f'({remark})')} could name the row or be part of it. "
                "Put a name first, with a colon, or leave out the parentheses."
            )
        if len(sums) == 2 and sums[0].value.terms:
            if sums[1].value.terms or sums[0].value.constant:
                self.draft.note(MOVED_NOTE)
            unit = re.fullmatch(r"([0-9.,]*+ *+)\w++", self.text[sums[1].start : sums[1].end])
            for name in sums[1].value.terms.keys() - sums[0].value.terms.keys():
                variables.on_right(name, like_unit=bool(unit))
            if unit and " " in unit[1] and _LIST_GOES_ON.match(self.text, sums[1].end):
                raise InputError("The name before the comma could end this row or start a list.")
        for side in sums:
            variables.in_columns(side.value)  # Columns are numbered as they are written.
        terms = variables.in_columns(LinearSum(relation.terms)).terms
        if not terms and clause.subject:
            raise InputError("This row holds no variable.")
        is_usable = remark and _ROW_NAME.fullmatch(remark) and remark not in self.draft.labels
        title = label or (remark if is_usable else None)
        row = Relation(terms, relation.lower, relation.upper)
        self.draft.add_relation(title and "_".join(title.split()), row)
        self.latest, is_single = [], len(terms) == 1 and not label and all(terms.values())
        self.subjects = [*self.subjects, list(terms)] if is_single else []
        if is_single:
            variables.row_of_one(*row.bounds())


def _bounds_an_integer(clauses: list[Clause]) -> bool:
    """Whether a statement reads like `x2 >= 0 and integer`."""
    first, *others = clauses
    kinds = {domain_of(domain).kind for clause in clauses for domain in clause.domains}
    return bool(first.comparisons) and "integer" in kinds and not any(c.subject for c in others)


def _opens_list(clause: Clause, rest: list[Clause]) -> bool:
    """Whether this is the `0 <= x` of `0 <= x, y <= 1`."""
    sums = clause.sums
    if len(sums) != 2 or sums[0].value.terms or not sums[1].name or clause.domains:
        return False
    last = next((c for c in rest if not c.name), rest[-1] if rest else None)
    if last is None or last.subject is None or not last.subject.name:
        return False
    if not last.comparisons and last.domains:
        raise InputError("The comma could part two statements or list variables. Use two lines.")
    return [sign for sign, _ in last.comparisons] in ([], [clause.comparisons[0][0]])

"""The bug report: a model, a basis, the settings and a chosen pair, in one JSON file."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Annotated, Any, TypeAlias

import msgspec
from msgspec import Meta

from twocut import provenance
from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.removed import clearest_pair
from twocut.errors import InputError
from twocut.experiments.dive.records import Dive, Failure
from twocut.formats.stored import embedded
from twocut.formats.stored.documents import load_document
from twocut.formats.stored.inequalities import StoredInequality, inequality_document
from twocut.formats.stored.json_values import float_array
from twocut.formats.stored.scenes import StoredChoice
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.formats.stored.sizes import require_room_for_text
from twocut.geometry.choice import CutChoice
from twocut.lp.basis import BASIC, Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.safeguards import Safeguards

KEY, VERSION = "twocut_bug_report", 3

_Normals: TypeAlias = Annotated[
    list[tuple[Finite, Finite]],
    Meta(min_length=2, max_length=4, description="the 2, 3 or 4 edges of a maximal body"),
]


@dataclass(frozen=True, eq=False)
class BugReport:
    """An LP at a basis, with the settings and the pair that give one picture again."""

    model: Model  # With the node's cuts and fixed variables.
    basis: Basis | None  # None if the LP has no optimum.
    safeguards: Safeguards
    label: str = "Bug report"
    pair: tuple[int, int] | None = None
    cut: CutChoice = field(default_factory=CutChoice)
    solution: Floats | None = None  # x*, to be drawn.
    invalid_cut: Cut | None = None  # It removes `solution`, and is not a row of `model`.
    made_by: Mapping[str, str] = field(default_factory=provenance.made_by)

    @classmethod
    def of_failure(
        cls, dive: Dive, failure: Failure, progress: Progress | None = None
    ) -> BugReport:
        """The LP at which a dive failed, with x* and any cut that removed it."""
        cut, rounds = failure.cut, dive.nodes[failure.depth].rounds
        if not rounds:
            raise InputError("The dive failed before its last node had a tableau to save.")
        round = (failure.round or len(rounds)) - 1
        model, basis = dive.lp_at(failure.depth, round)
        safeguards, label = dive.settings.safeguards, dive.node_label(failure.depth, round)
        report = cls(
            model, basis, safeguards, label, solution=dive.target.point, made_by=dive.made_by
        )
        if cut is None:
            return report
        invalid = cut if all(map(math.isfinite, cut.numbers)) else None
        pair = dive.pair_for(failure.depth, round, cut.origin)
        if pair is None and invalid is not None:
            tableau = Relaxation(model, basis, progress).tableau(safeguards)
            pair, basis = clearest_pair(tableau, invalid), tableau.vertex.basis
        return replace(report, basis=basis, pair=pair, cut=cut.origin.choice, invalid_cut=invalid)

    def __post_init__(self) -> None:
        if self.pair is None:
            return
        for column in self.pair:
            is_basic = self.basis is not None and self.basis.status[column] == BASIC
            if not (is_basic and self.model.integer[column]):
                name = self.model.column_names[column]
                raise InputError(
                    f"The pair needs basic integer variables, and {name!r} is not one."
                )
        if self.pair[0] == self.pair[1]:
            raise InputError("A pair needs two different rows.")


class StoredCutChoice(StoredChoice):
    """A `CutChoice` as a file holds it."""

    normals: _Normals | None = None
    complemented: tuple[Count, ...] | None = None

    def choice(self) -> CutChoice:
        normals = None if self.normals is None else tuple(self.normals)
        how = self.lifted, self.canonical
        return CutChoice(self.side, self.kind, *how, normals, self.complemented or None)


class _StoredReport(StoredRecord):
    model: Any
    basis: Any
    safeguards: Any
    label: Annotated[Text, Meta(title="the label")] = BugReport.label
    pair: Annotated[tuple[Text, Text], Meta(title="the pair")] | None = None
    cut: StoredCutChoice = msgspec.field(default_factory=StoredCutChoice)
    solution: list[Finite] | None = None
    invalid_cut: StoredInequality | None = None
    made_by: dict[Text, Text] = msgspec.field(default_factory=dict)


def report_text(report: BugReport) -> str:
    """The report as JSON, with one line for each key. Raises `LimitError` if it is too large."""
    names = report.model.column_names
    document = {
        KEY: VERSION,
        "made_by": dict(report.made_by),
        "label": report.label,
        "pair": report.pair and [names[column] for column in report.pair],
        "cut": {key: value for key, value in asdict(report.cut).items() if value is not None},
        "safeguards": embedded.safeguards_document(report.safeguards),
        "basis": report.basis and embedded.basis_document(report.basis),
        "solution": None if report.solution is None else report.solution.tolist(),
        "model": embedded.model_document(report.model),
    }
    if (cut := report.invalid_cut) is not None:
        document["invalid_cut"] = inequality_document(cut)
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    require_room_for_text(text, "The bug report")
    return text


def parse_report(data: bytes | str, name: str = "The bug report") -> BugReport:
    """The report in JSON text."""
    stored = read_as(load_document(data, KEY, VERSION, name=name), _StoredReport, "the bug report")
    model = embedded.model_from_document(stored.model)
    size = model.column_count, model.row_count
    basis, pair, solution = stored.basis, stored.pair, stored.solution
    return BugReport(
        model=model,
        basis=None if basis is None else embedded.basis_from_document(basis, *size),
        safeguards=embedded.safeguards_from_document(stored.safeguards),
        label=stored.label,
        pair=None if pair is None else (model.column_index(pair[0]), model.column_index(pair[1])),
        cut=stored.cut.choice(),
        solution=None if solution is None else float_array(solution, "the solution", size[0]),
        invalid_cut=stored.invalid_cut.inequality(model) if stored.invalid_cut else None,
        made_by=stored.made_by,
    )

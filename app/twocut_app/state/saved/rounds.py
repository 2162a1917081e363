"""The Model view's text, settings and rounds in saved work.

Rounds are saved as the moves that were made, not as their cuts, and are made again from these.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Any

from msgspec import Meta
from msgspec.structs import asdict

from twocut.errors import InputError
from twocut.formats.stored.embedded import model_document
from twocut.formats.stored.schema import Count, StoredRecord, Text, read_as
from twocut.lp.model import Model
from twocut.safeguards import PAPER
from twocut_app.state.model_work import ModelWork
from twocut_app.state.node import solve_node
from twocut_app.state.saved.restoring import Restoring


class _SavedModelWork(StoredRecord):
    text: Text | None = None
    axes: Annotated[list[Text], Meta(max_length=3, description="up to three names")] = []  # noqa: RUF012
    rounds: Any = None
    start_cuts: Count | None = None
    comparing: Count | None = None
    hull: bool = ModelWork.hull
    closure: bool = ModelWork.closure
    cone: bool = ModelWork.cone
    body: bool = ModelWork.body


def write_model_work(work: ModelWork) -> Any:
    plain = vars(ModelWork())
    return {key: value for key, value in vars(work).items() if value != plain[key]} or None


def read_model_work(value: Any, into: Restoring) -> None:
    """The text is kept even if the rounds cannot be made again."""
    saved = read_as(value, _SavedModelWork, "the Model view's work")
    work = replace(ModelWork(**asdict(saved)), axes=tuple(saved.axes))
    into.fields["model_work"] = work.without_rounds()
    if work.rounds is not None:
        if not into.nodes:
            raise InputError("The rounds start from an LP that is missing.")
        _make_again(work, into)
    into.fields["model_work"] = work


def _make_again(work: ModelWork, into: Restoring) -> None:
    """Check the rounds by making them. If the LP on show is one of theirs, that proves its cuts."""
    from twocut.nodes.rounds import Rounds

    (node, steps), safeguards = into.nodes[-1], into.fields.get("safeguards", PAPER)
    lp, count = node.model, node.model.cut_count
    start = lp.with_first_cuts(count if work.start_cuts is None else min(work.start_cuts, count))
    rounds = Rounds.rebuilt(
        start,
        work.rounds,
        basis=node.vertex.basis if node.vertex.optimal and start is lp else None,
        safeguards=safeguards,
        progress=into.progress,
        custom=into.generators,
    )
    for made in (one.model for one in rounds.lps[1:] if one.model.row_count == lp.row_count):
        if _in_floats(made) == _in_floats(lp):
            basis = node.vertex.basis if node.vertex.optimal else None
            again = solve_node(node.label, made, basis, safeguards, node.solution, into.progress)
            into.nodes[-1] = again, steps


def _in_floats(lp: Model) -> dict[str, Any]:
    return model_document(replace(lp, written={}, row_names=()))

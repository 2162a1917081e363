"""A dive as one JSON file.

The file holds the cut rows, fixings and bases themselves, so that opening it repeats no
computation and depends on no generator.
"""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from msgspec import Meta, field

from twocut.errors import InputError
from twocut.experiments.dive.records import (
    CutRecord,
    Dive,
    DiveNode,
    DiveStatus,
    RoundRecord,
)
from twocut.experiments.dive.settings import DiveSettings, settings_document, settings_from_document
from twocut.experiments.dive.stored_records import (
    StoredTarget,
    failure_document,
    failure_from_document,
    target_document,
)
from twocut.formats.files import read_bytes, write_atomically
from twocut.formats.stored import embedded
from twocut.formats.stored.documents import check_version, load_document
from twocut.formats.stored.json_values import finite_or_null, in_range, null_as
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.formats.stored.sizes import require_room_for_text
from twocut.lp.cut_block import CutBlock
from twocut.lp.model import Model
from twocut.nodes.moves import BoundMove, EditMove, GeneratorMove, Move
from twocut.nodes.node import Node
from twocut.outcomes import Reason
from twocut.separation.origins import origin_document, read_origin

KEY, VERSION = "twocut_dive", 3


class _StoredOptimum(StoredRecord):
    row_count: Count
    basis: Any
    value: Finite


class _StoredRound(StoredRecord):
    start: _StoredOptimum
    integer_rows: Count
    fractional_rows: Count
    # Each cut's origin, its depth, and why it was rejected.
    cuts: list[Annotated[tuple[Any, Finite | None, Reason | None], Meta(title="cut")]]


class _StoredFixing(StoredRecord):
    column: Count
    value: Finite


class _StoredNode(StoredRecord):
    fixing: _StoredFixing | None
    rounds: list[Annotated[_StoredRound, Meta(title="round")]]
    end: _StoredOptimum | None


class _StoredDive(StoredRecord):
    settings: Any
    status: DiveStatus
    lp_value: Finite | None
    target: StoredTarget
    seconds: Finite
    solver_seconds: Finite
    failures: list[Any]
    nodes: list[Annotated[_StoredNode, Meta(title="node")]]
    model_rows: Count
    model: Any
    made_by: dict[Text, Text] = field(default_factory=dict)


def save_dive(dive: Dive, path: str | Path) -> None:
    """Write the dive to a file, which appears whole or not at all."""
    write_atomically(path, dive_text(dive))


def read_dive(path: str | Path) -> Dive:
    """The dive in a file."""
    return parse_dive(read_bytes(path), Path(path).name)


def dive_text(dive: Dive) -> str:
    """The dive as JSON. Raises `LimitError` if that would be too large to be opened again."""
    document = {
        KEY: VERSION,
        "made_by": dict(dive.made_by),
        "settings": settings_document(dive.settings),
        "status": dive.status,
        "lp_value": finite_or_null(dive.lp_value),
        "target": target_document(dive.target),
        "seconds": dive.seconds,
        "solver_seconds": dive.solver_seconds,
        "failures": [failure_document(failure) for failure in dive.failures],
        "nodes": [_node_document(node, dive.model) for node in dive.nodes],
        "model_rows": dive.model.row_count,  # The rows after these are the dive's cuts.
        "model": embedded.model_document(dive.with_cuts),
    }
    text = json.dumps(document, allow_nan=False, separators=(",", ":")) + "\n"
    require_room_for_text(text, "The dive")
    return text


def parse_dive(data: bytes | str, name: str = "The dive") -> Dive:
    """The dive in JSON text, checked so that every LP on its way can be rebuilt."""
    return _dive(load_document(data, KEY, VERSION, name=name))


def dive_from_document(document: Any) -> Dive:
    """The dive in a parsed document, checked as `parse_dive` checks it."""
    return _dive(check_version(document, KEY, VERSION))


def _dive(document: dict[str, Any]) -> Dive:
    stored = read_as(document, _StoredDive, "the dive")
    with_cuts = embedded.model_from_document(stored.model)
    fewest = with_cuts.row_count - with_cuts.cut_count
    model_rows = in_range(stored.model_rows, "model_rows", with_cuts.row_count + 1, fewest)
    model = with_cuts.with_first_rows(model_rows)
    settings = settings_from_document(stored.settings)
    dive = Dive(
        model=model,
        target=stored.target.target(model),
        settings=settings,
        lp_value=null_as(stored.lp_value, math.nan),
        nodes=tuple(_nodes(stored.nodes, model, with_cuts, settings)),
        status=stored.status,
        failures=tuple(failure_from_document(failure, model) for failure in stored.failures),
        seconds=stored.seconds,
        solver_seconds=stored.solver_seconds,
        made_by=stored.made_by,
    )
    _check_consistent(dive)
    return dive


def _check_consistent(dive: Dive) -> None:
    if any(node.end is None for node in dive.nodes[:-1]):
        raise InputError("Only the last node of a dive may lack its end.")
    if dive.gap_closed and math.isnan(dive.lp_value):
        raise InputError("The dive has nodes but no lp_value.")
    for failure in dive.failures:
        rounds = dive.nodes[-1].rounds if dive.nodes else ()
        if failure.depth != len(dive.nodes) - 1 or (failure.round or 0) > len(rounds):
            raise InputError("A failure names a node or a round at which the dive did not end.")


def _node_document(node: DiveNode, model: Model) -> dict[str, Any]:
    fixing = node.fixing
    return {
        "fixing": fixing and {"column": model.column_index(fixing.column), "value": fixing.lower},
        "rounds": [
            {
                "start": _optimum_document(made.start),
                "integer_rows": made.integer_rows,
                "fractional_rows": made.fractional_rows,
                "cuts": [
                    [origin_document(origin), finite_or_null(depth), rejection]
                    for origin, depth, rejection in made.cuts
                ],
            }
            for made in node.rounds
        ],
        "end": node.end and _optimum_document(node.end),
    }


def _optimum_document(optimum: Node) -> dict[str, Any]:
    basis = embedded.basis_document(optimum.optimal_basis)
    return {"row_count": optimum.row_count, "basis": basis, "value": optimum.bound}


def _nodes(
    stored: list[_StoredNode], model: Model, with_cuts: Model, settings: DiveSettings
) -> Iterator[DiveNode]:
    """The dive's depths, whose LPs form one path of nodes."""
    last: Node | None = None

    def next_node(lp: _StoredOptimum, move: Move) -> Node:
        nonlocal last
        before = last.row_count if last else model.row_count
        most = with_cuts.row_count if last else before
        rows = in_range(lp.row_count, "an LP's row_count", most + 1, before)
        basis = embedded.basis_from_document(lp.basis, model.column_count, rows)
        last = Node(
            last,
            move if last else EditMove(),
            "optimal",
            basis,
            lp.value,
            safeguards=settings.safeguards,
            source=None if last else model,
            added=CutBlock.of(with_cuts, before, rows) if rows > before else None,
        )
        return last

    for node in stored:
        fixing, cutting = None, GeneratorMove(settings.generator)
        if node.fixing is not None:
            column = in_range(node.fixing.column, "a fixing's column", model.column_count)
            fixing = BoundMove(model.column_names[column], node.fixing.value, node.fixing.value)
        rounds: list[RoundRecord] = []
        for made in node.rounds:
            start = next_node(made.start, cutting if rounds else fixing or cutting)
            cuts = tuple(
                CutRecord(read_origin(origin, with_cuts), null_as(depth, math.inf), rejection)
                for origin, depth, rejection in made.cuts
            )
            rounds.append(RoundRecord(start, made.integer_rows, made.fractional_rows, cuts))
        move = cutting if rounds else fixing or cutting
        end = None if node.end is None else next_node(node.end, move)
        yield DiveNode(fixing, tuple(rounds), end)

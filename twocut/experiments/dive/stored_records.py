"""The stored form of a target and a failure, which dives and studies share."""

import math
from typing import Annotated, Any

from msgspec import Meta

from twocut.cut import Cut
from twocut.experiments.dive.records import Failure, FailureKind
from twocut.experiments.dive.target import Target, TargetSource
from twocut.formats.stored.json_values import (
    finite_or_null,
    float_array,
    json_object,
    null_as,
)
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.lp.model import Model
from twocut.separation.origins import origin_document, read_origin


class StoredTarget(StoredRecord):
    """A `Target` as a file holds it."""

    value: Finite
    source: TargetSource
    point: list[Finite] | None

    def target(self, model: Model) -> Target:
        if self.point is None:
            return Target(self.value, None, self.source)
        point = float_array(self.point, "the target's point", model.column_count)
        return Target(self.value, point, self.source)


class _StoredFailure(StoredRecord):
    kind: FailureKind
    depth: Count
    message: Text


class _StoredInvalidCut(_StoredFailure):
    round: Annotated[int, Meta(ge=1, le=2**63 - 1, description="a whole number from 1 up")]
    rows: Any  # For a person who reads the file. The origin has them too.
    origin: Any
    coefficients: Any
    rhs: Finite | None
    violation: Finite | None
    tolerance: Finite


def target_document(target: Target) -> dict[str, Any]:
    """The target as `StoredTarget` reads it."""
    point = None if target.point is None else target.point.tolist()
    return {"value": target.value, "source": target.source, "point": point}


def failure_document(failure: Failure) -> dict[str, Any]:
    """The failure as files hold it and as the commands print it."""
    document: dict[str, Any] = {
        "kind": failure.kind,
        "depth": failure.depth,
        "message": failure.message,
    }
    if (cut := failure.cut) is not None:
        document |= {
            "round": failure.round,
            "rows": list(cut.rows),
            "origin": origin_document(cut.origin),
            "coefficients": {
                name: finite_or_null(float(a)) for name, a in cut.coefficients.items()
            },
            "rhs": finite_or_null(float(cut.rhs)),
            "violation": finite_or_null(failure.violation or math.nan),
            "tolerance": failure.tolerance,
        }
    return document


def failure_from_document(document: Any, model: Model) -> Failure:
    """The failure that `failure_document` wrote. Its kind decides which keys it has."""
    if not (isinstance(document, dict) and document.get("kind") == "invalid-cut"):
        plain = read_as(document, _StoredFailure, "a failure")
        return Failure(plain.kind, plain.depth, plain.message)
    stored, where = read_as(document, _StoredInvalidCut, "a failure"), "a failure's coefficients"
    terms = json_object(stored.coefficients, where, (), set(model.column_names))
    values = read_as(list(terms.values()), list[Finite | None], where)
    named = {name: null_as(a, math.nan) for name, a in zip(terms, values, strict=True)}
    origin = read_origin(stored.origin, model)
    cut = Cut.named(
        model,
        named,
        null_as(stored.rhs, math.nan),
        origin=origin,
        row_names=origin.row_names(model),
    )
    numbers = stored.round, null_as(stored.violation, math.nan), stored.tolerance
    return Failure(stored.kind, stored.depth, stored.message, cut, *numbers)

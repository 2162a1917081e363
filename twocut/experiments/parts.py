"""Targets, cut origins and failures as JSON: the parts that saved dives and studies share."""

import math
from collections.abc import Sequence
from typing import Any, TypeVar, get_args

import numpy as np

from twocut.arrays import Floats
from twocut.experiments.records import Failure, FailureKind, InvalidCut
from twocut.experiments.target import Target, TargetSource
from twocut.formats.json_values import finite_or_null, json_list, json_object, json_text, wrong
from twocut.geometry.body import Body
from twocut.geometry.scene_cuts import SIDES, Kind
from twocut.lp.model import Model
from twocut.separation.cut import Origin

T = TypeVar("T")

_PLAIN = Origin("gmi", ())
_ORIGIN_DETAILS = ("side", "case", "eta", "mu", "lifted")
_CUT_KEYS = ("round", "rows", "origin", "coefficients", "rhs", "violation", "tolerance")


def number(value: Any, where: str, null: float | None = None) -> float:
    """`null` is what a JSON null stands for, where one is allowed."""
    if value is None and null is not None:
        return null
    if type(value) not in (int, float) or not abs(value) < 1e308:
        raise wrong(value, where, "a number")
    return float(value)


def numbers(values: Any, where: str, length: int | None = None) -> Floats:
    return np.array([number(value, where) for value in json_list(values, where, length)])


def whole(value: Any, where: str, stop: int = 2**63, start: int = 0) -> int:
    if type(value) is not int or not start <= value < stop:
        raise wrong(value, where, f"a whole number from {start} to {stop - 1}")
    return value


def one_of(value: Any, where: str, choices: Sequence[T]) -> T:
    if value not in choices:
        raise wrong(value, where, f"one of {', '.join(map(str, choices))}")
    return choices[choices.index(value)]


def target_document(target: Target) -> dict[str, Any]:
    point = None if target.point is None else target.point.tolist()
    return {"value": target.value, "source": target.source, "point": point}


def target_from_document(document: Any, model: Model) -> Target:
    parts = json_object(document, "the target", ("value", "source", "point"))
    point = parts["point"]
    return Target(
        number(parts["value"], "the target's value"),
        None if point is None else numbers(point, "the target's point", model.column_count),
        one_of(parts["source"], "the target's source", get_args(TargetSource)),
    )


def origin_document(origin: Origin) -> dict[str, Any]:
    """`columns` are the basic variables of the source rows. Defaults are left out."""
    document: dict[str, Any] = {"kind": origin.kind, "columns": list(map(int, origin.rows))}
    for key in _ORIGIN_DETAILS:
        if getattr(origin, key) != getattr(_PLAIN, key):
            document[key] = getattr(origin, key)
    if origin.body is not None:
        body = origin.body.as_float()
        document["body"] = {"f": body.f.tolist(), "normals": body.normals.tolist()}
    return document


def origin_from_document(document: Any, model: Model) -> Origin:
    parts = json_object(document, "a cut's origin", ("kind", "columns"), (*_ORIGIN_DETAILS, "body"))
    rows = json_list(parts["columns"], "a cut's rows")
    if len(rows) > 2:
        raise wrong(rows, "a cut's rows", "at most two columns")
    return Origin(
        kind=one_of(parts["kind"], "a cut's kind", get_args(Kind)),
        rows=tuple(whole(row, "a cut's row", model.column_count) for row in rows),
        side=one_of(parts.get("side"), "a cut's side", (*SIDES, None)),
        case=json_text(parts["case"], "a cut's case") if "case" in parts else None,
        eta=number(parts.get("eta", 0), "a cut's eta"),
        mu=number(parts.get("mu", 0), "a cut's mu"),
        body=_body(parts["body"]) if "body" in parts else None,
        lifted=one_of(parts.get("lifted", True), "whether a cut is lifted", (True, False)),
    )


def _body(document: Any) -> Body:
    parts = json_object(document, "a cut's body", ("f", "normals"))
    normals = [numbers(row, "a body's normal", 2) for row in json_list(parts["normals"], "normals")]
    return Body(numbers(parts["f"], "a body's f", 2), np.array(normals).reshape(-1, 2))


def failure_document(failure: Failure) -> dict[str, Any]:
    document: dict[str, Any] = {
        "kind": failure.kind,
        "depth": failure.depth,
        "message": failure.message,
    }
    if (cut := failure.cut) is not None:
        document |= {
            "round": cut.round + 1,
            "rows": list(cut.rows),
            "origin": origin_document(cut.origin),
            "coefficients": {name: finite_or_null(a) for name, a in cut.coefficients.items()},
            "rhs": finite_or_null(cut.rhs),
            "violation": finite_or_null(cut.violation),
            "tolerance": cut.tolerance,
        }
    return document


def failure_from_document(document: Any, model: Model) -> Failure:
    has_cut = isinstance(document, dict) and document.get("kind") == "invalid-cut"
    keys = ("kind", "depth", "message", *(_CUT_KEYS if has_cut else ()))
    parts = json_object(document, "a failure", keys)
    return Failure(
        one_of(parts["kind"], "a failure's kind", get_args(FailureKind)),
        whole(parts["depth"], "a failure's depth"),
        json_text(parts["message"], "a failure's message"),
        _invalid_cut(parts, model) if has_cut else None,
    )


def _invalid_cut(parts: dict[str, Any], model: Model) -> InvalidCut:
    where = "an invalid cut's numbers"
    terms = json_object(parts["coefficients"], where, (), set(model.column_names))
    origin = origin_from_document(parts["origin"], model)
    return InvalidCut(
        round=whole(parts["round"], "a failure's round", start=1) - 1,
        origin=origin,
        rows=tuple(model.column_names[row] for row in origin.rows),
        coefficients={name: number(value, where, math.nan) for name, value in terms.items()},
        rhs=number(parts["rhs"], where, math.nan),
        violation=number(parts["violation"], where, math.nan),
        tolerance=number(parts["tolerance"], where),
    )

"""The models in saved work: the one that was opened, its later versions, and LPs from elsewhere."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from msgspec import Meta

from twocut.browser import IN_BROWSER
from twocut.errors import InputError
from twocut.examples import EXAMPLES, load_example
from twocut.formats.sense import with_sense
from twocut.formats.stored.embedded import model_document, model_from_document
from twocut.formats.stored.json_values import check_at_most, finite_or_null, in_range, null_as
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.formats.text.source import quoted
from twocut.formats.text_edits import reads_as
from twocut.formats.typed_model import parse_typed
from twocut.limits import MAX_SAVED_NODES
from twocut.lp.model import Model, Sense
from twocut.nodes.stored import StoredCut, row_document
from twocut_app.saved.restoring import Restoring
from twocut_app.saved.snapshot import ListedModel
from twocut_app.state.digests import model_digest
from twocut_app.state.editing import own_text
from twocut_app.state.work import Version

# Past this many entries, a class is not sent a copy each of the model that the server has anyway.
_LARGEST_COPY = 20_000


class _ServedModel(StoredRecord):
    name: Text
    digest: Text


class _SavedModel(StoredRecord):
    """It has one of the first six fields."""

    whole: Any = None
    served: _ServedModel | None = None
    example: Text | None = None
    name: Text | None = None  # Of the model that `text` reads as.
    same_as: Count | None = None  # An earlier model, but for `sense`.
    extends: Count | None = None  # An earlier model, but for `bounds` and `cuts`.
    bounds: list[tuple[Count, Finite | None, Finite | None]] = []  # noqa: RUF012 - msgspec copies it.
    cuts: list[Annotated[StoredCut, Meta(title="cut")]] = []  # noqa: RUF012
    sense: Sense | None = None  # Only if it was switched.
    text: Text | None = None


def write_model(listed: ListedModel) -> dict[str, Any]:
    """An example or a typed model is written whole too, so that its cuts outlive any change to the
    example or to the grammar."""
    model, version, like, is_served = listed
    source = version.source if version else model
    is_large = len(source.values) + source.column_count > _LARGEST_COPY
    document: dict[str, Any]
    if like is not None and like[1] is source:
        document = {"same_as": like[0]} if version else {"extends": like[0]}
    elif like is not None and _extends(model, like[1]):
        document = {"extends": like[0], **_differences(model, like[1])}
    # A site is built anew with other models, and its saved work must outlast that.
    elif is_served and is_large and not IN_BROWSER:
        document = {"served": {"name": source.name, "digest": model_digest(source)}}
    else:
        document = {"whole": model_document(source)}
    return document | _edits(version)


def write_model_briefly(listed: ListedModel) -> dict[str, Any]:
    """The model by its name or as its text if that will do, for a link."""
    if (version := listed.version) is not None:
        if version.example is not None:
            return {"example": version.example} | _edits(version)
        if (text := own_text(version)) is not None and reads_as(text, version.model):
            return {"name": version.model.name, "text": text}
    return write_model(listed)


def read_models(value: Any, into: Restoring) -> None:
    documents = read_as(value, list[Any], "the models")
    check_at_most(documents, "models", MAX_SAVED_NODES)
    for document in documents:
        into.progress.check()
        saved = read_as(document, _SavedModel, "the model")
        source, example = _source(saved, into)
        if saved.sense in (None, source.sense):
            into.versions.append(Version(source, saved.text, example))
        else:
            model = with_sense(source, saved.sense)
            into.versions.append(Version(model, saved.text, example, source))


def _edits(version: Version | None) -> dict[str, Any]:
    edits = {"sense": version.switched_sense, "text": version.text} if version else {}
    return {key: value for key, value in edits.items() if value is not None}


def _source(saved: _SavedModel, into: Restoring) -> tuple[Model, str | None]:
    """A model counts as the served one, or as an example, only if it is that one to the digit."""

    def earlier(number: int) -> Version:
        return into.versions[in_range(number, "an earlier model", len(into.versions))]

    served = into.served
    if saved.same_as is not None:
        return earlier(saved.same_as).source, earlier(saved.same_as).example
    if saved.extends is not None:
        return _extended(earlier(saved.extends).model, saved), None
    if saved.example is not None:
        if saved.example not in EXAMPLES:
            raise InputError(f"There is no example {quoted(saved.example)} here.")
        return load_example(saved.example), saved.example
    if saved.name is not None:
        return replace(parse_typed(saved.text or "", "The text"), name=saved.name), None
    if saved.served is not None:
        if served is None or model_digest(served) != saved.served.digest:
            raise InputError(f"The server no longer has the model {quoted(saved.served.name)}.")
        return served, None
    source = model_from_document(saved.whole)
    if served is not None and _is_same(source, served):
        return served, None
    if source.name in EXAMPLES and _is_same(source, load_example(source.name)):
        return source, source.name
    if served is not None and served.name == source.name and not into.versions:
        into.remarks.append(
            f"This {quoted(source.name)} differs from the one that the server now starts with. "
            "To get the server's, open its address in a new tab."
        )
    return source, None


def _is_same(model: Model, other: Model) -> bool:
    return other.name == model.name and model_digest(other) == model_digest(model)


def _extends(lp: Model, model: Model) -> bool:
    """Whether `lp` is `model` but for its columns' bounds and for cuts after its last row."""
    rows, added = model.row_count, lp.row_count - model.row_count
    whole = ("cost", "integer", "offset", "sense")
    leading = ("starts", "columns", "values", "row_lower", "row_upper")
    return (
        0 <= added == lp.cut_count - model.cut_count
        and (lp.column_names, lp.row_names[:rows]) == (model.column_names, model.row_names)
        and all(np.array_equal(getattr(lp, name), getattr(model, name)) for name in whole)
        and all(
            np.array_equal(getattr(lp, name)[: len(getattr(model, name))], getattr(model, name))
            for name in leading
        )
        and bool(np.all(lp.row_upper[rows:] == math.inf))
    )


def _differences(lp: Model, model: Model) -> dict[str, Any]:
    moved = np.flatnonzero((lp.lower != model.lower) | (lp.upper != model.upper)).tolist()
    return {
        "bounds": [[j, *map(finite_or_null, (lp.lower[j], lp.upper[j]))] for j in moved],
        "cuts": [row_document(lp, row) for row in range(model.row_count, lp.row_count)],
    }


def _extended(lp: Model, saved: _SavedModel) -> Model:
    check_at_most(saved.bounds, "changed bounds", lp.column_count)
    for column, lower, upper in saved.bounds:
        in_range(column, "a bound's column", lp.column_count)
        lp = lp.with_bounds(column, null_as(lower, -math.inf), null_as(upper, math.inf))
    cuts = (cut.cut(lp).in_nearest_floats() for cut in saved.cuts)
    return lp.with_cuts([(cut.columns, cut.values, float(cut.rhs)) for cut in cuts])

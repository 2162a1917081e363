"""New versions of the open model: in the other sense, from other text, or strengthened."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from twocut.errors import InputError
from twocut.examples import EXAMPLES, example_text
from twocut.formats.sense import OPPOSITE, with_sense
from twocut.formats.text_edits import editable_text, reads_as, with_sense_of, with_strengthening
from twocut_app.state.work import Version

if TYPE_CHECKING:
    from twocut.diagnosis.gap.mend import Mend
    from twocut.lp.model import Model

MOST_ENTRIES = 2000  # A larger model is not shown as text.
TYPED = "typed"  # The name of a model that was typed from nothing.
_CHANGED = "-changed"


def own_text(version: Version) -> str | None:
    """The text that reads as this version, or None if the model is too large to edit."""
    model = version.model
    if version.text is not None:
        return version.text
    if version.example in EXAMPLES and version.unswitched is None:
        return example_text(version.example)
    return editable_text(model) if len(model.values) + model.column_count <= MOST_ENTRIES else None


def typed(version: Version, text: str, model: Model) -> Version:
    """The version that this text, which reads as `model`, makes of another."""
    name = _changed_name(version.model)
    is_new = name == TYPED or _sums(model).isdisjoint(_sums(version.model))
    return Version(replace(model, name=TYPED if is_new else name), text)


def mended(version: Version, mend: Mend) -> Version:
    """The version with a suggestion applied. Text that someone wrote keeps its form."""
    model = mend.applied(version.model)
    text = own_text(version) if version.text or version.example else None
    text = text and with_strengthening(text, version.model, mend.numbers, model)
    return Version(replace(model, name=_changed_name(model)), text)


def _changed_name(model: Model) -> str:
    name = model.name.removesuffix(_CHANGED)
    return TYPED if name == TYPED else name + _CHANGED


def _sums(model: Model) -> set[frozenset[tuple[str, float]]]:
    """The terms of the objective and of each row. A model that keeps none is another model."""
    names, rows = model.column_names, model.rows
    sums = {frozenset((name, cost) for name, cost in zip(names, model.cost, strict=True) if cost)}
    terms = [(names[k], value) for k, value in zip(rows.indices, rows.values, strict=True)]
    sums.update(frozenset(terms[start:end]) for start, end in pairwise(rows.starts))
    return sums


def switched(version: Version, text: str | None) -> Version:
    """The version in the other sense. `text` is what stands in the editor, if it was changed."""
    model = version.unswitched or with_sense(version.model, OPPOSITE[version.model.sense])
    if text is not None and not reads_as(text, version.model):
        raise InputError("The text does not read as the model on show. See it in Model first.")
    if text is None and version.example is not None:
        text = own_text(version)
    unswitched = None if version.unswitched else version.model
    return Version(model, text and with_sense_of(text, model), version.example, unswitched)

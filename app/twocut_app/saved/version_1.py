"""Bringing saved work of version 1 up to date. It had one LP with cuts, and rounds beside it."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Annotated, Any

from msgspec import Meta

from twocut.errors import InputError
from twocut.formats.sense import with_sense
from twocut.formats.stored.embedded import model_from_document
from twocut.formats.stored.schema import Count, StoredRecord, Text, read_as
from twocut.formats.text_edits import with_rows_named
from twocut.limits import MAX_LIVE_TYPED_CHARACTERS
from twocut_app.state.lps import ROOT_LABEL


class _Step(StoredRecord):
    """Cuts that were added together, to the LP with this label and at this basis."""

    label: Text
    basis: Any
    cuts: Any


class _Lp(StoredRecord):
    label: Text = ROOT_LABEL
    basis: Any = None
    whole: Any = None  # The LP itself, if it is not the model with cuts and other bounds.
    bounds: Any = None
    cuts: list[Any] = []  # noqa: RUF012 - msgspec copies it.
    steps: list[Annotated[_Step, Meta(title="step")]] = []  # noqa: RUF012
    solution: Any = None
    invalid_cut: Any = None


class _Rounds(StoredRecord):
    exact: bool
    moves: list[dict[str, Any]]
    position: Count


def migrate(document: dict[str, Any], faults: list[str]) -> None:
    """Change the document in place. An unreadable part is dropped, and named in `faults`."""

    def read(value: Any, shape: Any, title: str) -> Any:
        try:
            return read_as(value, shape, title)
        except InputError as refusal:
            faults.append(f"In {title}: {refusal}")
            return None

    view, place = (document.get(key) for key in ("model_view", "place"))
    view, place = (part if isinstance(part, dict) else {} for part in (view, place))
    if (text := view.pop("text", None)) is not None:
        document["texts"] = [_as_it_was_read(text, document.get("model"))]
    rounds = read(view.pop("rounds", None), _Rounds | None, "the rounds")
    start_cuts = read(view.pop("start_cuts", None), Count | None, "the rounds")
    if isinstance(scene := document.get("scene"), dict) and isinstance(place.get("cut", {}), dict):
        # The Sandbox had Explore's choice of cut, but always showed a scene's own body.
        names = ("lifted", "canonical", *(() if "body" in scene else ("side", "kind")))
        scene["cut"] = {key: value for key, value in place.get("cut", {}).items() if key in names}
    if "model" not in document:
        if document.pop("lp", None) is not None:
            document["nodes"] = []
        return
    document["models"] = [document.pop("model")]
    if (lp := read(document.pop("lp", {}), _Lp, "the LP with its cuts")) is None:
        place.pop("pair", None)
        return
    if lp.solution is not None:
        document["solutions"] = [{"model": 0, "point": lp.solution, "invalid_cut": lp.invalid_cut}]
    # With `start_cuts`, the LP on show was one of the rounds', and its label says which.
    among = re.match(r"LP (\d{1,4}) of the rounds", lp.label) if start_cuts is not None else None
    if rounds is not None and among is not None:
        lp = _Lp(whole=lp.whole, bounds=lp.bounds, cuts=lp.cuts[: start_cuts - _own_cuts(document)])
    nodes = document["nodes"] = _nodes(lp, document["models"])
    shown = start = len(nodes) - 1
    if rounds is not None:
        # Cuts were then scaled to coprime integers, which later moves' rows depend on.
        moves = ({**move, "coprime": True} for move in rounds.moves)
        nodes += [{"parent": start + k, "move": move} for k, move in enumerate(moves)]
        shown += int(among[1]) - 1 if among else 0
        if place.get("view") == "model" and shown != start + rounds.position:
            shown = start + rounds.position
            place.pop("pair", None)
    document.setdefault("place", {"view": "explore", "node": shown})
    place["node"] = shown


def _as_it_was_read(text: Any, model: Any) -> Any:
    """Text that still stands for the stored model, in which a line such as `x >= 0` was a row."""
    if isinstance(text, str) and len(text) <= MAX_LIVE_TYPED_CHARACTERS and isinstance(model, dict):
        with suppress(InputError):  # It is reported when the model itself is read.
            stored = model_from_document(model.get("whole"))
            sense = model["sense"] if model.get("sense") in ("min", "max") else None
            return with_rows_named(text, with_sense(stored, sense))
    return text


def _nodes(lp: _Lp, models: list[Any]) -> list[dict[str, Any]]:
    label = lp.steps[0].label if lp.steps else lp.label
    bases = [*(step.basis for step in lp.steps), lp.basis]
    move = None if label == ROOT_LABEL else {"type": "edit", "description": label}
    nodes: list[dict[str, Any]] = [{"model": 0, "move": move, "basis": bases[0]}]
    if lp.whole is not None or lp.bounds or lp.cuts:
        extended = {"extends": 0, "bounds": lp.bounds or [], "cuts": lp.cuts}
        models.append(extended if lp.whole is None else {"whole": lp.whole})
        move = {"type": "edit", "description": label}
        nodes = [{"model": 0}, {"model": 1, "move": move, "basis": bases[0], "exact": False}]
    for step, basis in zip(lp.steps, bases[1:], strict=True):
        made = {"move": {"type": "cuts"}, "cuts": step.cuts, "basis": basis}
        nodes.append({"parent": len(nodes) - 1, **made})
    return nodes


def _own_cuts(document: dict[str, Any]) -> int:
    """How many cuts the model had when it was opened, as one from a bug report may."""
    match document["models"][0]:
        case {"whole": {"cut_count": int(count)}}:
            return count
    return 0

"""Saved work as one JSON document: reading it back, and writing the share that a link holds."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import msgspec

from twocut.errors import CancelledError, InputError, LimitError
from twocut.formats.stored.documents import load_versioned
from twocut.formats.stored.schema import Text, read_as
from twocut.formats.text.source import clipped, quoted
from twocut.limits import MAX_LINK_CHARACTERS
from twocut.notation import counted
from twocut.safeguards import PAPER
from twocut_app.saved.models import write_model_briefly
from twocut_app.saved.parts import PARTS
from twocut_app.saved.restoring import Restoring
from twocut_app.saved.snapshot import Snapshot
from twocut_app.saved.steps import take_place
from twocut_app.saved.version_1 import migrate
from twocut_app.state.capacity import NoRoomError
from twocut_app.state.failures import error_text
from twocut_app.state.lps import float_tableau

if TYPE_CHECKING:
    from twocut_app.state.work import Work
    from twocut_app.state.workspace import Workspace

KEY, VERSION = "twocut_work", 2
LEFT_OUT = "left_out"  # The key that names what was too large to keep.
# The browser adds this key when it gives a tab its own work back, which then goes on by that name.
_NAME = "name"


def json_text(value: Any) -> str:
    """The value as compact JSON. msgspec holds the interpreter's lock a tenth as long as `json`."""
    return msgspec.json.encode(value, enc_hook=lambda number: number.item()).decode()


def linked_work(workspace: Workspace, *, only_path: bool = False) -> bytes:
    """The document that a link holds: the tree on show, or `only_path` from its root to the node.

    Raises `LimitError` for a large model.
    """
    work = workspace.work
    lp = None if work.node is None else work.node.model
    if lp is None or len(lp.values) + lp.column_count + lp.row_count > MAX_LINK_CHARACTERS:
        raise LimitError("This model is too large for a link.")
    assert work.node is not None
    roots = work.nodes[0], work.node.path[0]
    kept = (node for node in work.nodes if node.path[0] in roots)
    work = work._replace(
        nodes=tuple(dict.fromkeys((roots[0], *work.node.path) if only_path else kept))
    )
    snapshot, document = Snapshot(workspace, only=work), dict[str, Any]({KEY: VERSION})
    for part in (part for part in PARTS if part.in_links):
        write = write_model_briefly if part.key == "models" else part.write
        values = part.values(snapshot)
        if value := [*map(write, values[0])] if part.is_list else write(*values):
            document[part.key] = value
    return json_text(document).encode()


def read_work(data: bytes, name: str, into: Restoring) -> Restoring:
    """Fill `into` with all that can be read. A part that cannot is named among the `faults`.

    Raises `InputError` if it is no such document at all, or a newer one.
    """
    document, version = load_versioned(data, KEY, VERSION, name=name)
    own_name = read_as(document.pop(_NAME, None), Text | None, "the name")  # type: ignore[arg-type]
    if missing := read_as(document.pop(LEFT_OUT, []), list[Text], "what was left out"):
        listed = ", ".join(map(clipped, missing[: len(PARTS)]))
        into.remarks.append(f"This was too large to keep, and is not back: {listed}.")
    if version == 1:
        migrate(document, into.faults)
    for part in PARTS:
        into.progress.check()
        value = document.pop(part.key, None)
        if value is None or (part.needs_model and not into.versions and into.faults):
            continue
        try:
            if part.needs_model and not into.versions:
                raise InputError("It belongs to a model that is missing.")
            part.read(value, into)
        except (CancelledError, NoRoomError):
            raise
        except Exception as error:  # The other parts may still be whole.
            into.faults.append(f"In {part.title}: {error_text(error)}")
    into.faults += [f"It has an unknown key, {quoted(key)}." for key in list(document)[:3]]
    if into.place is not None:
        into.fields["view"] = into.place.view
    if into.versions:
        safeguards = into.fields.setdefault("safeguards", PAPER)
        take_place(into)
        assert into.work.node is not None
        into.fields["tableau"] = float_tableau(into.work.node, safeguards, into.progress)
        into.remarks += _doubts(into.work)
        # Damaged work goes on under another name, so that the original stays as it is.
        if own_name and not into.faults:
            into.fields["history"] = replace(into.fields["history"], name=own_name[:40])
    return into


def _doubts(work: Work) -> list[str]:
    """What to say if some of the cuts that the LP on show adds to the model are not proved."""
    assert work.node is not None and work.version is not None
    lp = work.node.model
    added = lp.cut_count - work.version.model.cut_count
    if (doubtful := added - len(lp.proved_cuts)) <= 0:
        return []
    which = "Its cut" if added == 1 else f"{doubtful:,} of its {counted(added, 'cut')}"
    return [
        f"The LP is back as it was saved. {which} could not be proved again, so check before you "
        "rely on its bound."
    ]

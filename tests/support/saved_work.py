"""Saved work without a browser: writing a workspace out, and reading it into another."""

import json

from twocut.progress import Progress
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair
from twocut_app.saved.changes import Kept, entries_of
from twocut_app.saved.snapshot import Snapshot
from twocut_app.shell.saving.reopening import reopen_work
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cut


def document_of(texts):
    """The texts under a browser's keys as one parsed document, as store.js joins them."""
    document = {"twocut_work": 2}
    for key, text in texts.items():
        name, _, position = key.partition("/")
        if text is not None:
            value = json.loads(text)
            document[name] = [*document.get(name, []), value] if position else value
    return document


def saved(workspace):
    return document_of(
        Kept().updated(entries_of(Snapshot(workspace)), "the-name", Progress()).texts
    )


def reopened(document, served=None):
    """A new workspace with this work, and the reason why some of it is missing, or None."""
    workspace, faults = Workspace(), []
    workspace.served = served
    data = document if isinstance(document, bytes) else json.dumps(document).encode()
    reopen_work(workspace, data, "The saved work", faults.append)
    [fault] = faults
    return workspace, fault


def add_chosen_cut(workspace):
    """Do what Add this cut and re-solve does."""
    chosen = choose_cut(Pair.of(workspace.tableau, *workspace.pair), workspace.cut_choice)
    add_cut(workspace, chosen.in_model)

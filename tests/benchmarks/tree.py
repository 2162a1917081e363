"""Processor seconds for a tree of 2,000 nodes in the Model view, and for exercises on trees."""

import tempfile
import time

from support.needs import DATA
from support.saved_work import reopened, saved
from twocut.formats.models import read_model
from twocut_app.cli.main import main
from twocut_app.state.workspace import Workspace
from twocut_app.views.model.view import ModelView

CLICKS = range(0, 1999, 100)


def measure():
    workspace = Workspace()
    workspace.open_model(read_model(DATA / "miplib3" / "p0033.mps.gz"), view="model")
    view = ModelView(workspace)
    figures = {"grow": _seconds(view.trees.grow), "nodes": len(view.session.tree)}
    figures["click"] = _seconds(lambda: [*map(view.trees.go_to, CLICKS)]) / len(CLICKS)
    figures["reopen"] = _seconds(lambda: ModelView(reopened(saved(workspace))[0]))
    with tempfile.TemporaryDirectory() as folder:
        words = ["exercises", "--kind", "tree", "--count", "200", "--out", folder]
        return figures | {"200_exercises": _seconds(lambda: main(words))}


def _seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start

import queue

import param
import pytest

from twocut.formats.models import parse_model
from twocut.safeguards import Safeguards
from twocut_app.state.workspace import Workspace


@pytest.fixture
def workspace():
    opened = Workspace()
    opened.open_example("workshop")
    return opened


def test_a_hidden_view_does_no_work_and_catches_up_once(workspace):
    drawn = []
    workspace.follow("explore", lambda: drawn.append(workspace.example), "node", "pair")
    workspace.view = "learn"
    workspace.view = "explore"
    assert drawn == ["workshop"]
    workspace.view = "learn"
    workspace.open_example("wedge")
    workspace.open_example("split")
    workspace.view = "explore"
    workspace.open_example("type1")
    assert drawn == ["workshop", "split", "type1"]


def test_undo_returns_to_the_node_and_its_pair_until_another_model_is_opened(workspace):
    root, pair = workspace.node, workspace.pair
    fixed = root.model.with_bounds(pair[1], 2, 2)
    workspace.show_lp(fixed, root.vertex.basis, "chairs = 2")
    assert workspace.node.vertex.point[pair[1]] == 2
    assert (workspace.model, workspace.at_root) == (root.model, False)
    workspace.undo()
    assert (workspace.node, workspace.pair, workspace.can_undo) == (root, pair, False)
    workspace.show_lp(fixed, None, "again")
    workspace.open_example("wedge")
    assert not workspace.can_undo


def test_the_tableau_follows_the_safeguards_also_through_undo():
    workspace = Workspace()
    model = parse_model("Max\n x\nSubject To\n 10 x <= 21\nGeneral\n x\nEnd")
    workspace.open_model(model)
    workspace.show_lp(model, None, "again")
    assert len(workspace.tableau.fractional_rows) == 1
    workspace.safeguards = Safeguards(away=0.2)
    assert len(workspace.tableau.fractional_rows) == 0
    workspace.undo()
    assert len(workspace.tableau.fractional_rows) == 0


def test_what_refers_to_one_tabs_theme_follows_that_tab_alone(workspace):
    class Follower(param.Parameterized):
        dark = param.Boolean(allow_refs=True)

    own, other = Follower(dark=workspace.param.dark), Follower(dark=Workspace().param.dark)
    workspace.dark = True
    assert (own.dark, other.dark) == (True, False)


def test_cancelling_the_first_solve_leaves_an_example_open():
    posted = queue.SimpleQueue()
    workspace = Workspace(lambda callback, delay: delay or posted.put(callback))
    workspace.open_model(parse_model("Max\n x\nSubject To\n" + " x <= 1\n" * 100 + "End"))
    workspace.jobs.running[0].cancel()
    posted.get(timeout=60)()
    assert workspace.example == "simple"


def test_an_infeasible_model_opens_with_no_tableau(workspace):
    workspace.open_model(parse_model("Max\n x\nSubject To\n x <= -1\nEnd"), pair=(0, 1))
    assert (workspace.node.vertex.status, workspace.tableau) == ("infeasible", None)
    assert workspace.pair is None


def test_a_pair_with_no_row_is_refused_by_name(workspace):
    workspace.show_pair((0, workspace.model.column_index("joiner")))
    assert workspace.pair is None
    assert "'joiner' is not an integer variable" in workspace.message.text

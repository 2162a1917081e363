"""Branch and cut in the Model view, without a browser."""

import re
from fractions import Fraction as F

import pytest

from support.exercises import lp_model
from support.regions import TEXTS, sample_model
from support.saved_work import reopened, saved
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.nodes.search import turns
from twocut_app.state.workspace import Workspace
from twocut_app.views.dive.inspector import Inspector
from twocut_app.views.model.view import ModelView

# Winston's Operations Research, section 9.3.
TELFA = "max 8 x1 + 5 x2\nst\n x1 + x2 <= 6\n 9 x1 + 5 x2 <= 45\ngeneral\n x1 x2\nend"


def opened(model=None):
    workspace = Workspace()
    workspace.open_model(model or load_example("textbook"), view="model")
    return workspace, ModelView(workspace)


def press(block, label):
    [button] = re.findall(rf'<button[^>]*aria-label="{label}[^>]*>', block.html)
    found = dict(re.findall(r'(data-control|value)="(\d+)"', button))
    block.receive({"control": int(found["data-control"]), "value": found.get("value")})


def outline(view):
    tree = view.session.tree
    return [
        (str(one.branch or ""), one.lp.value, tree.outcome(k))
        for k, one in enumerate(tree.subproblems)
    ]


def test_wolseys_tree_by_hand_with_undo_and_a_reload():
    workspace, view = opened()
    chooser = view.chooser.block
    assert not view.tree_pane.block.visible
    for label in ("Branch on x1", "Go to node 1", "Branch on x2"):
        press(chooser, label)
    assert outline(view) == [
        ("", F(59, 7), "branched"),
        ("x1 <= 2", F(15, 2), "branched"),
        ("x1 >= 3", None, "infeasible"),
        ("x2 <= 0", 6, "bound"),
        ("x2 >= 1", 7, "integral"),
    ]
    assert view.tree_pane.block.visible and "the optimum is 7" in view.tree_pane.block.html
    for number, said in ((2, "No point satisfies"), (4, "x2 = 1"), (3, "beat the incumbent, 7")):
        press(view.tree_pane.block, f"Node {number}")
        assert said in chooser.html and "no integer solution" not in chooser.html
    again = ModelView(reopened(saved(workspace))[0])
    assert (outline(again), again.trees.number) == (outline(view), 3)
    workspace.undo()
    assert [outcome for *_, outcome in outline(view)] == ["branched", "open", "infeasible"]
    workspace.undo()
    assert not view.tree_pane.block.visible
    workspace.redo()
    assert len(view.session.tree) == 3


def test_a_cut_by_hand_stays_at_its_node_whose_pair_opens_in_explore():
    workspace, view = opened(lp_model(TELFA))
    for label in ("Branch on x2", "Go to node 1", "Cut from the row", "Add and re-solve"):
        press(view.chooser.block, label)
    assert [one.lp.model.cut_count for one in view.session.tree.subproblems] == [0, 1, 0]
    saved_lp = view.session.rounds.models_in_floats()[-1]  # A local cut must keep its bound.
    assert (saved_lp.cut_count, saved_lp.upper[1]) == (1, 2)
    view.session.go_to(1)
    view.chooser.toggle_row("x1")
    view.chooser.toggle_row("x2")
    press(view.chooser.block, "Open in Explore")
    assert (workspace.view, workspace.tableau.model.upper[1]) == ("explore", 2)


def test_another_branching_takes_the_place_of_the_first_until_it_is_undone():
    workspace, view = opened(lp_model(TELFA))
    press(view.chooser.block, "Branch on x1")
    press(view.chooser.block, "Branch on x2 instead")
    assert [branch for branch, *_ in outline(view)] == ["", "x2 <= 2", "x2 >= 3"]
    workspace.undo()
    assert [branch for branch, *_ in outline(view)] == ["", "x1 <= 3", "x1 >= 4"]


def test_an_order_goes_on_from_the_work_by_hand_and_a_cancel_keeps_what_is_done(monkeypatch):
    workspace, view = opened(lp_model(TELFA))
    press(view.chooser.block, "Branch on x1")
    press(view.tree_pane.block, "One node")
    assert (len(view.session.tree), view.trees.number) == (5, 2)
    workspace.undo()

    def cancelled_after_one(*arguments):
        for turn in turns(*arguments):
            yield turn
            arguments[-1].cancel()

    with monkeypatch.context() as patch:
        patch.setattr("twocut_app.views.model.tree_session.turns", cancelled_after_one)
        press(view.tree_pane.block, "Finish")
    assert len(view.session.tree) == 5 and "cancelled" in workspace.message.text
    press(view.tree_pane.block, "Finish")
    assert (len(view.session.tree), workspace.node.value) == (7, 40)


@pytest.mark.parametrize("changes", [False, True])
def test_finish_outlasts_a_look_at_another_node_and_says_so_if_a_change_stops_it(
    monkeypatch, changes
):
    workspace, view = opened(lp_model(TELFA))
    press(view.chooser.block, "Branch on x1")

    def interrupted(*arguments):
        for turn in turns(*arguments):
            yield turn
            if not arguments[-1].cancelled:
                workspace.undo() if changes else view.trees.go_to(1)

    monkeypatch.setattr("twocut_app.views.model.tree_session.turns", interrupted)
    press(view.tree_pane.block, "Finish")
    assert len(view.session.tree) == (1 if changes else 7)
    assert (workspace.message is not None and "was stopped" in workspace.message.text) == changes


def test_the_page_stops_at_its_limit_and_says_so(monkeypatch):
    for module in ("tree_session", "tree_pane"):
        monkeypatch.setattr(f"twocut_app.views.model.{module}.MOST_NODES", 5)
    _, view = opened(lp_model(TELFA))
    press(view.chooser.block, "Branch on x1")
    press(view.tree_pane.block, "Finish")
    assert "stops at 5 nodes" in view.tree_pane.block.html and len(view.session.tree) == 5


def test_compare_shows_three_trees_and_one_can_be_opened():
    workspace, view = opened(lp_model(TELFA))
    press(view.chooser.block, "Branch on x2")
    view.session.update(comparing=0)
    plain, *with_cuts = view.trees.compared
    assert [tree[tree.incumbent].lp.value for tree in view.trees.compared] == [40] * 3
    assert len(plain) == 7 and all(len(tree) < 7 for tree in with_cuts)
    press(view.tree_pane.block, "Node 5")
    assert (workspace.region.comparing, view.session.tree.ends) == (None, plain.ends)


@pytest.mark.slow
@pytest.mark.parametrize("name", TEXTS)
def test_every_sort_of_model_has_a_tree_and_a_corner_polyhedron(name):
    workspace, view = opened(sample_model(name))
    view.session.update(corner=True)
    view._switch_tree(True)
    for _ in range(2):
        view.trees.grow(1)
    for number in range(len(view.session.tree)):
        view.trees.go_to(number)
        assert view.pane.plane.picture is not None
    assert workspace.message is None


def test_the_corner_polyhedron_gives_its_bound_and_its_rays_the_tableaus_names():
    _, view = opened(lp_model(TELFA))
    view.session.update(corner=True)
    assert "The best value in the corner polyhedron is 40." in view.pane.plane.picture.notes
    assert view.pane.figure.options.cone.names == ("x3", "x4")


def test_a_dive_opens_as_one_path_and_comes_back_with_its_cuts_proved():
    workspace, view = opened(load_example("lot-sizing"))
    inspector, dive = Inspector(workspace, lambda: None), run_dive(workspace.model)
    inspector.show(dive)
    inspector.open_as_tree()
    bounds = pytest.approx([node.end.bound for node in dive.nodes])
    assert "only one side" in view.tree_pane.block.html
    again = ModelView(reopened(saved(workspace))[0]).session.tree
    assert [lp.bound for lp in view.session.tree.ends] == bounds
    assert [lp.bound for lp in again.ends] == bounds
    assert again.proved and again[0].cut_count  # So each cut has kept its own origin.


def test_the_two_solids_of_compare_turn_together():
    _, view = opened(load_example("pyramid"))
    view.session.update(comparing=0)
    first = view.pane.turn
    view.second_pane.plane.receive({"kind": "select", "handle": ["space", 0]})
    view.second_pane.plane.receive({"kind": "drop", "x": 0.3, "y": 0.1})
    assert view.pane.turn == view.second_pane.turn != first
    for pane in (view.pane, view.second_pane):
        meanings = [meaning for _, meaning in pane.plane.picture.legend]
        assert len(set(meanings)) == len(meanings)

"""Tabs share their work on a pair, and none is shown anything that it would not see alone."""

import re
from dataclasses import replace

import pytest

from twocut.examples import load_example
from twocut.safeguards import PAPER
from twocut_app.picture.live.wire import picture_json
from twocut_app.state import sharing
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.view import ExploreView

pytestmark = pytest.mark.slow


def tab(model, safeguards=PAPER):
    workspace = Workspace()
    workspace.safeguards = safeguards
    workspace.open_model(model)
    return workspace, ExploreView(workspace)._display


def seen_on_a_walk(workspace, display):
    """The right of Explore and its picture, for some pairs and choices."""
    seen, rows = [], workspace.tableau.basic[:3].tolist()
    for pair in [(first, second) for first in rows for second in rows if first != second]:
        for changes in ({}, {"lifted": False}, {"kind": "gmi"}, {"canonical": True}):
            workspace.show_pair(pair, replace(type(workspace.cut_choice)(), **changes))
            html = "".join(block.html for block in (display._below, *display.beside))
            seen += [
                re.sub(r'data-control="\d+"', "", html),
                picture_json(display.plane.picture, 0),
            ]
    return seen


@pytest.mark.parametrize("name", ["knapsack", "facility"])
def test_a_tab_sees_what_it_would_see_alone(name, monkeypatch):
    model = load_example(name)
    others = [replace(model, cost=model.cost * 2), replace(model, row_upper=model.row_upper + 0.25)]
    cases = [(model, PAPER), (model, replace(PAPER, dynamism=2)), *((one, PAPER) for one in others)]
    with monkeypatch.context() as patch:
        patch.setattr(sharing, "solves_at_once", lambda _: False)
        alone = [seen_on_a_walk(*tab(*case)) for case in cases]
    for _ in range(2):
        assert [seen_on_a_walk(*tab(*case)) for case in cases] == alone
    assert all(other != alone[0] for other in alone[1:])


def test_equal_models_share_a_pair_and_old_pairs_give_way(monkeypatch):
    (first, one), (_, other) = tab(load_example("knapsack")), tab(load_example("knapsack"))
    assert one.chosen is other.chosen and one.plane.picture is other.plane.picture
    monkeypatch.setattr(sharing, "MOST_PAIRS", 2)
    seen_on_a_walk(first, one)
    assert len(sharing._PAIRS) == len(sharing._RESULTS) == 2

"""When the keeper saves, and how much it sends at a time."""

import json
from dataclasses import replace

import pytest

from twocut.examples import load_example
from twocut_app.shell.page import Page
from twocut_app.shell.saving import keeper as keeping
from twocut_app.state.work import Version
from twocut_app.state.workspace import Workspace


class Tab:
    """A page whose posted work runs only when the test rests."""

    def __init__(self):
        self.posted, self.sent = [], []
        self.workspace = Workspace(lambda callback, _: self.posted.append(callback))
        self.keeper = keeping.Keeper(self.workspace, lambda _: None, lambda _: None)
        self.keeper.layout.send_once = lambda text: self.sent.append(json.loads(text))
        Page(self.workspace, keeper=self.keeper).start(None, "twocut=1&example=workshop")
        self.keeper.on_event("ready", {})
        self.rest()

    def rest(self):
        self.sent.clear()
        while self.posted:
            self.posted.pop(0)()
        return [set(message["texts"]) for message in self.sent]


@pytest.mark.slow
def test_no_click_or_move_saves_anything_itself_and_a_stream_of_them_is_saved_once():
    tab = Tab()
    tab.sent.clear()
    tab.workspace.show_pair(tab.workspace.pair[::-1])
    assert not tab.sent and tab.rest() == [{"place"}]

    tab.sent.clear()
    for offset in range(10):
        edited = Version(replace(load_example("workshop"), offset=float(offset)))
        tab.workspace.edit_model("Drag", edited, gesture="one drag")
    assert not tab.sent and len(tab.rest()) == 1
    assert json.loads(tab.sent[0]["texts"]["models/1"])["whole"]["offset"] == 9


def test_a_long_text_goes_in_pieces_that_the_browser_asks_for(monkeypatch):
    tab = Tab()
    monkeypatch.setattr(keeping, "_PIECE_CHARACTERS", 100)
    tab.workspace.open_example("knapsack")
    assert len(tab.rest()) == 1
    while "last" not in tab.sent[-1]:
        tab.keeper.on_event("more", None)
    pieces = [message["texts"] for message in tab.sent]
    assert all(sum(len(text or "") for text in piece.values()) <= 100 for piece in pieces)
    model = json.loads("".join(piece.get("models/0", "") for piece in pieces))
    assert model["whole"]["name"] == "knapsack"

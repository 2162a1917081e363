import json
from dataclasses import replace

import pytest

from twocut.errors import InputError
from twocut.examples import example_text, load_example
from twocut.geometry.scene import Scene
from twocut_app.shell.address import AddressBar
from twocut_app.state.links import Link, parse_link
from twocut_app.state.workspace import Workspace


class Browser:
    """A history of entries, and a clock that moves only when the test rests."""

    def __init__(self):
        self.posted, self.entries, self.places = [], [None], [None]
        self.workspace = Workspace(lambda callback, _: self.posted.append(callback))
        self.history = AddressBar(self.workspace, self.write)
        self.history.keep_writing()
        self.workspace.open_example("workshop")
        self.rest()

    def write(self, text, place, push):
        self.places[len(self.places) - (not push) :] = [json.loads(json.dumps(place))]
        self.entries[len(self.entries) - (not push) :] = [parse_link(text)]

    def rest(self):
        while self.posted:
            self.posted.pop(0)()


@pytest.fixture
def browser():
    return Browser()


def test_a_drag_and_a_switch_amend_the_entry_and_a_pair_adds_one(browser):
    workspace = browser.workspace
    workspace.cut_choice = replace(workspace.cut_choice, lifted=False)
    browser.rest()
    assert [entry.cut.lifted for entry in browser.entries] == [False]
    workspace.show_pair(workspace.pair[::-1])
    browser.rest()
    for step in range(1, 20):
        workspace.open_scene(Scene.of([0, f"{step}/20"], [[1, 1]]))
        browser.rest()
    assert [entry.pair for entry in browser.entries] == [
        ("tables", "chairs"),
        ("chairs", "tables"),
        None,
    ]
    assert browser.entries[-1].scene.f[1] * 20 == 19


def test_going_back_restores_an_entry_and_adds_none(browser):
    workspace = browser.workspace
    own = load_example("wedge")
    workspace.open_model(own)
    browser.rest()
    example, uploaded = zip(browser.entries, browser.places, strict=True)
    for entry, place in (example, uploaded):
        browser.history.restore(entry, place)
        browser.rest()
        assert browser.entries[1:] == [entry]
    assert workspace.model is own


@pytest.mark.parametrize("own", [False, True], ids=["example", "file"])
def test_a_switched_sense_survives_back_and_forward(browser, own):
    workspace = browser.workspace
    if own:
        workspace.open_model(load_example("wedge"))
        browser.rest()
    workspace.switch_sense("min")
    browser.rest()
    entries, count = browser.entries[-2:], len(browser.entries)
    assert [entry.sense for entry in entries] == [None, "min"]
    outcomes = [("max", "optimal"), ("min", "unbounded")]
    for entry, place, outcome in zip(entries, browser.places[-2:], outcomes, strict=True):
        browser.history.restore(entry, place)
        browser.rest()
        assert browser.entries[count - 1 :] == [entry]
        assert (workspace.model.sense, workspace.node.vertex.status) == outcome
    workspace.switch_sense("max")
    browser.rest()
    assert (browser.entries[-1], workspace.model.notes) == (entries[0], ())


@pytest.mark.parametrize("field", ["example", "model"])
def test_a_link_cannot_open_a_file(browser, tmp_path, field):
    secret = tmp_path / "secret.lp"
    secret.write_text(example_text("wedge"))
    for name in (str(secret), str(secret.with_suffix(""))):
        with pytest.raises(InputError, match="link"):
            browser.history.restore(Link("explore", **{field: name}))
    assert browser.workspace.example == "workshop"

"""One history: whatever the user does, in any order, every earlier state can be reached again."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest

from support.saved_work import add_chosen_cut, document_of, reopened, saved
from twocut import limits
from twocut.examples import EXAMPLES, example_text, load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.formats.stored.embedded import model_document
from twocut.formats.stored.scenes import scene_document
from twocut.formats.typed_model import parse_typed
from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut.safeguards import CGLGMI
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair
from twocut_app.saved.document import linked_work
from twocut_app.shell.address import AddressBar
from twocut_app.shell.saving.keeper import Keeper
from twocut_app.shell.saving.reopening import reopen_work
from twocut_app.state.editing import own_text, typed
from twocut_app.state.links import Link, link_text, parse_link
from twocut_app.state.work import DiveRun, KnownSolution
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cut
from twocut_app.views.model.session import RoundsSession

ACTIONS = 2 * ["cut", "undo", "redo", "back", "forward"] + ["undo", "back", "reload", "view"]
ACTIONS += ["rounds", "line", "type", "fault", "sense", "dive", "node", "scene", "example"]
ACTIONS += ["link", "lesson"]


class Tab:
    """A workspace with its keeper and address bar, in a browser that outlives a reload."""

    def __init__(self):
        self.records, self.entries, self.at, self.last_saved = {}, [None], 0, None
        self.reload()

    def reload(self):
        self.workspace = workspace = Workspace()
        self.posted = []
        workspace.jobs.post = lambda callback, delay=0: self.posted.append(callback)
        self.keeper = Keeper(workspace, lambda _: None, lambda _: None)
        self.keeper.layout.send_once = lambda text: self._keep(json.loads(text))
        self.address = AddressBar(workspace, self._write, self._fetch)
        if self.last_saved is None:
            workspace.open_example("textbook")
        else:
            faults = []
            reopen_work(workspace, self._record(self.last_saved), "It", faults.append)
            assert faults == [None]
        self.keeper.start()
        self.keeper.on_event("ready", {})
        self.address.keep_writing()
        workspace.param.trigger("view")
        self.rest()

    def rest(self):
        while self.posted:
            self.posted.pop(0)()

    def go(self, by):
        if 0 <= self.at + by < len(self.entries):
            self.at += by
            text, place = self.entries[self.at]
            self.address.restore(parse_link(text), place)
            self.rest()

    def follow_link(self, text):
        self.entries[self.at + 1 :] = [(text, None)]
        self.go(1)

    def open_saved(self, name):
        reopen_work(self.workspace, self._record(name), "It", lambda fault: None)
        self.rest()

    def _write(self, text, place, push):
        self.keeper.save()
        if push:
            self.at += 1
            del self.entries[self.at :]
        self.entries[self.at : self.at + 1] = [(text, json.loads(json.dumps(place)))]

    def _keep(self, message):
        if message["action"] == "keepWork":
            self.last_saved = name = message["last"]["work"]
            kept = {} if message["last"]["replaces"] else self.records[name]
            self.records[name] = kept | message["texts"]

    def _record(self, name):
        texts = dict(sorted(self.records[name].items(), key=lambda item: (len(item[0]), item[0])))
        return json.dumps(document_of(texts) | {"name": name}).encode()

    def _fetch(self, name):
        self.address.take_work(self._record(name) if name in self.records else None)


def content(work):
    """What the user would miss of a state, by value."""
    lp = {key: value for key, value in model_document(work.node.model).items() if key != "notes"}
    return json.dumps(
        [lp, work.text or own_text(work.version), sorted(work.node.model.proved_cuts)]
    )


def drawing(work):
    return work.scene and json.dumps(scene_document(work.scene))


def dive_marks(workspace):
    return {(dive.settings.seed, dive.lp_value) for run in workspace.runs for dive in run.dives}


def act(tab, rng):
    workspace = tab.workspace
    session = RoundsSession(workspace, lambda: None)
    session.follow_workspace()
    text, can_cut = own_text(workspace.version), workspace.tableau and not workspace.node.integral
    match rng.choice(ACTIONS):
        case "cut" if can_cut and workspace.node.model.cut_count < 6:
            add_cut(workspace)
        case "rounds" if can_cut and workspace.node.model.cut_count < 6:
            session.run_generator("gomory", 2)
        case "line":
            session.go_to(rng.randrange(3))
        case "type":
            text = f"\\ note {rng.random()}\n" + text.replace("<= 1", "<= 2", rng.randrange(2))
            workspace.edit_model("Type", typed(workspace.version, text, parse_typed(text, "t")))
        case "fault":
            workspace.change("Type", text=f"{text} ?? {rng.random()}")
        case "sense" if "??" not in (workspace.text or ""):
            workspace.switch_sense(rng.choice(["min", "max"]))
        case "dive" if workspace.nodes[0].status == "optimal":
            settings = DiveSettings(generator="gmi", seed=rng.randrange(10**6), max_depth=1)
            dive = run_dive(workspace.model, None, settings)
            workspace.runs += (DiveRun(workspace.version, (dive,)),)
        case "node" if workspace.dives and workspace.dives[0].nodes:
            dive = workspace.dives[0]
            lp = dive.lp_at(0, len(dive.nodes[0].lps) - 1)
            workspace.show_lp(*lp, "Dive node 0", known=KnownSolution.of(dive.target.point))
        case "scene":
            workspace.open_scene(Scene.of([0, f"1/{rng.randrange(2, 99)}"], [[1, 2]]))
        case "example":
            workspace.open_example(rng.choice(["textbook", "pyramid", "workshop"]), "model")
        case "link":
            tab.follow_link(link_text(Link("model", work=linked_work(workspace))))
        case "lesson":
            tab.follow_link("twocut=1&view=learn&example=wedge&lesson=gmi")
        case "view":
            workspace.view = rng.choice(["explore", "model", "sandbox", "dive"])
        case "undo":
            workspace.undo()
        case "redo":
            workspace.redo()
        case "back":
            tab.go(-1)
        case "forward":
            before = content(workspace.work), drawing(workspace.work), workspace.view
            if tab.at > 0:
                tab.go(-1)
                tab.go(1)
                now = content(workspace.work), drawing(workspace.work), workspace.view
                shown = {"sandbox": 1, "learn": 2}.get(workspace.view, 0)
                assert (now[shown], now[2]) == (before[shown], before[2])
            tab.go(1)
        case "reload":
            before = content(workspace.work), drawing(workspace.work), workspace.view
            tab.reload()
            assert (
                content(tab.workspace.work),
                drawing(tab.workspace.work),
                tab.workspace.view,
            ) == before


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_after_any_actions_every_earlier_state_can_be_reached_again(seed, caplog):
    tab, rng = Tab(), random.Random(seed)
    states, scenes, dives = set(), set(), set()
    for _ in range(50):
        act(tab, rng)
        tab.rest()
        states.add(content(tab.workspace.work))
        scenes.add(drawing(tab.workspace.work))
        dives |= dive_marks(tab.workspace)
        message = tab.workspace.message
        assert message is None or not message.error or "proved again" in message.text, message
    assert len(states) > 4

    # By what the page offers: Saved work, the list of steps, and the rounds of each.
    tab.reload()
    workspace = tab.workspace
    for name in list(tab.records):
        tab.open_saved(name)
        dives -= dive_marks(workspace)
        for number in list(workspace.history.steps):
            scenes.discard(drawing(workspace.work))
            workspace.go_to_step(number)
            scenes.discard(drawing(workspace.work))
            for node in workspace.nodes:
                workspace.go_to(workspace.work.at(node))
                states.discard(content(workspace.work))
    untouched = Workspace()
    for name in ("textbook", "pyramid", "workshop"):  # These are among the examples.
        untouched.open_example(name)
        states.discard(content(untouched.work))
    assert (states, scenes - {None}, dives) == (set(), set(), set())
    assert not caplog.records


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.open_example("textbook")
    return workspace


def test_a_change_after_undo_keeps_the_step_that_was_undone(workspace):
    workspace.change("First", text="a")
    workspace.undo()
    workspace.change("Second", text="b")
    workspace.go_to_step(1)
    assert workspace.text == "a"
    workspace.undo()
    workspace.redo()
    assert (workspace.text, workspace.history.redone) == ("a", None)


def test_one_gesture_is_one_step_and_none_if_it_ends_where_it_began(workspace):
    for text in ("a", "b"):
        workspace.change("Drag", gesture=1, text=text)
    assert [step.work.text for step in workspace.history.steps.values()] == [None, "b"]
    workspace.change("Drag", gesture=1, text=None)
    assert not workspace.can_undo


def test_only_the_oldest_steps_give_way_and_the_rest_are_still_saved(workspace):
    add_cut(workspace)
    for number in range(limits.MAX_UNDO_STEPS + 5):
        workspace.change("Type", text=str(number))
    back, fault = reopened(saved(workspace))
    texts = []
    while back.can_undo:
        back.undo()
        texts.append(int(back.text))
    assert fault is None and len(texts) > limits.MAX_UNDO_STEPS // 2
    assert texts == list(range(limits.MAX_UNDO_STEPS + 3, texts[-1] - 1, -1))
    assert back.node.model.proved_cuts


def test_min_and_then_max_has_the_cuts_and_the_text_back(workspace):
    add_cut(workspace)
    node = workspace.node
    workspace.switch_sense("min")
    assert workspace.text == example_text("textbook").replace("Maximize", "Minimize")
    workspace.switch_sense("max")
    assert (workspace.node, workspace.text, workspace.switched_sense) == (node, None, None)


def test_undo_goes_to_the_view_that_shows_what_it_takes_back(workspace):
    add_cut(workspace)
    workspace.open_scene(Scene.of([0, "1/2"], [[1, 1]]))
    workspace.view = "model"
    workspace.undo()
    assert (workspace.view, workspace.scene) == ("sandbox", None)
    workspace.undo()
    assert (workspace.view, workspace.at_root) == ("explore", True)


def test_a_dives_lp_that_is_opened_twice_is_kept_once(workspace):
    dive = run_dive(workspace.model)
    for _ in range(2):
        known = KnownSolution(dive.target.point.copy())
        workspace.show_lp(*dive.lp_at(0, 1), "Dive node 0", known=known)
    assert len(workspace.nodes) == len(workspace.history.steps) == 2


def test_cuts_made_under_other_safeguards_come_back_as_they_were(workspace):
    workspace.safeguards = CGLGMI
    add_cut(workspace)
    back, fault = reopened(saved(workspace))
    assert (fault, back.node.safeguards) == (None, CGLGMI)
    assert content(back.work) == content(workspace.work)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXAMPLES if EXAMPLES[name].pair])
@pytest.mark.parametrize("kind", ["wedge", "split", "gmi", "best"])
def test_the_cut_that_is_added_is_the_one_on_show_and_is_proved(name, kind):
    workspace = Workspace()
    workspace.open_example(name)
    workspace.cut_choice = CutChoice(kind=kind, lifted=kind != "wedge")
    shown = choose_cut(Pair.of(workspace.tableau, *workspace.pair), workspace.cut_choice).in_model
    point = workspace.node.vertex.point
    if shown is not None:
        add_chosen_cut(workspace)
        [added] = workspace.node.cuts
        for column in range(len(point)):
            moved = point + np.eye(len(point))[column]
            shares = [cut.violation(moved) / cut.violation(point) for cut in (added, shown)]
            assert shares[0] == pytest.approx(shares[1], abs=1e-5)
        assert workspace.node.model.proved_cuts
        assert content(reopened(saved(workspace))[0].work) == content(workspace.work)


def test_a_link_to_three_rows_and_columns_with_a_cut_fits_a_qr_code():
    text = "max 5 x + 4 y + 3 z\nst\n 2 x + 3 y + z <= 5\n 4 x + y + 2 z <= 11\n"
    text += " 3 x + 4 y + 2 z <= 8.5\ngeneral\n x y z\n"
    workspace = Workspace()
    workspace.open_model(parse_typed(text, "week-3"), text=text)
    add_cut(workspace)
    link = link_text(Link("model", work=linked_work(workspace)))
    assert len(link) < 500  # The code holds 700 characters, with the address.
    back, fault = reopened(parse_link(link).work)
    assert (fault, content(back.work)) == (None, content(workspace.work))
    back.undo()
    assert back.at_root


def test_a_large_model_is_saved_once_for_both_senses():
    workspace = Workspace()
    workspace.open_model(replace(load_example("facility"), name="mine"))
    workspace.switch_sense("max")
    assert saved(workspace)["models"][1] == {"same_as": 0, "sense": "max"}

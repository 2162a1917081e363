"""Saved work comes back as it was, and whatever else comes back is taken for a stranger's."""

import copy
import itertools
import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from support.saved_work import add_chosen_cut, document_of, reopened, saved
from twocut import limits
from twocut.examples import EXAMPLES, load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.saved import dive_text
from twocut.experiments.dive.settings import DiveSettings
from twocut.formats.models import parse_model, read_model
from twocut.formats.stored.embedded import model_document
from twocut.formats.stored.scenes import scene_document
from twocut.geometry.scene import Scene
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut_app.saved.changes import Kept, entries_of
from twocut_app.saved.course import parse_progress
from twocut_app.saved.snapshot import Snapshot
from twocut_app.shell.page import Page
from twocut_app.state.digests import model_digest
from twocut_app.state.links import parse_link
from twocut_app.state.work import DiveRun, KnownSolution, RegionSettings
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cut
from twocut_app.views.model.session import RoundsSession

SAMPLES = Path(__file__).parents[2] / "samples"
TYPED = "max\n5 x + 8 y\nst\nx + y <= 6\n5 x + 9 y <= 45\n1/3 x <= 2\nGeneral\nx y\nEnd"


def with_gmi_cuts(model, rounds=1):
    workspace = Workspace()
    workspace.open_model(model)
    for _ in range(rounds):
        add_cut(workspace)
    return workspace


def add_dives(workspace, *seeds):
    dives = (run_dive(workspace.model, None, DiveSettings(generator="gmi", seed=k)) for k in seeds)
    workspace.runs = (DiveRun(workspace.version, (*workspace.dives, *dives)),)


def assert_same_lp(back, workspace):
    assert model_document(back.node.model) == model_document(workspace.node.model)
    assert back.node.model.proved_cuts == workspace.node.model.proved_cuts
    assert back.label == workspace.label
    assert back.node.vertex.status == workspace.node.vertex.status
    assert not back.node.vertex.optimal or back.node.vertex.basis.same_as(
        workspace.node.vertex.basis
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXAMPLES if EXAMPLES[name].pair])
def test_an_example_comes_back_with_its_cut_proved_and_can_be_undone(name):
    workspace = Workspace()
    workspace.open_example(name)
    add_chosen_cut(workspace)
    assert workspace.node.model.proved_cuts
    back, fault = reopened(saved(workspace))
    assert (fault, back.message, back.example) == (None, None, name)
    assert_same_lp(back, workspace)
    assert saved(back) == saved(workspace)
    back.undo()
    assert back.at_root and not back.can_undo


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p0033", "bell5", "egout", "misc03"])
def test_two_rounds_on_a_real_model_are_proved_again(data, name):
    workspace = with_gmi_cuts(read_model(data / f"miplib3/{name}.mps.gz"), rounds=2)
    back, fault = reopened(saved(workspace))
    assert fault is None and len(back.node.model.proved_cuts) > 5
    assert back.node.model.proved_cuts == workspace.node.model.proved_cuts
    assert back.node.vertex.value == pytest.approx(workspace.node.vertex.value, rel=1e-9)


def test_the_sense_safeguards_scene_dives_and_a_dives_node_come_back():
    workspace = Workspace()
    workspace.safeguards = replace(PAPER, dynamism=1e5)
    workspace.open_model(replace(load_example("facility"), sense="max"), sense="min")
    add_dives(workspace, 0, 1)
    dive = workspace.dives[1]
    workspace.show_lp(*dive.lp_at(1), "Dive node 1", known=KnownSolution(dive.target.point))
    workspace.param.update(scene=Scene.of([0, "1/3"], [[1, 2]]), lesson=("gmi", 2), view="dive")

    back, fault = reopened(saved(workspace))
    assert fault is None
    assert_same_lp(back, workspace)
    assert (back.version.source.sense, back.model.sense, back.example) == ("max", "min", None)
    assert (back.safeguards, back.lesson, back.view) == (workspace.safeguards, ("gmi", 2), "dive")
    assert back.tableau.safeguards == workspace.safeguards
    assert scene_document(back.scene) == scene_document(workspace.scene)
    assert list(map(dive_text, back.dives)) == list(map(dive_text, workspace.dives))
    assert np.array_equal(back.solution, dive.target.point)
    assert "could not be proved again" in back.message.text  # A dive's cuts never were.


def test_the_model_views_text_and_rounds_come_back_and_prove_an_lp_of_theirs():
    workspace = Workspace()
    workspace.open_example("textbook")
    workspace.change("Change the text", text="max x +")
    workspace.region = RegionSettings(cone=True)
    session = RoundsSession(workspace, lambda: None)
    session.follow_workspace()
    session.run_generator("gomory", 2)
    session.follow_workspace()
    session.go_to(1)

    document = saved(workspace)
    back, fault = reopened(document)
    assert (fault, back.message, back.text, back.region.cone) == (None, None, "max x +", True)
    assert len(back.nodes) == 3 and back.node.model.proved_cuts
    assert_same_lp(back, workspace)

    document["nodes"][1]["move"]["generator"] = "os:getcwd"
    back, fault = reopened(document)
    assert "There is no generator 'os:getcwd'" in fault
    assert (back.text, len(back.nodes)) == ("max x +", 1) and not back.node.model.proved_cuts


@pytest.mark.slow
def test_no_changed_cut_is_marked_as_proved_unless_it_holds_at_every_solution():
    model = parse_model(TYPED, "typed")
    original = saved(with_gmi_cuts(model))
    solutions = [(x, y) for x, y in itertools.product(range(7), repeat=2) if x + y <= 6]
    solutions = [(x, y) for x, y in solutions if 5 * x + 9 * y <= 45]
    numbers, marks = random.Random(0), []
    for _ in range(150):
        document = copy.deepcopy(original)
        cut = numbers.choice(document["nodes"][1]["cuts"])
        change = numbers.choice([1e-12, 1e-7, 1e-3, 1]) * numbers.choice([-1, 1])
        match numbers.randrange(4):
            case 0:
                cut["rhs"] += change
            case 1:
                cut["values"][0] += change * 0.9
            case 2:
                kind = numbers.choice(["gmi", "split", "triangle", "wedge"])
                cut["origin"] = {"kind": kind, "columns": [0, 1], "eta": change, "mu": 1e300}
            case 3:
                normals = [
                    [numbers.randint(-2, 2) for _ in "xy"] for _ in range(numbers.randrange(4))
                ]
                cut["origin"] |= {"body": {"f": [0, 0.5], "normals": normals}}
        back, fault = reopened(document)
        assert fault is None
        lp = back.node.model
        marks.append(len(lp.proved_cuts) == lp.cut_count)
        assert marks[-1] or "could not be proved again" in back.message.text
        for row, point in itertools.product(lp.proved_cuts, solutions):
            entries = range(lp.starts[row], lp.starts[row + 1])
            activity = sum(lp.exact("values", k) * point[lp.columns[k]] for k in entries)
            assert activity >= lp.exact("row_lower", row)
    assert 10 < sum(marks) < 140


def test_a_changed_example_is_a_model_of_its_own_and_its_cuts_are_judged_by_it():
    workspace = Workspace()
    workspace.open_example("workshop")
    add_chosen_cut(workspace)
    document = saved(workspace)
    document["models"][0]["whole"]["row_upper"][0] += 1
    back, _ = reopened(document)
    assert back.example is None and not back.node.model.proved_cuts


def test_a_tab_is_told_that_the_server_has_another_version_of_its_model():
    workspace = with_gmi_cuts(model := parse_model(TYPED, "typed"))
    assert reopened(saved(workspace), model)[0].is_served
    back, fault = reopened(saved(workspace), replace(model, offset=1.0))
    assert (fault, back.model.offset, back.is_served) == (None, 0, False)
    assert "differs from the one that the server now starts with" in back.message.text


@pytest.mark.slow
def test_a_large_served_model_is_named_and_not_copied(data):
    served = read_model(data / "miplib3/air03.mps.gz")
    workspace = Workspace()
    workspace.served = served
    workspace.open_model(served)
    document = saved(workspace)
    assert len(json.dumps(document["models"])) < 200
    assert reopened(document, served)[0].model is served
    other, fault = reopened(document, replace(served, offset=1.0))
    assert other.model is None and "no longer has the model 'air03'" in fault


def test_the_frozen_samples_open_whole():
    back, fault = reopened((SAMPLES / "work-1.json").read_bytes())
    assert (fault, back.message) == (None, None)
    assert (back.model.name, back.view, back.lesson) == ("typed", "diagnose", ("gmi", 1))
    assert back.model.exact("values", 4) == Fraction(1, 3)
    assert back.label == "Root LP + 1 cut" and back.node.model.proved_cuts == {3}
    assert back.node.vertex.value == pytest.approx(40)
    assert back.safeguards.dynamism == 1e5
    assert back.text.startswith("Maximize") and back.region.axes == ("y", "x")
    assert [dive.settings.seed for dive in back.dives] == [0, 1]
    assert list(back.scene.f) == [0, Fraction(1, 3)]
    assert len(back.opened_lessons[0].lesson.steps) > 1
    # Work on a large served model holds such a digest in its place.
    assert model_digest(back.model).startswith("8d660d3058d2931a")
    progress = parse_progress((SAMPLES / "progress-1.json").read_text())
    assert progress == {("gmi", 1), ("lifting", 3)}


def test_text_of_version_1_whose_signs_were_rows_still_stands_for_its_model():
    text = "max 5 x + 8 y\nst\n wood: 6 x + 4 y <= 25 \\ planks\n x <= 3\n {}x >= 0\n {}0 <= y\nend"
    model = parse_model(text.format("R3: ", "R4: "))
    document = {"twocut_work": 1, "model": {"whole": model_document(model)}}
    back, fault = reopened(document | {"model_view": {"text": text.format("", "")}})
    assert (fault, back.model.row_count) == (None, 4)
    assert back.text == text.format("R3: ", "R4: ").replace(" x <= 3", " R2: x <= 3")
    back.switch_sense("min")
    assert (back.model.sense, back.model.row_count) == ("min", 4)


def test_work_of_version_1_has_its_rounds_and_the_lp_that_explore_was_opened_on():
    back, fault = reopened((SAMPLES / "work-1-rounds.json").read_bytes())
    assert (fault, back.message, back.view, back.pair) == (None, None, "explore", (0, 1))
    assert [node.value for node in back.nodes] == [Fraction(59, 7), Fraction(15, 2), 7]
    assert back.node is back.nodes[1] and back.node.model.proved_cuts
    back.undo()
    assert back.at_root


def test_the_frozen_sample_of_version_2_opens_with_every_step():
    back, fault = reopened((SAMPLES / "work-2.json").read_bytes())
    assert (fault, back.message, back.text[-2:], back.scene.choice.kind) == (
        None,
        None,
        "??",
        "gmi",
    )
    seen = []
    for number in back.history.steps:
        back.go_to_step(number)
        seen.append(
            (back.model.sense, back.label, len(back.node.model.proved_cuts), len(back.dives))
        )
    assert seen == [
        ("max", "Root LP", 0, 1),
        ("max", "Root LP + 1 cut", 1, 1),
        ("max", "Root LP + 2 cuts", 2, 1),
        ("max", "Dive node 0", 0, 1),
        ("min", "Root LP", 0, 0),
        ("min", "Root LP", 0, 0),
        ("min", "Root LP", 0, 0),
    ]
    assert back.history.steps[3].parent == 1
    assert back.history.steps[3].work.known.point.tolist() == [2, 1]


def test_the_frozen_links_of_version_3_open():
    typed, scene = (Page(Workspace(), height=600) for _ in range(2))
    for page, link in zip(
        (typed, scene), (SAMPLES / "links-3.txt").read_text().split(), strict=True
    ):
        page.start(None, link)
        assert page.workspace.message is None
    assert (typed.workspace.text, typed.workspace.node.value) == (TYPED, 40)
    live = scene.views["sandbox"].live
    assert live.chosen.cut.kind == "gmi" and len(live.scene.vertices) == 3
    # Up to version 2, a scene's own body was shown whatever the link asked for.
    older = link.replace("twocut=3", "twocut=1")
    assert parse_link(older).cut.kind == "body"


def test_the_frozen_link_with_a_model_opens_its_rounds():
    page = Page(Workspace(), height=600)
    page.start(None, (SAMPLES / "links-2-work.txt").read_text().strip())
    rounds = page.views["model"].session.rounds
    assert (page.workspace.model.name, page.workspace.message) == ("textbook", None)
    assert (len(rounds.moves), rounds.position, rounds.current.value) == (2, 2, 7)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"twocut_work": 3, "model": 1}', "version 3, which is newer"),
        (b'{"twocut_work": 1, "model": {"who', "not valid JSON"),
        (b"", "is empty"),
        (b'{"twocut_work": 1, "place": {"view": "os:system"}}', "no view 'os:system'"),
        (b'{"twocut_work": 1, "generator": "os:system"}', "unknown key, 'generator'"),
        (b'{"twocut_work": 1, "lp": {}}', "a model that is missing"),
    ],
)
def test_unreadable_work_names_its_fault_and_changes_nothing(data, cause):
    back, fault = reopened(data)
    assert cause in fault
    assert (back.model, back.view) == (None, "explore")


def test_released_work_keeps_the_rows_that_typed_signs_then_were():
    rows = ["5 x + 3 y <= 23", "x + 2 y <= 10", "x >= 0", "y >= 0"]
    text = "\n".join(["max 7 x + 5 y", "st", *rows, "x, y integer"])
    named = "\n".join(f"R{k}: {row}" for k, row in enumerate(rows, 1))
    then = parse_model(f"max 7 x + 5 y\nst\n{named}\ngeneral\nx y")
    moves = [{"type": "generator", "generator": "gmi"}]
    back, fault = reopened(
        {
            "twocut_work": 1,
            "model": {"whole": model_document(then)},
            "model_view": {"text": text, "rounds": {"exact": True, "moves": moves, "position": 1}},
            "place": {"view": "model"},
        }
    )
    assert (fault, back.model.row_count) == (None, 4)
    assert back.text.replace("R3: ", "").replace("R4: ", "") == text != back.text
    assert back.node.model.cut_count > 0 and parse_model(text).row_count == 2


def test_one_damaged_part_costs_no_other():
    document = json.loads((SAMPLES / "work-1.json").read_text())
    document["lp"]["steps"][0]["cuts"][0]["columns"][0] = 99
    back, fault = reopened(document)
    assert "In the LP with its cuts: Expected a whole number from 0 to 1" in fault
    assert back.at_root and len(back.dives) == 2 and back.scene is not None


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["work-1.json", "work-2.json"])
def test_no_damage_to_the_sample_raises_an_unexpected_error(caplog, sample):
    original, numbers = json.loads((SAMPLES / sample).read_text()), random.Random(1)
    for key in ("lessons", "dives"):  # Their own readers have such tests.
        original.pop(key, None)
    for _ in range(200):
        document = holder = copy.deepcopy(original)
        while True:
            key = numbers.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (isinstance(holder[key], dict | list) and holder[key]) or numbers.random() < 0.1:
                break
            holder = holder[key]
        holder[key] = numbers.choice([None, -1, 0, 1, 7, 1e300, "B", "", [], {}, [[0, 1, 0]], True])
        reopened(document)
        assert not caplog.records, (key, holder)


class Browser:
    def __init__(self, workspace):
        self.workspace, self.kept, self.texts = workspace, Kept(), {}

    def save(self):
        """The keys that were sent."""
        self.kept = self.kept.updated(entries_of(Snapshot(self.workspace)), "typed", Progress())
        self.texts |= self.kept.texts
        return set(self.kept.texts)


def test_only_what_has_changed_is_sent():
    workspace = Workspace()
    workspace.open_example("workshop")
    browser = Browser(workspace)
    browser.save()
    workspace.show_pair(workspace.pair[::-1])
    assert browser.save() == {"place"}
    for seed in range(2):
        add_dives(workspace, seed)
        assert browser.save() == {"runs", f"dives/{seed}"}
    workspace.open_example("wedge")
    browser.save()
    assert document_of(browser.texts) == saved(workspace)


def test_what_is_too_large_is_left_out_and_named_and_the_rest_comes_back(monkeypatch):
    workspace = with_gmi_cuts(parse_model(TYPED, "typed"))
    add_dives(workspace, *range(4))
    workspace.scene = Scene.of([0, "1/3"], [[1, 2]])
    size = len(json.dumps(saved(workspace), separators=(",", ":")))

    monkeypatch.setattr(limits, "MAX_SAVED_CHARACTERS", size - 200)
    (browser := Browser(workspace)).save()
    assert browser.kept.left_out == ("the dives after the first 3",)
    back, fault = reopened(document_of(browser.texts))
    assert fault is None and len(back.dives) == 3 and "after the first 3" in back.message.text

    monkeypatch.setattr(limits, "MAX_SAVED_CHARACTERS", 300)
    (browser := Browser(workspace)).save()
    assert browser.kept.left_out == ("the model typed",)
    back, fault = reopened(document_of(browser.texts))
    assert (fault, back.model) == (None, None) and back.scene is not None

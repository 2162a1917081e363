import json
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from twocut.formats.stored.scenes import parse_scene, scene_document
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import paper_cuts
from twocut.geometry.scene import Scene
from twocut_app.picture.export.menu import _Files, export_menu
from twocut_app.state.workspace import Workspace
from twocut_app.views.sandbox.starters import STARTERS
from twocut_app.views.sandbox.view import SandboxView
from twocut_app.widgets.files import Download

pytestmark = pytest.mark.filterwarnings("error")


class Sandbox:
    """The view, worked through the messages that a browser would send."""

    def __init__(self):
        self.workspace = Workspace()
        self.workspace.view = "sandbox"
        self.view = SandboxView(self.workspace)
        self.live = self.view.live

    def send(self, kind, x=0, y=0, **more):
        self.live.plane.receive({"kind": kind, "x": x, "y": y, **more})

    def drag(self, handle, x, y, end="drop"):
        self.send("select", handle=handle)
        self.send("drag", x, y)
        if end:
            self.send(end, x, y)

    def use(self, label, value=None):
        if label in ("Undo", "Redo"):  # They are in the header.
            return getattr(self.workspace, label.lower())()
        for block in (self.view.form.layout, self.view.switches.layout):
            for number, control in list(block._controls.items()):
                if control.label == label:
                    return block.receive({"control": number, "value": value})
        raise AssertionError(f"There is no control {label!r}.")

    @property
    def summary(self):
        return self.live.panel.summary.html


@pytest.fixture
def sandbox():
    return Sandbox()


def test_a_drag_snaps_is_exact_on_release_and_is_one_step(sandbox):
    first = sandbox.live.scene
    sandbox.drag(["ray", 1], -0.49, 1.4, end=None)
    assert not sandbox.live.chosen.scene.exact
    assert sandbox.workspace.scene is first
    sandbox.send("drop", -0.49, 1.76)
    assert sandbox.workspace.scene.rays[1].tolist() == [Fraction(-1, 2), Fraction(5, 4)]
    assert sandbox.live.chosen.cut.construction.eta == Fraction(2)
    dragged = sandbox.live.scene
    sandbox.use("Undo")
    assert sandbox.live.scene is first
    assert not sandbox.workspace.can_undo
    sandbox.use("Redo")
    assert sandbox.workspace.scene is dragged


def test_escape_abandons_a_drag(sandbox):
    first = sandbox.live.scene
    sandbox.drag(["vertex", 0], 3, 3, end="cancel")
    assert sandbox.live.scene is first
    assert not sandbox.workspace.can_undo


def test_f_keeps_to_its_integer_and_off_it_the_reason_is_given(sandbox):
    sandbox.drag(["f", 0], 0.07, 0.26)
    assert sandbox.live.scene.f.tolist() == [0, Fraction(1, 4)]
    sandbox.drag(["f", 0], 0.5, 0.26)
    assert "No triangle from these rows" in sandbox.summary
    assert "choose Your own, Best or GMI" in sandbox.summary


def test_corners_keep_their_names_as_a_body_grows(sandbox):
    sandbox.drag(["vertex", 0], 0.6, 0.5)
    sandbox.use("Grow to maximal")
    apex, top, foot = sandbox.live.scene.vertices
    assert apex[0] > 0.6
    assert top[1] > 1 > 0 > foot[1]


def test_a_swallowed_point_is_named_and_no_cut_is_shown(sandbox):
    sandbox.drag(["vertex", 0], 1.5, 0.9)
    assert sandbox.live.chosen.cut is None
    assert "The lattice point (0, 1) lies inside" in sandbox.summary
    assert ">lifted<" not in sandbox.live.panel.table.html
    assert {"invalid", "point-inside"} <= {
        layer.style for layer in sandbox.live.plane.picture.layers
    }


def test_a_point_inside_by_a_hair_is_found(sandbox):
    sandbox.use("Body", "1")
    sandbox.use("v1 along x1", "1.000000000000000000000000000001")
    assert "lies inside" in sandbox.summary


def test_a_body_that_loses_f_is_refused_in_words(sandbox):
    sandbox.drag(["vertex", 0], -0.5, 0.5)
    assert "must lie strictly inside" in sandbox.summary


@pytest.mark.parametrize(
    ("starter", "title"),
    [("A Type 3 triangle", "Type 3 triangle"), ("A quadrilateral", "Quadrilateral")],
)
def test_a_body_is_classified(sandbox, starter, title):
    sandbox.view.open(STARTERS[starter])
    assert f"<h2>{title}</h2>" in sandbox.summary


def test_growing_gives_a_maximal_body_and_no_weaker_cut(sandbox):
    sandbox.view.open(STARTERS["A small body to grow"])
    before = sandbox.live.chosen.cut.unlifted
    assert "not maximal" in sandbox.summary
    sandbox.use("Grow to maximal")
    assert "not maximal" not in sandbox.summary
    assert (sandbox.live.chosen.cut.unlifted <= before).all()


def test_a_wedge_lasts_only_as_long_as_its_bound(sandbox):
    sandbox.use("Lower bound of x1", "0")
    sandbox.use("Wedge", True)
    assert sandbox.live.chosen.cut.kind == "wedge"
    sandbox.use("Lower bound of x1", "-1")
    assert sandbox.live.chosen.cut.kind == "triangle"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("label", "text", "words"),
    [
        ("f along x2", "half", "not a number"),
        ("f along x2", "1/0", "divides by zero"),
        ("f along x1", "1e20", "f must be within"),
        ("s1 along x1", "NaN", "not a number"),
        ("s1 along x1", "1e-99", "To be drawn"),
    ],
)
def test_a_bad_number_is_explained_and_changes_nothing(sandbox, label, text, words):
    first = sandbox.live.scene
    sandbox.use(label, text)
    assert sandbox.live.scene is first
    assert words in sandbox.view.form.layout.html
    assert f'value="{text}"' in sandbox.view.form.layout.html


def test_typed_values_are_exact_and_a_ray_cannot_vanish(sandbox):
    sandbox.use("f along x2", "0,3")
    sandbox.use("s1 along x1", "0")
    sandbox.use("s1 along x2", "0")
    assert sandbox.live.scene.f[1] == Fraction(3, 10)
    assert sandbox.live.scene.rays[0].tolist() == [0, Fraction(1, 4)]
    assert "A ray cannot be (0, 0)" in sandbox.view.form.layout.html


def test_the_scores_of_the_triangle_that_beats_every_split(sandbox):
    sandbox.view.open(STARTERS["A triangle that beats every split"])
    html = sandbox.view.scores.layout.html
    assert "all splits to size 5</abbr></td><td>0.2</td><td>20%" in html
    assert "this cut</td><td>1</td><td>100%" in html


def test_a_pair_from_an_lp_opens_with_its_cut_and_its_fractions(sandbox):
    scene = STARTERS["A bound that allows a wedge"]
    sandbox.workspace.open_scene(replace(scene.as_float(), choice=CutChoice("left", "wedge")))
    assert sandbox.live.chosen.cut.kind == "wedge"
    assert sandbox.live.scene.rays.tolist() == scene.rays.tolist()


def test_a_noisy_pair_keeps_its_cut_as_a_body_of_its_own_and_through_a_file(sandbox):
    rays = np.random.default_rng(3).normal(size=(300, 2)) + np.array([0, 0.5])
    scene = Scene.of([2 + 1e-9, 0.371], rays.tolist()).as_float()
    wanted = pytest.approx(paper_cuts(scene).cuts[0].unlifted, rel=1e-6)
    sandbox.workspace.open_scene(scene)
    assert sandbox.live.chosen.cut.unlifted == wanted
    sandbox.use("Body", "1")
    sandbox.view.open(parse_scene(json.dumps(scene_document(sandbox.live.scene))))
    assert sandbox.live.chosen.cut.kind == "body"
    assert sandbox.live.chosen.cut.unlifted == wanted


def test_a_scene_that_cannot_be_drawn_leaves_the_one_that_was_open(sandbox):
    first = sandbox.live.scene
    sandbox.workspace.open_scene(Scene.of([1e40, 0.5], [(1, 1)]))
    assert sandbox.workspace.scene is first
    assert "f must be within" in sandbox.workspace.message.text


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_after_any_actions_a_cut_on_show_removes_no_lattice_point(sandbox, seed, caplog):
    rng, live = random.Random(seed), sandbox.live
    sandbox.view.scores.follow = lambda _: None
    toggles = ["Wedge", "Lifting", "Lengths", "Straighten"]
    actions = [
        lambda: sandbox.send("next", rng.choice([-1, 1])),
        lambda: sandbox.send(rng.choice(["drag", "drop", "add"]), *(rng.gauss(0, 1) for _ in "xy")),
        lambda: sandbox.send("nudge", *rng.choice([(0, 1), (-1, 0)])),
        lambda: sandbox.send(rng.choice(["remove", "integer", "cancel", "reset"])),
        lambda: sandbox.use("Body", rng.choice("0123")),
        lambda: sandbox.use("Side", rng.choice("01")),
        lambda: sandbox.use(rng.choice(toggles), rng.random() < 0.5),
        lambda: sandbox.use(rng.choice(["Undo", "Redo", "Add ray"])),
        lambda: sandbox.view.open(rng.choice(list(STARTERS.values()))),
    ]
    lattice = np.array([(x, y) for x in range(-8, 9) for y in range(-8, 9)], dtype=float)
    for action in rng.choices(actions, weights=[4, 6, 2, 3, 2, 1, 2, 2, 1], k=150):
        action()
        if (cut := live.chosen.cut) is not None:
            low, high = (np.nan if bound is None else bound for bound in live.scene.bounds[0])
            allowed = ~((lattice[:, 0] < low) | (lattice[:, 0] > high))
            rays = lattice[allowed] - live.scene.f.astype(float)
            assert cut.body.as_float().gauge(rays).min() >= 1 - 1e-9
    assert not caplog.records


def test_the_numbers_that_are_exported_during_the_construction_are_the_tables(sandbox):
    files = _Files(sandbox.live.plane, sandbox.live.working, None)
    whole = files.latex(), files.csv(), files.scene()
    svg = next(one for one in export_menu(sandbox.live.plane).items if isinstance(one, Download))
    picture = svg.make()
    sandbox.live.working.start.on_click()
    assert (files.latex(), files.csv(), files.scene()) == whole and svg.make() != picture


def test_the_case_and_the_slopes_are_folded_away(sandbox):
    shown, _, folded = sandbox.summary.partition("<details")
    assert "left-hand triangle" in shown and "Case" not in shown
    assert all(words in folded for words in ("Why this triangle?", "Case i", "η"))

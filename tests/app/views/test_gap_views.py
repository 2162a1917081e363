"""The first screen of Diagnose, the presolve switch, a list of cuts, and Explore by family."""

import numpy as np
import pytest

from support.needs import data_path
from support.saved_work import reopened, saved
from support.weak_models import facilities, job_shop, lot_sizing
from twocut import read_model
from twocut.diagnosis.gap.families import Families
from twocut.diagnosis.gap.family_pairs import FamilyPair
from twocut.errors import InputError
from twocut.formats.models import parse_model
from twocut.formats.typed_model import parse_typed
from twocut.formats.writers import lp_text, mps_text
from twocut.nodes.children import after_bound, branchings
from twocut.nodes.moves import BoundMove
from twocut.progress import Progress
from twocut.separation.generators.adding import solve_with
from twocut.separation.no_pair import no_pair_reason
from twocut_app.state.editing import own_text
from twocut_app.state.work import Version
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.sections.check import CheckSection
from twocut_app.views.diagnose.sections.gap import GapSection
from twocut_app.views.diagnose.view import DiagnoseView
from twocut_app.views.explore.view import ExploreView
from twocut_app.widgets.markup import to_html


def opened(model, view="diagnose"):
    workspace = Workspace()
    if isinstance(model, str):
        workspace.open_example(model, view)
    else:
        workspace.open_model(model, view=view)
    return workspace, (DiagnoseView if view == "diagnose" else ExploreView)(workspace)


def buttons(text):
    to_html(text.content(), found := [])
    return {control.label: control for control in found}


def styles(plane):
    return {layer.style for layer in plane.picture.layers}


def test_a_suggestion_is_applied_as_a_step_that_undo_takes_back():
    workspace, view = opened("big-m")
    section, before = view.sections[GapSection], workspace.node
    report = section.report
    assert "make(1) - 310 run(1)" in section.findings.html
    assert "M = 310" in section.evidence.html
    buttons(section.findings)["Apply"].on_click()
    assert workspace.node.bound == pytest.approx(report.suggestions[0].bound)
    assert "Apply" not in buttons(section.findings)
    workspace.undo()
    assert (workspace.node, section.report) == (before, report)


@pytest.mark.parametrize(
    ("rows", "old", "new"),
    [
        ("x + w <= 7.5\nx <= 100 y # switch, 100 at most", "100 y", "7.5 y"),
        ("x <= 3\nw <= 5\nx + w <= 8 y # switch", "y binary\n", "y binary\n"),
    ],
)
def test_applying_a_suggestion_keeps_typed_text(rows, old, new):
    text = f"# Week 4\nmax 5x + 1/3 w - 12y # profit\ns.t.\n{rows}\nx, w >= 0; y binary\n"
    workspace = Workspace()
    workspace.open_model(parse_typed(text, "week"), view="diagnose", text=text)
    section = DiagnoseView(workspace).sections[GapSection]
    bound, row_count = section.report.suggestions[0].bound, workspace.model.row_count
    buttons(section.findings)["Apply"].on_click()
    assert (workspace.node.bound, workspace.model.name) == (pytest.approx(bound), "week-changed")
    assert workspace.version.text.startswith(text.replace(old, new))
    assert (workspace.model.row_count > row_count) == (old == new)


def test_below_a_branching_nothing_is_said_of_the_whole_model():
    text = "max 5 x1 + 8 x2\nx1 + x2 <= 6\n5 x1 + 9 x2 <= 45\nx1, x2 integer"
    workspace, diagnose = opened(parse_typed(text, "m"))
    assert not diagnose.scope.visible
    root = workspace.node
    for move, said in (
        (BoundMove("x2", upper=3), "it solves this subproblem"),
        (BoundMove("x2", lower=6), "this subproblem has no solution"),
    ):
        workspace.add_nodes("Branch", node := after_bound(root, move, Progress()))
        assert diagnose.scope.visible
        assert said in no_pair_reason(node.vertex, workspace.safeguards).explanation
        assert parse_model(lp_text(node.model)).subproblem
        assert reopened(saved(workspace))[0].node.model.subproblem
    assert not root.model.subproblem


def test_the_text_of_a_presolved_model_keeps_the_mark():
    workspace, view = opened(lot_sizing(2, 6, 0).model())
    view.presolve.toggle.act(True, None)
    assert parse_typed(own_text(workspace.version), "m").presolved
    assert parse_model(mps_text(workspace.model)).presolved


def test_all_the_safe_suggestions_are_one_step():
    workspace, view = opened(facilities(3, 8, 1, m=1e4).model())
    section = view.sections[GapSection]
    bound = section.report.mended_bound
    buttons(section.findings)["Apply all 2 safe ones"].on_click()
    assert (workspace.node.bound, workspace.model.row_count) == (pytest.approx(bound), 35)


def test_what_holds_only_after_a_branching_cannot_be_applied_to_the_model():
    workspace, view = opened("big-m")
    root = workspace.node
    workspace.add_nodes("Branch", after_bound(root, branchings(root, "run(2)")[0], Progress()))
    found = buttons(view.sections[GapSection].findings)
    assert "Apply" not in found
    found["Go to the root LP to change the model"].on_click()
    assert workspace.node is root


def test_the_optimal_face_is_drawn_in_the_plane_of_the_chosen_pair():
    workspace, view = opened(job_shop(4, 3, 5, m=600)[0].model())
    section = view.sections[GapSection]
    buttons(section.findings)["See the LP optima"].on_click()
    assert styles(section.face.plane) & {"optimal-face", "optimal-edge"}
    workspace.pair = pair = tuple(workspace.tableau.fractional_rows[-2:].tolist())
    assert section.drawn.pair == pair


def test_presolve_is_switched_on_and_off_and_its_lp_is_marked():
    workspace, view = opened(lot_sizing(2, 6, 0).model())
    model, toggle = workspace.model, view.presolve.toggle
    toggle.act(True, None)
    assert (toggle.value, workspace.label) == (True, "Presolved LP")
    assert "moves the LP bound from" in view.facts.html
    toggle.act(False, None)
    assert (toggle.value, workspace.model) == (False, model)
    workspace.undo()
    assert toggle.value


def test_a_presolved_model_keeps_its_sense_which_the_reductions_rest_on():
    workspace, view = opened(lot_sizing(2, 6, 0).model())
    view.presolve.toggle.act(True, None)
    presolved = workspace.model
    with pytest.raises(InputError, match="Change the sense before you presolve"):
        workspace.switch_sense("max")
    assert workspace.model is presolved


def test_presolve_off_goes_to_the_model_that_was_presolved_and_not_to_an_undone_one():
    workspace, view = opened(lot_sizing(2, 6, 0).model())
    model = workspace.model
    view.presolve.toggle.act(True, None)
    workspace.edit_model("Change the text", Version(lot_sizing(2, 4, 0).model()))
    workspace.undo()
    view.presolve.toggle.act(False, None)
    assert workspace.model is model


def test_any_of_several_cuts_is_drawn_and_an_invalid_one_comes_first():
    _, view = opened("textbook")
    section = view.open_section(CheckSection)
    section._open("mine.txt", b"x1 <= 2\nwrong: x1 <= 1\n")
    assert (section.table.selected, "Invalid" in section.result.html) == (1, True)
    assert {"invalid", "solution"} <= styles(section.plane)
    section.table.on_event("select", 0)
    assert "the bound moves by 0.9286" in section.result.html
    assert "body" in styles(section.plane)
    assert section.drawn.pair == (0, 1)
    section.text.act("x1 <= 0", None)
    assert "Valid" not in section.result.html


def test_pairs_ranked_by_bound_open_on_the_cut_that_moves_it_most():
    workspace, view = opened("knapsack", "explore")
    picker = view._picker
    picker.rank.act("1", None)
    gains = []
    for position in range(3):
        picker._list.on_event("select", position)
        after = solve_with(workspace.node.vertex, [view._display.chosen.in_model])
        gains.append(abs(after.value - workspace.node.bound))
    assert gains == pytest.approx([one.gain for one in picker._listed_gains.values()][:3])
    assert gains == sorted(gains, reverse=True)


def test_pairs_and_rays_are_filtered_by_family():
    workspace, view = opened(read_model(data_path("miplib3/gesa2.mps.gz")), "explore")
    families, select = Families.of(workspace.model), view._picker.families.select
    select.act("3", None)
    assert isinstance(chosen := select.value, FamilyPair)
    view._picker._list.on_event("select", 0)
    assert [families.holding(row).name for row in workspace.pair] == [
        chosen.across.name,
        chosen.down.name,
    ]
    display = view._display
    display.ray_families.select.act("2", None)
    pair, family = display._pair, display.ray_families.select.value
    listed = pair.tableau.nonbasic.variables[pair.nonbasics[display.panel._order]]
    assert np.isin(listed, family.members).all()
    assert 0 < len(listed) < len(pair.nonbasics)
    assert "pointed" in styles(display.plane)

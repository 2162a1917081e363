"""The Model view without a browser: jobs run at once, and gestures go straight to the plane."""

from fractions import Fraction as F

import numpy as np
import pytest

from support.regions import TEXTS, sample_model
from support.saved_work import reopened, saved
from twocut.cut import Cut
from twocut.examples import example_text, load_example
from twocut.formats.models import parse_model
from twocut.region.projection import KnownProjections, project
from twocut.safeguards import PAPER, Safeguards
from twocut_app.picture.export.menu import PictureExtras
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.region.drawing import draw_region
from twocut_app.state.work import KnownSolution
from twocut_app.state.workspace import Workspace
from twocut_app.views.model.view import ModelView


def opened(source="textbook"):
    workspace = Workspace()
    if isinstance(source, str):
        workspace.open_example(source, "model")
    else:
        workspace.open_model(source, view="model")
    return workspace, ModelView(workspace)


def type_text(view, text):
    view.editor.block.receive({"control": view.editor._field.control_id, "value": text})


def drag(view, handle, x, y, end="drop"):
    view.pane.plane.receive({"kind": "select", "handle": handle})
    for kind in ("drag", end):
        view.pane.plane.receive({"kind": kind, "x": x, "y": y})


def bounds(view):
    return [lp.value for lp in view.session.rounds.lps]


def styles(view):
    return {layer.style for layer in view.pane.plane.picture.layers}


def test_four_steps_solve_the_exercise_as_the_book_does_and_the_view_never_moves():
    _, view = opened()
    first, labels = view.pane.plane.picture, set()
    for _ in range(4):
        view.chooser.step()
        picture = view.pane.plane.picture
        assert (picture.viewport, picture.axis_names) == (first.viewport, ("x1", "x2"))
        labels |= {label.text for label in picture.labels}
    assert bounds(view) == [F(59, 7), F(15, 2), 7]
    assert {"cut1: x1 ≤ 2", "cut2: x1 − x2 ≤ 1", "(2, 1/2)", "(2, 1)"} <= labels
    assert "Integer optimum: 7" in view.chooser.block.html
    view.session.go_to(0)
    assert "removed-one-row" in styles(view)
    assert len(bounds(view)) == 3


def test_the_work_survives_json():
    workspace, view = opened()
    type_text(view, TEXTS["exercise"].replace("14", "13"))
    view.session.run_generator("gmi", 9)
    view.session.update(axes=("x2", "x1"))
    view.session.go_to(1)
    again = ModelView(reopened(saved(workspace))[0])
    assert (bounds(again), again.session.rounds.position) == (bounds(view), 1)
    assert again.pane.plane.picture.axis_names == ("x2", "x1")
    assert again.editor.text == view.editor.text


def test_rounds_that_do_not_fit_the_model_are_dropped_with_a_message():
    document = saved(opened()[0])
    document["nodes"].append({"parent": 0, "move": {"type": "row", "row": "gone"}})
    document["steps"][0] |= {"more": [0, 1], "node": 1}
    workspace, fault = reopened(document)
    assert "In the LP with its cuts" in fault and "gone" in fault
    assert bounds(ModelView(workspace)) == [F(59, 7)]


def test_typing_redraws_and_bad_text_keeps_the_picture_and_marks_its_line():
    workspace, view = opened()
    type_text(view, "max x2 + x1\nst\n2 x1 + 2 x2 <= 5\ngeneral\nx1 x2")
    picture = view.pane.plane.picture
    assert (bounds(view), picture.axis_names) == ([F(5, 2)], ("x1", "x2"))
    type_text(view, "max x2 + x1\nst\n2 x1 + 2 x2 <= <b>\ngeneral\nx1 x2")
    assert view.pane.plane.picture.labels == picture.labels
    assert 'data-marked-line="3"' in view.editor.block.html
    assert "<b>" not in view.editor.block.html
    assert workspace.model.name == "typed"


def test_a_model_keeps_its_name_while_it_keeps_a_row_and_its_lines_are_numbered():
    workspace, view = opened()
    type_text(view, "max x1\nst\n7 x1 - 2 x2 <= 9\nx1 + x2 <= 4")
    assert workspace.model.name == "textbook-changed"
    assert view.editor.block.html.count('class="line"') == 4


def test_a_renamed_variable_keeps_its_axis():
    _, view = opened()
    type_text(view, "max x2 + u\nst\n2 u + 2 x2 <= 5")
    assert view.pane.plane.picture.axis_names == ("u", "x2")


def test_a_new_comment_keeps_the_rounds():
    _, view = opened()
    view.session.run_generator("gomory", 9)
    type_text(view, "\\ Week 3\n" + example_text("textbook"))
    assert len(bounds(view)) == 3


def test_a_drag_rewrites_one_number_and_escape_puts_it_back():
    workspace, view = opened()
    drag(view, ["line", 1], 1, 2.02)
    assert view.editor.text == example_text("textbook").replace("x2 <= 3\n c", "x2 <= 2\n c")
    assert bounds(view) == [F(58, 7)]
    drag(view, ["line", 0], 1, 1, end="cancel")
    assert workspace.model.row_upper.tolist() == [14, 2, 3]


@pytest.mark.slow
def test_dragging_the_arrow_turns_the_objective():
    _, view = opened()
    drag(view, ["vertex", 0], 20 / 7 - 1, 5)
    assert " -x1 + 2 x2\n" in view.editor.text
    assert bounds(view) == [6]


def test_after_a_drag_the_keys_step_again_and_another_text_is_framed():
    _, view = opened()
    before = view.pane.plane.picture.viewport
    drag(view, ["line", 1], 1, 2.02)
    drag(view, ["line", 1], 1, 3.02)
    assert (view.pane.plane.picture.viewport, view.editor.text) == (
        before,
        example_text("textbook"),
    )
    view.pane.plane.receive({"kind": "nudge", "x": 1, "y": 0})
    assert view.session.rows == ("x1",) and view.editor.text == example_text("textbook")
    type_text(view, "max x1 + x2\nst\n x1 + x2 <= 70.5\ngeneral\nx1 x2")
    assert view.pane.plane.picture.viewport.window().holds(np.array([[70, 0], [0, 70]])).all()


def test_a_dragged_objective_can_be_dragged_back():
    _, view = opened()
    type_text(view, text := example_text("textbook").replace("4 x1 - x2", "70/3 x1 + 10 x2"))
    drag(view, ["vertex", 0], 20 / 7 - 1, 5)
    assert view.editor.text != text
    x, y = map(float, view.pane.figure.region.optimum)
    drag(view, ["vertex", 0], x + 0.7, y + 0.31)
    assert view.editor.text == text


def test_an_invalid_cut_that_misses_the_region_is_in_the_picture():
    workspace, view = opened()
    known = KnownSolution(np.array([2.0, 1]), Cut.of(workspace.model, {0: 1}, 40.0))
    workspace.show_lp(workspace.model, None, "Dive node 0", known=known, view=None)
    assert view.pane.plane.picture.viewport.window().holds(np.array([[40, 1], [2, 1]])).all()


def test_an_export_during_a_comparison_is_of_the_chosen_side():
    _, view = opened("pyramid")
    view.session.update(comparing=1)
    files = {one.label: one for one in view._bar.block._controls.values()}
    for side, (pane, run) in enumerate(
        zip((view.pane, view.second_pane), view.session.comparison, strict=True)
    ):
        files["Side to export"].value = side
        assert files["SVG"].make() == svg_text(PictureExtras().applied(pane.plane.picture))
        assert parse_model(files["This LP with its cuts"].make()).row_count == run.lps[1].row_count


def test_two_rows_open_in_explore_and_the_rounds_wait():
    workspace, view = opened()
    view.session.run_generator("gomory", 1)
    for row in ("x2", "x1"):
        view.chooser.toggle_row(row)
    view.session.open_in_explore()
    assert (workspace.view, workspace.pair, workspace.node.vertex.value) == ("explore", (0, 1), 7.5)
    workspace.view = "model"
    assert bounds(view) == [F(59, 7), F(15, 2)]


def test_a_node_opens_with_its_cuts_and_an_invalid_one_is_named():
    workspace, view = opened()
    cuts = [(np.array([0]), np.array([-1.0]), rhs) for rhs in (-2.0, -1.5)]
    workspace.show_lp(
        workspace.model.with_cuts(cuts),
        None,
        "Dive node 0",
        known=KnownSolution(np.array([2.0, 1])),
        view=None,
    )
    assert {"solution", "invalid-cut", "removed-invalid", "earlier-cut"} <= styles(view)
    assert "x* is removed by cut2." in view.pane.status.html
    assert "Not every cut is proved." in view.pane.plane.picture.notes
    view.session.run_generator("gmi", 9)
    assert "only if all cuts are valid" in view.chooser.block.html


def test_a_cancelled_projection_says_so_and_leaves_the_tableau(monkeypatch):
    monkeypatch.setattr(
        KnownProjections, "of", lambda *given: given[-1].cancel() or project(*given[1:])
    )
    _, view = opened("workshop")
    assert "The picture was cancelled." in view.pane.status.html
    assert view.pane.plane.picture is None
    assert "chairs" in view.table.blocks[1].html


def test_the_comparison_shows_one_triangle_beating_twenty_rounds():
    _, view = opened("pyramid")
    view.session.update(comparing=1)
    assert "Still fractional after 20 rounds" in view.pane.status.html
    assert "Integral after 1 round" in view.second_pane.status.html


def test_the_compared_solids_turn_together_and_keep_their_numbers_in_a_narrow_pane():
    _, view = opened("pyramid")
    view.session.update(comparing=1)
    picture = draw_region(*view.pane.figure, None, (400, 500))
    assert picture.viewport.window(-5).holds(np.array([one[1:3] for one in picture.labels])).all()
    before = view.second_pane.turn
    drag(view, ["space", 0], 0.3, 0)
    assert view.pane.turn == view.second_pane.turn != before


def test_the_solid_turns():
    _, view = opened("pyramid")
    before = view.pane.plane.picture
    drag(view, ["space", 0], 0.3, 0)
    assert before.solid
    assert view.pane.turn[0] < -58
    assert view.pane.plane.picture.labels != before.labels


@pytest.mark.slow
@pytest.mark.parametrize("name", [*TEXTS, "workshop"])
def test_every_sort_of_model_is_drawn_lit_and_run_to_a_last_screen(name):
    workspace, view = opened(sample_model(name) if name in TEXTS else load_example(name))
    view.session.update(cone=True, body=True)
    view.chooser.step()
    for variable in range(-1, workspace.model.column_count + workspace.model.row_count):
        view.pane.light(variable)
    view.session.run_generator("gmi", 3)
    assert workspace.message is None or not workspace.message.error
    assert view.pane.plane.picture is not None
    assert "notice" in view.chooser.block.html or view.session.rounds.status == "round-limit"


def test_one_variable_has_a_tableau_and_says_why_it_has_no_picture():
    _, view = opened()
    type_text(view, "max x\nst\n2 x <= 3\ngeneral\nx")
    assert "has only one" in view.pane.status.html
    view.session.run_generator("gomory", 1)
    assert bounds(view) == [F(3, 2), 1]


def test_a_large_tableau_is_searched_by_row_and_by_column():
    _, view = opened("facility")
    top, table = view.table.blocks
    top.receive({"control": view.table._search.control_id, "value": "halls"})
    assert "halls_west" in table.html
    assert "s[" not in table.html.partition("<tbody>")[2]


def test_a_degenerate_row_is_marked():
    assert 'aria-label="degenerate"' in opened("wedge")[1].table.blocks[1].html
    assert 'aria-label="degenerate"' not in opened()[1].table.blocks[1].html


def test_another_known_solution_at_the_same_lp_is_drawn_and_undone():
    workspace, view = opened()
    for point in [2.0, 1.0], [1.0, 0.0]:
        workspace.change("Open a failure", known=KnownSolution(np.array(point)))
        assert view.pane.figure.options.solution.tolist() == point
    workspace.undo()
    assert view.pane.figure.options.solution.tolist() == [2, 1]


def test_the_compared_rounds_and_a_chosen_cut_follow_the_safeguards():
    workspace, view = opened()
    view.chooser.step()
    workspace.safeguards = strict = Safeguards(support=1, support_share=0)
    assert view.session.preview is None
    view.session.update(comparing=0)
    assert {lp.safeguards for run in view.session.comparison for lp in run.lps} == {strict}
    workspace.safeguards = PAPER
    assert {lp.safeguards for run in view.session.comparison for lp in run.lps} == {PAPER}

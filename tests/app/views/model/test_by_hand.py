"""The notation, the steps and the student's own cut in the Model view, without a browser."""

import re
from html import unescape

from support.books import TAHA, TAHA_TEXTS, table
from support.exercises import lp_model
from support.saved_work import reopened, saved
from twocut_app.state.workspace import Workspace
from twocut_app.views.model.view import ModelView


def opened(text=TAHA_TEXTS[0]):
    workspace = Workspace()
    workspace.open_model(lp_model(text), view="model")
    return workspace, ModelView(workspace)


def words(html):
    return unescape(re.sub(r"<style.*?</style>|<[^>]*>", "", html, flags=re.DOTALL))


def first_table(html):
    rows = re.findall(r"<tr.*?</tr>", html.split("</table>")[0])
    cells = (re.findall(r"<t[hd][ >].*?</t[hd]>", row) for row in rows)
    return [[words(cell).strip().replace("−", "-") for cell in row] for row in cells if row]


def use(block, label, value=None):
    control = re.search(rf'<[^>]*data-control="(\d+)"[^>]*aria-label="{label}"', block.html)
    block.receive({"control": int(control[1]), "value": value})


def legend(view):
    return dict(view.pane.plane.picture.legend)


def test_every_tableau_on_the_screen_is_tahas_and_the_student_makes_the_pivots():
    workspace, view = opened()
    seen, walk = [first_table(view.table.blocks[1].html)], view.walk
    for row, wrong, right in (("x2", "x4", "x3"), ("x1", "s1", "x4")):
        view.chooser.toggle_row(row)
        use(view.chooser.block, "Step by step")
        assert "one-row-cut" not in legend(view)  # The line comes with the step that makes it.
        while walk.step.question is None:
            walk.go_on()
        seen.append(first_table(walk.block.html))
        slack, position = seen[-1][-1][0], walk.position
        assert "ratio" not in words(walk.block.html)
        use(walk.block, f"Pivot in row {slack}, column {wrong}")
        assert (walk.position, "not the least" in words(walk.block.html)) == (position, True)
        use(walk.block, f"Pivot in row {slack}, column {right}")
        assert first_table(walk.block.html)[-1][0] == "ratio"
        walk.go_on()
        assert "pivot" in legend(view)
        seen.append(first_table(walk.block.html))
        walk.go_on()
        assert (walk.step, first_table(view.table.blocks[1].html)) == (None, seen[-1])
    assert seen == [*map(table, TAHA)]
    workspace.undo()
    assert workspace.node.value == 62


def test_undo_ends_the_steps_and_the_notation_is_kept_with_the_work():
    workspace, view = opened()
    view.chooser.step()
    use(view.chooser.block, "Step by step")
    use(view.walk.block, "Notation", "2")
    assert first_table(view.walk.block.html)[:2] == table(
        "basic value s[R1] s[R2]\nz 133/2 -63/22 -31/22"
    )
    workspace.undo()
    workspace.redo()
    assert (view.walk.step, view.chooser.block.visible) == (None, True)
    assert reopened(saved(workspace))[0].notation == "dictionary"


def test_an_own_cut_is_judged_anew_when_its_slacks_get_other_names():
    workspace, view = opened()
    block = view.chooser.block
    use(block, "Type your own cut")
    use(block, "Your cut", "7 x3 + x4 >= 11")
    judged = view.chooser.own_cut._judgement
    workspace.notation = "book-s"
    assert judged is not None and view.chooser.own_cut._judgement is not judged


def test_an_own_cut_is_drawn_and_judged_and_only_a_cut_can_be_added():
    workspace, view = opened()
    block = view.chooser.block
    use(block, "Type your own cut")
    use(block, "Your cut", "-1/22 x3 + 3/22 x4 >= 1/2")
    assert "Round down" in words(block.html)
    assert legend(view)["solution"] == "solution that is lost"
    assert "invalid-cut" in legend(view)
    for text, said in (("x1 + x2 <= 8", "it is no cut"), ("x9 <= 3", "x9"), ("x1 <", "")):
        use(block, "Your cut", text)
        assert (said in words(block.html), "Add and" in block.html) == (True, False)
    use(block, "Your cut", "7 x3 + x4 >= 11")
    use(block, "Add and re-solve")
    assert first_table(view.table.blocks[1].html) == table(TAHA[2])
    use(block, "Type your own cut")
    use(block, "Your cut", "x4 + 7 s1 >= 4")
    assert "weaker than" in words(block.html)
    use(block, "Add and re-solve")
    for node in (workspace.node, reopened(saved(workspace))[0].node):
        assert (str(node.cuts[0]), node.cuts[0].proved) == ("7 x1 + 8 x2 <= 52", True)
        assert node.value == 58

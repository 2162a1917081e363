"""What to say, and what to offer, when an LP has no pair that gives a triangle."""

import numpy as np

from twocut.examples import DEFAULT_EXAMPLE
from twocut.nodes.node import Node
from twocut.notation import number_text, signed_text
from twocut.separation.no_pair import NoPairKind, NoPairReason
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cut
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, facts, heading, tag

MOST_VALUES = 12
TITLES = {
    NoPairKind.INFEASIBLE: "The LP is infeasible",
    NoPairKind.UNBOUNDED: "The LP is unbounded",
    NoPairKind.NO_INTEGERS: "No integer variables",
    NoPairKind.INTEGRAL: "The LP optimum is integral",
    NoPairKind.NEARLY_INTEGRAL: "Only nearly integral",
    NoPairKind.FRACTIONAL_BOUND: "A fractional bound",
    NoPairKind.NO_FRACTIONAL_ROW: "No fractional row",
    NoPairKind.NO_INTEGER_ROW: "No pair gives a triangle",
}
_HINTS = {
    NoPairKind.INFEASIBLE: "Check the senses of the rows. A variable with no bound given is ≥ 0.",
    NoPairKind.UNBOUNDED: "Check the objective's sense, and bound the variables that improve it.",
    NoPairKind.NO_INTEGERS: "List them under General or Binary in LP text, or between MPS markers.",
    NoPairKind.NO_FRACTIONAL_ROW: "To cut on smaller fractions, lower “away” in Diagnose.",
    NoPairKind.NO_INTEGER_ROW: "One usually appears after a few cuts or branchings.",
}


def advice(workspace: Workspace, node: Node, reason: NoPairReason) -> Content:
    def go_to(view: str) -> Button:
        return Button(view.capitalize(), lambda: workspace.param.update(view=view))

    actions = [Button("Undo the last step", workspace.undo, visible=workspace.can_undo)]
    if reason.kind is NoPairKind.NO_INTEGER_ROW:
        actions = [Button("Add GMI cuts", lambda: add_cut(workspace), once=True), go_to("dive")]
    elif reason.kind is NoPairKind.NO_FRACTIONAL_ROW:
        actions.append(go_to("diagnose"))
    else:
        actions.append(Button("Open an example", lambda: workspace.open_example(DEFAULT_EXAMPLE)))
        actions.append(go_to("sandbox"))
    if reason.kind is not NoPairKind.NO_INTEGER_ROW or node.vertex.fractional_columns().size < 2:
        actions.insert(1, Button("Open in Model", lambda: workspace.param.update(view="model")))
    hint = _HINTS.get(reason.kind)
    if reason.kind is NoPairKind.INFEASIBLE and node.model.subproblem:
        hint = "Other nodes of the tree may have solutions."
    elif reason.kind is NoPairKind.INFEASIBLE and node.model.cut_count:
        hint = "The cuts left no point, so the model has no integer solution."
    return (
        tag("p", reason.explanation, " ", hint),
        tag("div", actions, class_="bar"),
        _solution(node) if reason.kind is NoPairKind.INTEGRAL else None,
    )


def _solution(node: Node) -> Content:
    point, names = np.round(node.vertex.point, 9), node.model.column_names
    nonzero = np.flatnonzero(point).tolist()
    values = [(names[at], signed_text(number_text(point[at], 9))) for at in nonzero[:MOST_VALUES]]
    rest = f"And {len(nonzero) - len(values):,} more that are not 0."
    if len(values) == len(nonzero):
        rest = "Every other variable is 0." if values else "Every variable is 0."
    remark = tag("p", rest, class_="muted") if len(values) < len(names) else None
    return heading("The solution", level=3), facts(values), remark

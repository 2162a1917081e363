"""What to say, and what to offer, when an LP has no pair of the paper's kind."""

from twocut.examples import DEFAULT_EXAMPLE
from twocut.separation.situation import Situation
from twocut_app.state.node import Node
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cuts
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, tag

TITLES = {
    Situation.INFEASIBLE: "The LP is infeasible",
    Situation.UNBOUNDED: "The LP is unbounded",
    Situation.NO_INTEGERS: "No integer variables",
    Situation.INTEGRAL: "The LP optimum is integral",
    Situation.NO_FRACTIONAL_ROW: "No fractional row",
    Situation.NO_INTEGER_ROW: "Not degenerate",
}
_HINTS = {
    Situation.INFEASIBLE: "Check the senses of the rows. A variable with no bound given is ≥ 0.",
    Situation.UNBOUNDED: "Check the objective's sense, and bound the variables that improve it.",
    Situation.NO_INTEGERS: "List them under General or Binary in LP text, or between MPS markers.",
    Situation.NO_FRACTIONAL_ROW: (
        "Lower that distance in Diagnose, and check for fractional bounds on integer variables."
    ),
    Situation.NO_INTEGER_ROW: "Cuts and branchings usually make it so.",
}


def advice(workspace: Workspace, node: Node, situation: Situation) -> Content:
    def go_to(view: str) -> Button:
        return Button(view.capitalize(), lambda: workspace.param.update(view=view))

    actions = [Button("Undo the last step", workspace.undo, visible=workspace.can_undo)]
    if situation is Situation.NO_INTEGER_ROW:
        actions = [Button("Add GMI cuts", lambda: add_cuts(workspace, node)), go_to("dive")]
    elif situation is Situation.NO_FRACTIONAL_ROW:
        actions.append(go_to("diagnose"))
    else:
        actions.append(Button("Open an example", lambda: workspace.open_example(DEFAULT_EXAMPLE)))
        actions.append(go_to("sandbox"))
    after_cuts = situation is Situation.INFEASIBLE and node.model.cut_count > 0
    hint = "The cuts left no point: it has no integer one." if after_cuts else _HINTS.get(situation)
    return tag("p", situation.explanation, " ", hint), tag("div", actions, class_="bar")

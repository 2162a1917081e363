"""The figures that a step shows as they change: its scene, quantities, rounds and dives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from twocut.experiments.dive.records import Dive
from twocut.geometry.lattice.polygon import point_text
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.wording import reason
from twocut.notation import signed_text
from twocut.working.pivots import printed_tableau
from twocut.working.writing import tableau_table
from twocut_app.lessons.quantities import label_of, value_of, value_text
from twocut_app.lessons.questions import pivot_text
from twocut_app.lessons.step_state import StepState
from twocut_app.picture.panel import explain
from twocut_app.picture.panel.typeset import first_terms
from twocut_app.picture.tree.markup import tree_content
from twocut_app.report.plots import Plot, line_sample
from twocut_app.report.wording import fixing_text
from twocut_app.sheets.content import STYLE, table_content
from twocut_app.views.tableau_controls import pivot_table
from twocut_app.widgets.markup import Content, facts, grid, heading, spacer, tag, term

_PLOT_STYLE = "svg text { fill: var(--ink); font-size: 14px } .rule { stroke: var(--line) }"


def figures(state: StepState, tableau: Content = None) -> Content:
    """The tables of the step's dives and rounds, and its readings. `tableau` has controls."""
    show = state.step.show
    return (
        _dive_tables(state) if state.step.dive else None,
        _present_lp(state)
        if state.step.shows_region and "tree" not in show and "pivot" not in state.values
        else None,
        _tree(state) if "tree" in show else None,
        (tableau or step_tableau(state)) if {"tableau", "region"} <= show else None,
        _bounds(state) if "bounds" in show else None,
        _readings(state),
    )


def scene_table(state: StepState) -> Content:
    """`f` and the rays, for a step that has no dive or region to report on."""
    if state.step.dive or state.step.shows_model:
        return None
    scene = state.scene
    rows: list[list[Content]] = [[term("f"), signed_text(point_text(scene.f)), ""]]
    for name, ray, integer in zip(scene.names, scene.rays, scene.integer, strict=True):
        sort = "integer" if integer else "continuous"
        rows.append([f"ray of {name}", signed_text(point_text(ray)), sort])
    return heading("The scene"), grid(["", f"({', '.join(scene.axis_names)})", ""], rows)


def lifting_note(state: StepState, ray: int | None) -> Content:
    """What lifting does to this ray in the step's cut, if there are both."""
    if ray is None or state.chosen.cut is None:
        return None
    return tag("p", explain.lifting_text(state.scene, state.chosen.cut, ray), class_="integer")


def _present_lp(state: StepState) -> Content:
    rounds = state.rounds
    lp, cuts, axes = rounds.current, rounds.cuts[rounds.position], state.step.source.axes
    title = heading(f"After round {rounds.position}" if rounds.position else "The first LP")
    if state.tree is not None:
        title = heading(f"Node {state.node}")
    if lp.value is None:
        return title, tag("p", f"It is {lp.status}.")
    names = [*axes, *(name for name in lp.point if name not in axes)]
    rows: list[tuple[Content, Content]] = [(name, value_text(lp.point[name])) for name in names]
    rows += [(term("bound"), "?" if state.step.asks("lp-bound") else value_text(lp.value))]
    cuts = () if state.step.asks("cut") else cuts
    return (
        title,
        facts(rows),
        tag("p", "This optimum is a solution.") if lp.integral else None,
        heading("The next round adds", level=3) if cuts else None,
        [first_terms(*cut.as_written(), None) for cut in cuts],
    )


def _tree(state: StepState) -> Content:
    assert state.tree is not None
    said = tag("b", f"Node {state.node}. "), reason(state.tree, state.node)
    return tree_content(state.tree, state.node, "Tree"), tag("p", said, class_="small")


def step_tableau(
    state: StepState, switch: Content = None, on_answer: Callable[[str], object] | None = None
) -> Content:
    """The step's tableau. If its task asks for a pivot, `on_answer` hears of each click."""
    lp, step, working = state.rounds.current, state.step, state.working
    if lp.value is None:
        return None if step.shows_region else tag("p", f"The LP is {lp.status}.")
    tableau = printed_tableau(lp, state.notation)
    table = (working and working.tableau) or tableau_table(tableau)
    if step.asks("pivot"):
        table = replace(table, marked_rows=())
    if step.asks("lp-bound") and table.value_column is not None:
        first = [*table.rows[0]]
        first[table.value_column] = "?"
        table = replace(table, rows=(tuple(first), *table.rows[1:]))
    content: Content = table_content(table)
    if on_answer and step.asks("pivot") and working and (stage := working.question):
        content = pivot_table(table, stage, lambda choice: on_answer(pivot_text(stage, choice)))
    title = tag("div", heading(term("tableau", "Tableau"), level=3), spacer(), switch, class_="bar")
    size = None if step.shows_region else "font-size:clamp(1em, 1.55vw, 1.5em)"
    return tag("style", STYLE), title, tag("div", content, style=size), _slack_key(tableau)


def _slack_key(tableau: PrintedTableau) -> Content:
    """Whose slack each is, for a text that calls them by their constraints."""
    model = tableau.whole.model
    owners = (
        f"{name} of {model.variable_name(slack.variable)}"
        for slack, name in tableau.slack_names.items()
        if 0 <= slack.variable - model.column_count < model.row_count - model.cut_count
    )
    return (listed := ", ".join(owners)) and tag("p", f"Slacks: {listed}.", class_="small muted")


def _bounds(state: StepState) -> Content:
    rounds = state.rounds
    solved = enumerate(rounds.lps[: rounds.position + (not state.step.asks("lp-bound"))])
    return grid(["rounds", "bound"], ([count, value_text(lp.value)] for count, lp in solved))


def _readings(state: StepState) -> Content:
    """A card with the present value of each quantity that the step lists."""
    rows = [
        tag(
            "div",
            tag("span", label_of(quantity, state), style="flex:1"),
            tag("strong", value_text(value_of(quantity, state))),
            class_="bar",
        )
        for quantity in state.step.readings
    ]
    return tag("div", rows, class_="card") if rows else None


def dive_chart(state: StepState) -> Content:
    """The gap closed by each of the step's dives, down to the slider's depth."""
    curves = {name: state.gaps_closed(name) for name in state.step.dive}
    # The axes are those of the slider's whole range, so that they stay put as it moves.
    deepest = next((int(one.high) for one in state.step.sliders if one.name == "depth"), 0)
    labels = ("Depth: variables fixed", "Gap closed, %")
    plot = Plot(*labels, range(deepest + 1), curves, top=100, height=420).element()
    legend = tag(
        "div", [(line_sample(name, curves), tag("strong", name)) for name in curves], class_="bar"
    )
    return legend, tag("style", _PLOT_STYLE), plot


def _dive_tables(state: StepState) -> Content:
    """A table of the nodes of each of the step's dives, down to the slider's depth."""
    dives = [state.dive(generator) for generator in state.step.dive]
    ends = [
        (term("bound"), dives[0].lp_value),
        (term("solution", "value of x*"), dives[0].target.value),
    ]
    return (
        heading(dives[0].model.name),
        facts((label, f"{value:.2f}") for label, value in ends),
        [_table(dive, state.depth, with_gap=state.step.shows_chart) for dive in dives],
    )


def _table(dive: Dive, depth: int, *, with_gap: bool) -> Content:
    name, count = dive.settings.generator, 3 if with_gap else 2
    rows = [
        [fixing_text(node), f"{node.end.bound:.2f}", f"{gap:.0f}%"][:count]
        for node, gap in zip(dive.nodes[: depth + 1], dive.gap_closed, strict=False)
        if node.end is not None
    ]
    headings = (tag("strong", name, class_="ink"), "bound after cuts", term("gap-closed", "closed"))
    return grid(headings[:count], rows)

"""The dives of a step, down to the slider's depth, as a chart and as tables."""

from __future__ import annotations

from twocut.experiments.records import Dive
from twocut_app.lessons.moment import Moment
from twocut_app.report.plots import line_plot, line_sample
from twocut_app.report.wording import fixing_text
from twocut_app.widgets.markup import Content, facts, grid, heading, tag

_PLOT_STYLE = "svg text { fill: var(--ink); font-size: 14px } .rule { stroke: var(--line) }"


def dive_chart(moment: Moment) -> Content:
    """A dive that has ended keeps its last value."""
    depths = range(moment.depth + 1)
    gaps = {name: moment.dive(name).gap_closed for name in moment.step.dive}
    curves = {name: [gap[: depth + 1][-1] for depth in depths] for name, gap in gaps.items()}
    plot = line_plot("Depth: variables fixed", "Gap closed, %", depths, curves)
    legend = tag("div", [(line_sample(name), tag("strong", name)) for name in curves], class_="bar")
    return legend, tag("style", _PLOT_STYLE), plot


def dive_tables(moment: Moment) -> Content:
    dives = [moment.dive(generator) for generator in moment.step.dive]
    ends = [("LP bound", dives[0].lp_value), ("value of x*", dives[0].target.value)]
    return (
        heading(dives[0].model.name),
        facts((label, f"{value:.2f}") for label, value in ends),
        [_table(dive, moment.depth, with_gap="gap" in moment.step.show) for dive in dives],
    )


def _table(dive: Dive, depth: int, *, with_gap: bool) -> Content:
    name, count = dive.settings.generator, 3 if with_gap else 2
    rows = [
        [fixing_text(dive.model, node), f"{node.end.value:.2f}", f"{gap:.0f}%"][:count]
        for node, gap in zip(dive.nodes[: depth + 1], dive.gap_closed, strict=False)
        if node.end is not None
    ]
    return grid([name, "after cuts", "closed"][:count], rows)

"""The plots of a dive and of a study."""

from __future__ import annotations

from typing import TYPE_CHECKING

from twocut_app.report.plots import Plot

if TYPE_CHECKING:
    from twocut.experiments.dive.records import Dive
    from twocut.experiments.study.comparison import Comparison

_DEPTH, _GAP = "Depth of the node", "Gap closed, %"
_MARGINS = range(0, 201, 10)


def dive_plot(dive: Dive) -> Plot:
    """The gap that the dive had closed at each depth."""
    depths, curves = range(max(len(dive.nodes), 2)), {dive.settings.generator: dive.gap_closed}
    return Plot("Depth", _GAP, depths, curves, top=100, height=260)


def gap_plot(comparison: Comparison, last_depth: int) -> Plot:
    """Each generator's mean gap closed, by depth."""
    depths = range(last_depth + 1)
    means = [comparison.gap_at(depth).means for depth in depths]
    curves = {name: [at[name] for at in means] for name in comparison.generators}
    return Plot(_DEPTH, _GAP, depths, curves)


def gap_plots(comparison: Comparison) -> dict[str, Plot]:
    """A study's plots of the gap closed. As below, each is keyed by a name for its file."""
    if not comparison.trials:
        return {}
    plot = gap_plot(comparison, min(comparison.greatest_depth, comparison.depths[-1]))
    plots, (first, *others) = {"gap-closed": plot}, comparison.generators
    if others:  # The curves lie close together, so their differences get a plot of their own.
        leads = {
            name: [mean - base for mean, base in zip(curve, plot.curves[first], strict=True)]
            for name, curve in plot.curves.items()
        }
        plots["gap-lead"] = Plot(_DEPTH, f"Points more than {first}", plot.xs, leads)
    return plots


def branching_plots(comparison: Comparison) -> dict[str, Plot]:
    """The mean branchings that close each share of the gap."""
    if not (measures := comparison.branchings()):
        return {}
    curves = {
        name: [measure.means[name] for measure in measures.values()]
        for name in comparison.generators
    }
    return {"branchings": Plot(_GAP, "Branchings", list(measures), curves)}


def tree_plots(comparison: Comparison) -> dict[str, Plot]:
    """The performance profile of the nodes: how often each generator is near the fewest."""
    if not comparison.solved().trials:
        return {}
    curves = comparison.within_fewest_nodes(_MARGINS)
    labels = "Nodes beyond the fewest of any generator, %", "Solves within that, %"
    return {"nodes": Plot(*labels, _MARGINS, curves, top=100)}

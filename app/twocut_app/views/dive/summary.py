"""The paper's table for the open model, and the Quade test's verdict."""

from __future__ import annotations

from collections import defaultdict

from twocut.experiments.comparison import Comparison
from twocut_app.report.wording import counted
from twocut_app.widgets.markup import Content, grid, heading, tag, term


def summary(comparison: Comparison | None) -> Content:
    if comparison is None or not (comparison.trials or comparison.left_out):
        about = (
            "A ",
            term("dive"),
            " adds cuts, fixes a random fractional variable to its value in ",
            term("solution"),
            ", and repeats until the LP solution is integral. The sooner a generator's curve "
            "rises, the stronger its cuts.",
        )
        return heading("Which cuts close the gap?"), tag("p", about, class_="muted")
    if comparison.left_out:
        [reason] = comparison.left_out.values()
        return heading("No table"), tag("p", f"This model is left out: {reason}.", class_="muted")
    measures, [trials] = comparison.gap_closed(), comparison.trials.values()
    rows = [
        [name, *(f"{measure.means[name]:z.1f}" for measure in measures.values())]
        for name in comparison.generators
    ]
    return (
        heading("Mean ", term("gap-closed"), f", {counted(len(trials), 'dive')}"),
        grid(["At depth", *measures], rows),
        tag("p", term("quade"), " at 95%. ", _verdict(comparison)),
    )


def _verdict(comparison: Comparison) -> str:
    depths = defaultdict(list)
    for depth, measure in comparison.gap_closed().items():
        if measure.quade is None:
            return "It needs two generators and two dives."
        if wins := measure.wins():
            depths[wins].append(str(depth))
    found = [f"At depth {' and '.join(at)}, {wins}." for wins, at in depths.items()]
    if sum(map(len, depths.values())) < len(comparison.depths):
        found.append(f"No {'other ' if found else ''}difference is significant.")
    return " ".join(found)

"""What holds for all the dives: their target, the table of means, and the Quade test's verdict."""

from __future__ import annotations

from collections import defaultdict

from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.target import Target
from twocut.experiments.study.comparison import Comparison
from twocut.notation import counted
from twocut.provenance import made_by_text, merged
from twocut.safeguards import Safeguards
from twocut_app.report.curves import gap_plot
from twocut_app.report.exports import plot_pgfplots, plot_svg, table_latex
from twocut_app.report.plots import Plot
from twocut_app.report.tables import gap_table
from twocut_app.report.wording import failed_seeds_text, safeguards_text
from twocut_app.views.numbers import bound_text
from twocut_app.widgets.files import Download, Menu
from twocut_app.widgets.markup import Content, grid, heading, notice, tag, term


def setting_note(dive: Dive | None, target: Target | None, safeguards: Safeguards) -> Content:
    """The next run's safeguards, any others that `dive` had, and the target of either."""
    rules = f"Rules against risky cuts: {safeguards_text(safeguards)}. Diagnose can change them."
    if dive is not None:
        target = dive.target
        if dive.settings.safeguards != safeguards:
            rules += f" These results were made with: {safeguards_text(dive.settings.safeguards)}."
    about = "The first run looks for a good solution, unless you give one."
    if target is not None:
        about = f"{bound_text(target.value)}: {target.label}."
    if dive is not None and dive.nodes:
        about += f" The gap starts at {bound_text(dive.lp_value)}."
    return (
        tag("p", rules, class_="small"),
        heading("Target ", term("solution"), level=3),
        tag("p", about, class_="small"),
    )


def summary(comparison: Comparison | None) -> Content:
    """The table of the gap closed and its verdict, or before any run what it will show."""
    if comparison is None or not (comparison.trials or comparison.left_out):
        about = (
            "The gap lies between the first LP's value and that of ",
            term("solution"),
            ". Run draws how much of it each generator has closed, LP by LP. The sooner a curve "
            "rises, the stronger the cuts.",
        )
        return heading("Which cuts close the gap?"), tag("p", about, class_="muted")
    if comparison.left_out:
        [reason] = comparison.left_out.values()
        return heading("No table"), tag("p", f"This model is left out: {reason}.", class_="muted")
    measures, [trials] = comparison.gap_closed(), comparison.trials.values()
    rows = [
        [name, *(f"{measure.means[name]:z.2f}" for measure in measures.values())]
        for name in comparison.generators
    ]
    return (
        heading("Mean ", term("gap-closed"), f", {counted(len(trials), 'dive')}"),
        tag("div", grid([term("node", "At depth"), *measures], rows), class_="small"),
        [
            notice(f"{failed_seeds_text(seeds)} That holds for the chart too.", kind="warning")
            for seeds in comparison.failed_seeds.values()
        ],
        tag("p", term("quade"), " at 95%. ", _verdict(comparison), class_="small"),
        tag("div", _export_menu(comparison), class_="bar"),
    )


def _export_menu(comparison: Comparison) -> Menu:
    """The table and the mean curves, as a study writes them for a paper."""
    [(name, trials)] = comparison.trials.items()
    source = f"By {made_by_text(merged(dive.made_by for trial in trials for dive in trial))}."

    def plot() -> Plot:
        return gap_plot(comparison, comparison.greatest_depth)

    def table() -> str:
        return table_latex(gap_table(comparison), source)

    return Menu(
        "Export",
        Download("Table as LaTeX", f"{name}-table.tex", table),
        Download("Mean curves as SVG", f"{name}-gap.svg", lambda: plot_svg(plot())),
        Download(
            "Mean curves as pgfplots", f"{name}-gap.tex", lambda: plot_pgfplots(plot(), source)
        ),
        icon="download",
    )


def _verdict(comparison: Comparison) -> str:
    # The test would take the one root that all seeds share for as many independent wins.
    measures = {depth: one for depth, one in comparison.gap_closed().items() if depth}
    if not measures:
        return "All dives have the same root, so depth 0 is not tested."
    depths = defaultdict(list)
    for depth, measure in measures.items():
        if measure.quade is None:
            return "It needs two generators and two dives."
        if wins := measure.wins():
            depths[wins].append(str(depth))
    found = [f"At depth {' and '.join(at)}, {wins}." for wins, at in depths.items()]
    found.append(f"No {'other ' if found else ''}difference past the root is significant.")
    return " ".join(found)

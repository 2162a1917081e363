"""The tables of a study, as plain text in cells."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from twocut.experiments.study.comparison import (
    NODE_SHIFT,
    SECONDS_SHIFT,
    ComparedFigure,
    Comparison,
)
from twocut.notation import counted

if TYPE_CHECKING:
    from twocut.experiments.study.runner import Study

# From a table that the paper's authors withdrew. They are symmetric about 100 as ratios.
_RATIO_BREAKS = (0, 50, 66, 80, 100, 125, 150, 200)


@dataclass(frozen=True)
class ReportTable:
    """A titled table of text, which the command line, the report and the page can each show."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]
    notes: tuple[str, ...] = ()
    prose: tuple[int, ...] = ()  # The columns after the first that hold words, not numbers.


def gap_table(comparison: Comparison) -> ReportTable:
    """Each generator's mean gap closed by depth, as in Table 1 of the paper."""
    measures = {f"Depth {depth}": one for depth, one in comparison.gap_closed().items()}
    title = f"Mean gap closed, in per cent, over {_blocks(comparison)}"
    notes: tuple[str, ...] = ()
    if len(comparison.trials) == 1 and measures["Depth 0"].wins():
        notes = ("All seeds have the same root, so the test overrates a difference at depth 0.",)
    return _measure_table(title, measures, lambda mean, _: f"{mean:z.2f}", *notes)


def branching_table(comparison: Comparison) -> ReportTable:
    """Each generator's mean number of branchings to close each share of the gap."""
    measures = {f"{share}%": one for share, one in comparison.branchings().items()}
    title = "Mean branchings needed to close a share of the gap"
    notes: tuple[str, ...] = ()
    if any(any(measure.cut_short) for measure in measures.values()):
        notes = ("≥: a dive that stopped short of the share counts as one branching past its end.",)
    return _measure_table(title, measures, lambda mean, short: "≥ " * short + f"{mean:.2f}", *notes)


def pairwise_table(comparison: Comparison) -> ReportTable:
    """The p-value for each pair of generators, by depth."""
    measures = {f"Depth {depth}": one for depth, one in comparison.gap_closed().items()}
    return _pairwise("the gap closed", measures, comparison.generators)


def tree_table(study: Study) -> ReportTable:
    """Each generator's nodes and seconds in a solver."""
    comparison = study.comparison
    measures = _tree_measures(comparison)
    notes = [f"Nodes are shifted by {NODE_SHIFT}, and seconds of the processor by {SECONDS_SHIFT}."]
    if any(any(measure.cut_short) for measure in measures.values()):
        notes.append(
            "≥: a solve that ran out of time counts at the limit. Its seed is left out of every "
            "generator's nodes."
        )
    title = f"Shifted geometric means over {_blocks(comparison, 'seed')}"
    return _measure_table(title, measures, lambda mean, late: "≥ " * late + _size(mean), *notes)


def pairwise_tree_table(comparison: Comparison) -> ReportTable:
    """The p-value for each pair of generators, for a solver's nodes and seconds."""
    return _pairwise("the trees", _tree_measures(comparison), comparison.generators)


def tree_instance_tables(comparison: Comparison) -> dict[str, ReportTable]:
    """A solver's nodes and its seconds, by instance and generator."""
    rows = defaultdict(list)
    for name, trials in comparison.trials.items():
        for key, measure in replace(comparison, trials={name: trials}).tree_figures().items():
            cells = zip(measure.means.values(), measure.cut_short, strict=True)
            rows[key].append((name, *("≥ " * bool(late) + _size(mean) for mean, late in cells)))
    headers = ("Instance", *comparison.generators)
    return {key: ReportTable(key.capitalize(), headers, lines) for key, lines in rows.items()}


def _tree_measures(comparison: Comparison) -> dict[str, ComparedFigure]:
    return {key.capitalize(): one for key, one in comparison.tree_figures().items()}


def _size(value: float) -> str:
    return f"{value:z,.0f}" if value >= 100 else f"{value:z.2f}"


def _pairwise(
    what: str, measures: Mapping[str, ComparedFigure], names: tuple[str, ...]
) -> ReportTable:
    tests, rows = {label: one.quade for label, one in measures.items() if one.quade}, []
    for pairs in zip(*(test.pairwise for test in tests.values() if test), strict=True):
        cells = (
            f"{pair.p_value:.2g}" + ("" if pair.higher is None else f" ({names[pair.higher]})")
            for pair in pairs
        )
        rows.append((f"{names[pairs[0].first]} and {names[pairs[0].second]}", *cells))
    return ReportTable(
        f"Pairwise p-values for {what}",
        ("Generators", *tests),
        rows,
        ("The better generator is named where both the pair and the whole test are significant.",),
    )


def instance_table(comparison: Comparison, depth: int) -> ReportTable:
    """The mean gap closed at one depth, by instance and generator."""
    means = comparison.instance_means(depth).items()
    rows = [(name, *(f"{mean:z.2f}" for mean in row)) for name, row in means]
    return ReportTable(f"Gap closed at depth {depth}", ("Instance", *comparison.generators), rows)


def depth_ratio_table(study: Study) -> ReportTable:
    """The number of instances in each range of the depth ratio."""
    ratios = [one.depth_ratio for one in study.preparations.values() if one.depth_ratio is not None]
    counts = Counter(bisect_right(_RATIO_BREAKS, round(ratio, 6)) - 1 for ratio in ratios)
    ranges = [f"{low}–{high}" for low, high in pairwise(_RATIO_BREAKS)] + [f"{_RATIO_BREAKS[-1]}+"]
    without = len(study.preparations) - len(ratios)
    return ReportTable(
        "Depth of the deepest two-row cut at the root, in per cent of its row's GMI cut",
        ("Mean", *ranges),
        [("Instances", *(str(counts[k]) for k in range(len(ranges))))] if ratios else [],
        (f"No two-row cut at the root: {counted(without, 'instance')}.",) if without else (),
    )


def target_table(study: Study) -> ReportTable:
    """Each instance's x*, where it came from, and the instance's depth ratio."""
    rows: list[tuple[str, ...]] = [
        (
            name,
            f"{prepared.target.value:.10g}" if prepared.target else "",
            prepared.target.label if prepared.target else prepared.reason or "",
            "" if prepared.depth_ratio is None else f"{prepared.depth_ratio:.1f}",
        )
        for name, prepared in study.preparations.items()
    ]
    headers = ("Instance", "Value of x*", "x* is", "Cut depth, % of GMI")
    return ReportTable("Instances", headers, rows, prose=(2,))


def failure_table(study: Study) -> ReportTable:
    """A row for each failure and each time-out."""
    rows: list[tuple[str, ...]] = [
        (dive.instance, dive.generator, str(dive.seed), str(one.depth), one.kind, one.message)
        for dive, one in study.failures
    ]
    for dive in study.outcomes:
        if dive.status == "time-limit":
            place = dive.instance, dive.generator, str(dive.seed), str(len(dive.nodes))
            rows.append((*place, "time-out", f"Stopped after {dive.seconds:.3g} s."))
    headers: tuple[str, ...] = ("Instance", "Generator", "Seed", "Depth", "Kind", "What happened")
    if study.plan.solver:  # A solve has no one depth.
        headers, *rows = [(*row[:3], *row[4:]) for row in (headers, *rows)]
    prose = (1, len(headers) - 2, len(headers) - 1)
    return ReportTable("Failures and time-outs", headers, rows, prose=prose)


def _measure_table(
    title: str,
    measures: Mapping[str, ComparedFigure],
    cell: Callable[[float, bool], str],
    *notes: str,
) -> ReportTable:
    columns = list(measures.values())
    rows = [
        (name, *(cell(column.means[name], column.cut_short[k] > 0) for column in columns))
        for k, name in enumerate(columns[0].generators if columns else ())
    ]
    p_values = [_p_text(column.quade.p_value) if column.quade else "" for column in columns]
    if any(p_values):
        rows.append(("Quade p", *p_values))
        wins = [f"{label}: {one.wins()}." for label, one in measures.items() if one.wins()]
        notes += (*wins, f"No {'other ' if wins else ''}difference is significant at 95%.")
    return ReportTable(title, ("Generator", *measures), rows, notes)


def _p_text(p_value: float) -> str:
    return "< 0.001" if p_value < 0.001 else f"{p_value:.3f}"


def _blocks(comparison: Comparison, unit: str = "dive") -> str:
    if len(comparison.trials) != 1:
        return counted(len(comparison.trials), "instance")
    return counted(len(next(iter(comparison.trials.values()))), unit)

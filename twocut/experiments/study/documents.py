"""A study for other programs to read: CSV and JSON."""

from collections.abc import Mapping
from typing import Any

from twocut.experiments.dive.outcome import NodeFigures, SolveFigures
from twocut.experiments.dive.stored_records import failure_document
from twocut.experiments.study.comparison import ComparedFigure
from twocut.experiments.study.runner import Study
from twocut.formats.stored.json_values import finite_or_null
from twocut.formats.text.csv_text import csv_text


def study_csv(study: Study) -> str:
    """The text of `dives.csv`: a row for each dive and depth, or one for a dive with no node.

    A solver's study has `solves.csv` instead, with a row for each solve.
    """
    if study.plan.solver:
        return _solves_csv(study)
    rows: list[tuple[object, ...]] = [
        ("instance", "generator", "seed", "status", "depth", *NodeFigures._fields)
    ]
    for dive in study.outcomes:
        names = dive.instance, dive.generator, dive.seed, dive.status
        nodes = [(*names, depth, *node) for depth, node in enumerate(dive.nodes)]
        rows += nodes or [(*names, None, *(None for _ in NodeFigures._fields))]
    return csv_text(rows)


def _solves_csv(study: Study) -> str:
    names = SolveFigures._fields
    rows: list[tuple[object, ...]] = [
        ("instance", "generator", "seed", "status", "seconds", *names)
    ]
    for one in study.outcomes:
        status = "solved" if one.status == "integral" else one.status
        figures = one.solve or [None] * len(names)
        rows.append((one.instance, one.generator, one.seed, status, one.seconds, *figures))
    return csv_text(rows)


def study_document(study: Study) -> dict[str, Any]:
    """What `twocut study --json` prints."""
    comparison = study.comparison
    return {
        "dives": len(study.outcomes),
        "resumed": study.resumed,
        "failures": len(study.failures),
        "invalid_cuts": study.invalid_cuts,
        "time_outs": study.time_outs,
        "instances": list(comparison.trials),
        "left_out": comparison.left_out,
        **(_solve_figures(study) if study.plan.solver else _dive_figures(study)),
        "failure_details": [
            {"instance": dive.instance, "generator": dive.generator, "seed": dive.seed}
            | failure_document(failure)
            for dive, failure in study.failures
        ],
        "made_by": study.made_by,
    }


def _dive_figures(study: Study) -> dict[str, Any]:
    comparison = study.comparison
    gaps, branchings = comparison.gap_closed(), comparison.branchings()
    return {
        "gap_closed": _means(gaps, comparison.generators),
        "quade": _tests(gaps),
        "branchings": _means(branchings, comparison.generators),
        "branchings_cut_short": {
            name: {share: measure.cut_short[k] for share, measure in branchings.items()}
            for k, name in enumerate(comparison.generators)
        },
        "branchings_quade": _tests(branchings),
        "depth_ratio": {name: one.depth_ratio for name, one in study.preparations.items()},
    }


def _solve_figures(study: Study) -> dict[str, Any]:
    figures = study.comparison.tree_figures()
    return {
        "solver": study.plan.solver,
        **{key: figures[key].means if key in figures else {} for key in ("nodes", "seconds")},
        "quade": _tests(figures),
        "wrong_optima": study.wrong_optima,
    }


def _means(measures: dict[int, ComparedFigure], generators: tuple[str, ...]) -> dict[str, Any]:
    return {name: {key: one.means[name] for key, one in measures.items()} for name in generators}


def _tests(measures: Mapping[Any, ComparedFigure]) -> dict[Any, Any]:
    tests = {}
    for key, measure in measures.items():
        names = measure.generators
        if (test := measure.quade) is not None:
            pairs = [
                {
                    "generators": [names[pair.first], names[pair.second]],
                    "p_value": pair.p_value,
                    "better": None if pair.higher is None else names[pair.higher],
                }
                for pair in test.pairwise
            ]
            statistic = finite_or_null(test.statistic)
            tests[key] = {"statistic": statistic, "p_value": test.p_value, "pairwise": pairs}
    return tests

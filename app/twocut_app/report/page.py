"""The report of a study: one HTML file that loads nothing and runs nothing."""

from pathlib import Path

from twocut.experiments.dive.bases import BASES
from twocut.experiments.study.documents import study_csv
from twocut.experiments.study.folder import PAPER_NAME, REPORT_NAME
from twocut.experiments.study.runner import Study
from twocut.formats.files import write_atomically
from twocut.notation import counted
from twocut.provenance import made_by_text
from twocut_app.palette import DARK, LIGHT
from twocut_app.report import curves, tables
from twocut_app.report.exports import plot_pgfplots, plot_svg, table_latex
from twocut_app.report.plots import Plot, line_sample
from twocut_app.report.wording import (
    generator_text,
    safeguards_text,
    study_remarks,
    study_tally,
)
from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.markup import Content, facts, heading, html_document, style_sheet, tag

_TERMS = ("dive", "solution", "gap-closed", "node", "depth", "gmi", "quade")
_SOLVER_TERMS = ("gmi", "quade")
_SOLVERS = {
    "scip": "SCIP, with its own cuts, heuristics and presolve off",
    "scip-defaults": "SCIP, on its default settings",
}
_Section = tuple[tables.ReportTable, dict[str, Plot]]


def write_study_files(study: Study, folder: Path) -> None:
    """Write the CSV and the report into the study's folder, and their parts for a paper."""
    write_atomically(folder / f"{study.plan.unit}s.csv", study_csv(study))
    write_atomically(folder / REPORT_NAME, report_page(study))
    (paper := folder / PAPER_NAME).mkdir(exist_ok=True)
    source = f"By {made_by_text(study.made_by)}."
    overall, by_instance = _sections(study)
    for name, (table, plots) in (overall | by_instance).items():
        if table.rows:
            write_atomically(paper / f"table-{name}.tex", table_latex(table, source))
        else:  # Such as the failures of dives that have since been run again.
            (paper / f"table-{name}.tex").unlink(missing_ok=True)
        for title, plot in plots.items():
            write_atomically(paper / f"plot-{title}.svg", plot_svg(plot))
            write_atomically(paper / f"plot-{title}.tex", plot_pgfplots(plot, source))


def _sections(study: Study) -> tuple[dict[str, _Section], dict[str, _Section]]:
    """The sections on the whole study and those on each instance, by a name for their files."""
    comparison = study.comparison
    overall: dict[str, _Section] = {"failures": (tables.failure_table(study), {})}
    if study.plan.solver:
        overall["trees"] = tables.tree_table(study), curves.tree_plots(comparison)
        overall["pairwise"] = tables.pairwise_tree_table(comparison), {}
        details = tables.tree_instance_tables(comparison)
    else:
        overall["gap-closed"] = tables.gap_table(comparison), curves.gap_plots(comparison)
        overall["pairwise"] = tables.pairwise_table(comparison), {}
        branchings = tables.branching_table(comparison), curves.branching_plots(comparison)
        overall |= {"branchings": branchings, "depth-ratio": (tables.depth_ratio_table(study), {})}
        details = {"instances": tables.target_table(study)} | {
            f"depth-{depth}": tables.instance_table(comparison, depth)
            for depth in comparison.depths
        }
    return overall, {name: (table, {}) for name, table in details.items()}


def report_page(study: Study) -> str:
    """The text of `report.html`."""
    plan, (overall, by_instance) = study.plan, _sections(study)
    title = f"{plan.unit.capitalize()}s on {counted(len(plan.instances), 'instance')}"
    return html_document(
        "twocut study",
        _style_sheet(),
        heading(title, level=1),
        tag("p", study_tally(study), class_="alarm" if study.failures else None),
        [tag("p", remark, class_="note") for remark in study_remarks(study)],
        _settings(study),
        [_section(table, plots) for table, plots in overall.values() if table.rows],
        heading("By instance"),
        [_folded(table) for table, _ in by_instance.values() if table.rows],
        heading("Terms"),
        facts((name, generator_text(name)) for name in plan.generators),
        facts(GLOSSARY[key] for key in (_SOLVER_TERMS if plan.solver else _TERMS)),
    )


def _settings(study: Study) -> Content:
    plan, settings = study.plan, study.plan.settings
    return facts(
        [
            ("Seeds", f"{plan.seeds[0]} to {plan.seeds[-1]}, the same for every generator"),
            ("One-row cuts", BASES[settings.base].description),
            *([("Solver", _SOLVERS[plan.solver])] if plan.solver else []),
            ("Rounds at a node", settings.rounds),
            (
                "Cuts down to depth" if plan.solver else "Depth limit",
                "none" if settings.max_depth is None else settings.max_depth,
            ),
            ("Time limit", f"{settings.time_limit:g} s a {plan.unit}"),
            ("Safeguards", safeguards_text(settings.safeguards)),
            ("Made by", made_by_text(study.made_by)),
        ]
    )


def _section(table: tables.ReportTable, plots: dict[str, Plot]) -> Content:
    notes = [tag("p", note, class_="note") for note in table.notes]
    figure = _figure(list(plots.values())) if plots else None
    return tag("section", heading(table.title), figure, _grid(table), notes)


def _folded(table: tables.ReportTable) -> Content:
    return tag("details", tag("summary", table.title), _grid(table))


def _grid(table: tables.ReportTable) -> Content:
    def line(name: str, cells: tuple[str, ...]) -> Content:
        classes = ("prose" if k in table.prose else None for k in range(len(cells)))
        return tag(
            "tr", [tag(name, cell, class_=of) for cell, of in zip(cells, classes, strict=True)]
        )

    head, body = line("th", table.headers), [line("td", row) for row in table.rows]
    return tag("table", tag("thead", head), tag("tbody", body))


def _figure(plots: list[Plot]) -> Content:
    names = plots[0].curves
    legend = [tag("span", line_sample(name, names), name) for name in names]
    return tag("figure", tag("figcaption", legend), [plot.element() for plot in plots])


def _style_sheet() -> Content:
    dark = f"@media screen and (prefers-color-scheme:dark){{:root{{{DARK.css()}}}}}"
    rules = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return style_sheet(f":root{{{LIGHT.css()}}}", dark, rules)

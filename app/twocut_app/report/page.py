"""The report of a study: one HTML file that loads nothing and runs nothing."""

from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from twocut.diagnosis.wording import counted
from twocut.experiments.dive.bases import BASES
from twocut.experiments.study.comparison import Comparison
from twocut.experiments.study.documents import study_csv
from twocut.experiments.study.folder import CSV_NAME, REPORT_NAME
from twocut.experiments.study.runner import Study
from twocut.formats.files import write_whole
from twocut_app.palette import DARK, LIGHT, Palette
from twocut_app.report import tables
from twocut_app.report.plots import line_plot, line_sample
from twocut_app.report.wording import (
    generator_text,
    safeguards_text,
    study_remarks,
    study_tally,
)
from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.markup import Content, facts, heading, tag, to_html, trusted

_TERMS = ("dive", "solution", "gap-closed", "node", "depth", "gmi", "quade")


def write_study_files(study: Study, folder: Path) -> None:
    """Write `dives.csv` and `report.html` into the study's folder."""
    write_whole(folder / CSV_NAME, study_csv(study))
    write_whole(folder / REPORT_NAME, report_page(study))


def report_page(study: Study) -> str:
    """The text of `report.html`."""
    comparison = study.comparison
    head = tag(
        "head",
        trusted('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
        tag("title", "twocut study"),
        tag("style", trusted(_stylesheet())),
    )
    by_instance = [tables.instance_table(comparison, depth) for depth in comparison.depths]
    body = tag(
        "body",
        heading(f"Dives on {counted(len(study.plan.instances), 'instance')}", level=1),
        tag("p", study_tally(study), class_="alarm" if study.failures else None),
        [tag("p", remark, class_="note") for remark in study_remarks(study)],
        _settings(study),
        _section(tables.failure_table(study)),
        _section(tables.gap_table(comparison), _gap_plots(comparison)),
        _section(tables.pairwise_table(comparison)),
        _section(tables.branching_table(comparison), _branching_plot(comparison)),
        _section(tables.depth_ratio_table(study)),
        heading("By instance"),
        [_folded(table) for table in (tables.target_table(study), *by_instance) if table.rows],
        heading("Terms"),
        facts((name, generator_text(name)) for name in comparison.generators),
        facts(GLOSSARY[key] for key in _TERMS),
    )
    return f"<!DOCTYPE html>\n{to_html(tag('html', head, body, lang='en'))}\n"


def _settings(study: Study) -> Content:
    plan, settings = study.plan, study.plan.settings
    return facts(
        [
            ("Seeds", f"{plan.seeds[0]} to {plan.seeds[-1]}, the same for every generator"),
            (
                "One-row cuts",
                BASES[settings.base].description,
            ),
            ("Rounds at a node", settings.rounds),
            ("Depth limit", "none" if settings.max_depth is None else settings.max_depth),
            ("Time limit", f"{settings.time_limit:g} s a dive"),
            ("Safeguards", safeguards_text(settings.safeguards)),
            ("Report by", f"twocut {version('twocut')}, with HiGHS {version('highspy')}"),
        ]
    )


def _section(table: tables.ReportTable, plots: Content = None) -> Content:
    if not table.rows:
        return None
    notes = [tag("p", note, class_="note") for note in table.notes]
    return tag("section", heading(table.title), plots, _grid(table), notes)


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


def _gap_plots(comparison: Comparison) -> Content:
    if not comparison.trials:
        return None
    depths = range(min(comparison.greatest_depth, comparison.depths[-1]) + 1)
    means = [comparison.gap_at(depth).means for depth in depths]
    first, *others = comparison.generators
    curves = {name: [at[name] for at in means] for name in comparison.generators}
    plots = [line_plot("Depth of the node", "Gap closed, %", depths, curves)]
    if others:  # The curves lie close together, so their differences get a plot of their own.
        leads = {name: [at[name] - at[first] for at in means] for name in comparison.generators}
        plots.append(line_plot("Depth of the node", f"Points more than {first}", depths, leads))
    return _figure(comparison, plots)


def _branching_plot(comparison: Comparison) -> Content:
    if not (measures := comparison.branchings()):
        return None
    curves = {
        name: [measure.means[name] for measure in measures.values()]
        for name in comparison.generators
    }
    return _figure(comparison, line_plot("Gap closed, %", "Branchings", list(measures), curves))


def _figure(comparison: Comparison, plots: Content) -> Content:
    legend = [
        tag("span", line_sample(name, comparison.generators), name)
        for name in comparison.generators
    ]
    return tag("figure", tag("figcaption", legend), plots)


def _stylesheet() -> str:
    def colours(palette: Palette) -> str:
        return f":root{{{''.join(f'--{key}:{value};' for key, value in asdict(palette).items())}}}"

    rules = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return (
        f"{colours(LIGHT)}@media screen and (prefers-color-scheme:dark){{{colours(DARK)}}}{rules}"
    )

"""A pair, a dive and a study as a notebook shows them. Every name in them is escaped."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from twocut.cut import Cut
from twocut.diagnosis.bug_report import BugReport
from twocut.errors import TwocutError
from twocut.experiments.dive.records import Dive
from twocut.geometry.choice import CutChoice
from twocut.lp.relaxation import Relaxation
from twocut.mathml import NO_TEX, inequality_html
from twocut.separation.pairs import Pair
from twocut_app.figures.pictures import Figure, dive_figure, pair_figure
from twocut_app.report import tables
from twocut_app.report.wording import ending, remarks, study_remarks, study_tally
from twocut_app.widgets.markup import Content, grid, tag, to_html, trusted

if TYPE_CHECKING:
    from twocut.experiments.study.runner import Study


def pair_html(pair: Pair, cuts: Sequence[Cut]) -> str:
    """The pair's picture, and its cuts as formulas."""
    lines = [
        (tag("b", " ".join(filter(None, [cut.side, cut.kind]))), _formula(cut)) for cut in cuts
    ]
    picture: Content = None
    with suppress(TwocutError):  # Its numbers may be too large to draw.
        picture = _image(pair_figure(pair, CutChoice(), None, None), "The plane of the two rows")
    return _html(_beside(picture, tag("div", lines or "No cut passes the safeguards.")))


def dive_html(dive: Dive) -> str:
    """How the dive ended and the gap that it closed, with any invalid cut and its picture."""
    title = f"{dive.model.name}, {dive.settings.generator}, seed {dive.settings.seed}. "
    parts: list[Content] = [tag("p", title, tag("b", ending(dive)), " ", " ".join(remarks(dive)))]
    pictures = [_image(dive_figure(dive), "The gap closed by depth")] if dive.gap_closed else []
    for failure in dive.failures[:1]:
        parts.append(tag("p", failure.message))
        with suppress(TwocutError):
            report = BugReport.of_failure(dive, failure)
            if report.pair and report.invalid_cut:
                tableau = Relaxation(report.model, report.basis).tableau(report.safeguards)
                pair = Pair.of(tableau, *report.pair)
                lost = pair_figure(pair, report.cut, report.invalid_cut, report.solution)
                pictures.insert(0, _image(lost, "What the cut removes, and x*"))
    return _html(parts, _beside(*pictures))


def study_html(study: Study) -> str:
    """The study's tally and its tables."""
    sections = [
        (tag("p", tag("b", table.title)), grid(table.headers, table.rows))
        for table in _study_tables(study)
    ]
    return _html(tag("p", " ".join([study_tally(study), *study_remarks(study)])), sections)


def study_text(study: Study) -> str:
    """The same as `study_html`, in plain text."""
    lines = [study_tally(study), *study_remarks(study)]
    for table in _study_tables(study):
        rows = [table.headers, *table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", table.title]
        lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join(lines)


def _study_tables(study: Study) -> list[tables.ReportTable]:
    comparison = study.comparison
    listed = tables.gap_table(comparison), tables.pairwise_table(comparison)
    return [table for table in (*listed, tables.failure_table(study)) if table.rows]


def _formula(cut: Cut) -> Content:
    return trusted(inequality_html(cut.coefficients, cut.rhs))


def _image(figure: Figure, description: str) -> Content:
    """As an image, which a notebook shows even where it would strip SVG elements."""
    source = "data:image/svg+xml;base64," + b64encode(figure.svg.encode()).decode()
    return tag("img", src=source, alt=description, style="max-width:100%")


def _beside(*parts: Content) -> Content:
    return tag("div", parts, style="display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start")


def _html(*content: Content) -> str:
    return to_html(tag("div", content, class_=NO_TEX))

"""Basis files and bug reports, in and out."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from twocut.diagnosis.bug_report import BugReport, parse_report
from twocut.diagnosis.cut_refs import CutRef
from twocut.errors import NotOptimalError
from twocut.formats.bases import highs_basis_text, mps_basis_text, parse_basis
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.node import Node
from twocut.nodes.solving import tableau_at
from twocut.progress import Progress
from twocut.working.writing import tableau_table
from twocut_app.picture.export.tableau import tableau_csv
from twocut_app.sheets.content import table_content
from twocut_app.sheets.text import equation_lines
from twocut_app.state.reading import is_quickly_read, read_upload
from twocut_app.state.work import KnownSolution
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.views.diagnose.navigation import show_basis
from twocut_app.views.invalid_cut import bug_report_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.files import Download, Menu, Upload
from twocut_app.widgets.markup import Content, heading, notice, tag


class Files:
    """The buttons that save and open a basis or a bug report."""

    def __init__(self, workspace: Workspace, drawn: Callable[[], CutRef | None]) -> None:
        self._workspace, self._drawn = workspace, drawn
        self.text, self.dialog = Text(), Dialog()

    def show(self, node: Node) -> None:
        def basis_file(label: str, ending: str, write: Callable[[Model, Basis], str]) -> Download:
            make = partial(write, node.model, node.vertex.basis)
            return Download(label, node.model.name + ending, make)

        save_basis = Menu(
            "Save",
            basis_file("HiGHS's format", ".basis", highs_basis_text),
            basis_file("MPS format (.bas)", ".bas", mps_basis_text),
            icon="download",
        )
        load_basis = Upload(
            "Load", partial(self.load_basis, node), tip="HiGHS's format or MPS .bas"
        )
        report = Download("Save a bug report", f"{node.model.name}-report.json", self.report)
        basis_part = [
            heading("Basis", level=3),
            tag("p", "Look at the very basis that your own solver had.", class_="muted small"),
            tag("div", load_basis, save_basis, class_="bar"),
        ]
        self.text.show(
            basis_part if node.vertex.optimal else None,
            heading("Bug report", level=3),
            tag(
                "p",
                "One file with this LP, its basis, the safeguards and the pair on show. "
                "It opens as a model does.",
                class_="muted small",
            ),
            report,
        )

    def load_basis(self, node: Node, name: str, data: bytes) -> None:
        safeguards = self._workspace.safeguards

        def work(progress: Progress) -> Basis | tuple[str, Content]:
            basis = parse_basis(data, node.model, name)
            try:
                return Relaxation.at_basis(node.model, basis, progress).solve().basis
            except NotOptimalError as refusal:
                whole = tableau_at(node.model, basis, node.exact, safeguards)
                return str(refusal), _tableau_content(PrintedTableau(whole, "book"))

        def arrive(found: Basis | tuple[str, Content]) -> None:
            if isinstance(found, Basis):
                show_basis(self._workspace, found, name)
                return
            why = notice(found[0], " This is its tableau all the same.", kind="warning")
            self.dialog.open(f"The tableau of {name}", why, found[1], wide=True)

        self._workspace.jobs.run(f"Reading {name}", work, arrive, key=SOLVING)

    def report(self) -> str:
        return bug_report_text(self._workspace, self._drawn())

    def open_report(self, data: bytes) -> None:
        if is_quickly_read(data):
            self._open(parse_report(data))
        else:
            read = partial(read_upload, parse_report, data)
            self._workspace.jobs.run(
                "Reading the report", read, self._open, key=self, may_grow=True
            )

    def _open(self, report: BugReport) -> None:
        workspace = self._workspace

        def require_optimal(progress: Progress) -> None:
            if report.basis is not None:
                Relaxation.at_basis(report.model, report.basis, progress)

        def arrive(_: None) -> None:
            workspace.open_model(
                report.model,
                pair=report.pair,
                cut=report.cut,
                view="explore" if report.pair or report.invalid_cut else "diagnose",
                basis=report.basis,
                label=report.label,
                known=KnownSolution.of(report.solution, report.invalid_cut),
                safeguards=report.safeguards,
            )

        workspace.jobs.run("Opening the bug report", require_optimal, arrive, key=self)


def _tableau_content(printed: PrintedTableau) -> Content:
    if printed.complete:
        return tag("div", table_content(tableau_table(printed)), style="overflow:auto")
    rows = printed.whole.vertex.basis.basic.tolist()
    more = "Long rows are cut short, and there may be more. The file has all."
    save = Download("Save as CSV", "tableau.csv", partial(tableau_csv, printed, None))
    return tag("pre", "\n".join(equation_lines(printed, rows))), tag("p", more, " ", save)

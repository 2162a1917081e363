"""The invalid cut that a node was opened with, as Explore, Model and Diagnose need it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from twocut.notation import number_text, signed_text, sum_text
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import Content, notice, tag

if TYPE_CHECKING:
    from twocut.diagnosis.cut_refs import CutRef
    from twocut.diagnosis.removed import Shadow
    from twocut.separation.pairs import Pair

_TERMS_SHOWN = 4


def invalid_cut_notice(workspace: Workspace) -> Content:
    """The cut and by how much x* violates it, or nothing if no invalid cut is on show."""
    node, cut = workspace.node, workspace.invalid_cut
    if node is None or workspace.solution is None or cut is None:
        return None
    terms = [(value, name) for name, value in cut.coefficients.items()]
    rest = f" + {len(terms) - _TERMS_SHOWN:,} more" if len(terms) > _TERMS_SHOWN else ""
    shown = sum_text((float(value), name) for value, name in terms[:_TERMS_SHOWN])
    text = f"{shown}{rest} ≥ {signed_text(number_text(float(cut.rhs)))}"
    violation = cut.violation(workspace.solution)
    name = f"{node.model.name}-report.json"
    return notice(
        tag("strong", "An invalid cut. "),
        tag("span", f"x* violates {text} by {violation:.3g}. ", data_fact="invalid-cut"),
        tag("div", Download("Save a bug report", name, lambda: bug_report_text(workspace))),
        kind="error",
    )


def removed_by_invalid_cut(workspace: Workspace, pair: Pair) -> Shadow | None:
    """What the invalid cut removes in the pair's plane, if such a cut is on show."""
    if (cut := workspace.invalid_cut) is None or workspace.node is None:
        return None
    from twocut.diagnosis.removed import removed_shadow  # Not needed for the first picture.

    return removed_shadow(pair.tableau, pair.rows, cut, workspace.solution)


def bug_report_text(workspace: Workspace, drawn: CutRef | None = None) -> str:
    """The bug report of the LP and any invalid cut on show, with the `drawn` pair or Explore's."""
    from twocut.diagnosis.bug_report import BugReport, report_text

    node = workspace.node
    assert node is not None
    return report_text(
        BugReport(
            model=node.model,
            basis=node.vertex.basis if node.vertex.optimal else None,
            safeguards=workspace.tableau.safeguards if workspace.tableau else workspace.safeguards,
            label=workspace.label,
            pair=drawn.pair if drawn else workspace.pair,
            cut=drawn.choice if drawn else workspace.cut_choice,
            solution=workspace.solution,
            invalid_cut=workspace.invalid_cut,
        )
    )

"""A report on the gap as a few sentences, the most useful first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from twocut.diagnosis.gains import gain
from twocut.diagnosis.gap.advice import Advice, bound_change, rows_text
from twocut.diagnosis.gap.report import GapReport
from twocut.diagnosis.gap.suggestions import Suggestion
from twocut.diagnosis.proofs.validity import BADLY_SCALED
from twocut.diagnosis.wording import bound_text
from twocut.lp.vertex import Vertex
from twocut.notation import counted, listed

Topic: TypeAlias = Literal["suggestion", "big-m", "bound", "holding", "cuts", "time"]

_MOST_ROWS_NAMED = 25
_MOST_SUGGESTIONS_TOLD = 3
_ORDINALS = ("first", "second", "third", "fourth")


@dataclass(frozen=True)
class GapFinding:
    """A sentence or two on the bound, and what they are about."""

    topic: Topic
    sentence: str
    suggestion: Suggestion | None = None


def gap_findings(report: GapReport, *, every: bool = False) -> list[GapFinding]:
    """The findings. They tell of the best few suggestions, and with `every` of the rest too."""
    vertex, findings = report.vertex, []
    if vertex is not None and not vertex.optimal:
        why = f"The LP is {vertex.status}, so it has no bound. Run twocut diagnose to see why."
        findings.append(GapFinding("bound", why))
    elif vertex is not None:
        parts = (_suggested, _bound, _nothing_to_mend, _holding, _cuts, _doubt)
        findings += [finding for part in parts for finding in part(report, vertex)]
    if every:
        findings += [_told(report, one) for one in report.suggestions[_MOST_SUGGESTIONS_TOLD:]]
    if report.unfinished:
        stages = listed(report.unfinished, 6)
        late = f"These steps did not finish: {stages}. A longer time limit may find more."
        findings.append(GapFinding("time", late))
    return findings


def _told(report: GapReport, suggestion: Suggestion) -> GapFinding:
    advice = Advice.of(report, suggestion)
    return GapFinding("suggestion", f"{advice.cause} {advice.safety}", suggestion)


def _suggested(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    yield from (_told(report, one) for one in report.suggestions[:_MOST_SUGGESTIONS_TOLD])
    safe = [one for one in report.suggestions if one.safe]
    if len(safe) > 1 and report.mended_bound is not None:
        change = bound_change(report, report.mended_bound)
        yield GapFinding("bound", f"With all {len(safe)} safe suggestions together, {change}.")


def _bound(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    lead, target = f"The LP bound is {bound_text(vertex.value)}", report.target
    if target is None or report.gap is None:
        text = f"{lead}. No solution is known, so the size of the gap is unknown."
    elif report.gap == 0:
        text = f"{lead}, and a solution has that value. There is no gap to close."
    else:
        which = "the best solution found" if target.source == "best-found" else "the given solution"
        text = f"{lead}, and {which} has {bound_text(target.value)}: "
        text += f"a gap of {bound_text(report.gap)}."
    yield GapFinding("bound", text)


def _nothing_to_mend(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    if report.gap == 0:
        return
    served = {one.family for one in report.suggestions}
    idle = [family for family in report.families.all if family.big_m and family not in served]
    if idle:
        names = listed([family.name for family in idle], 8)
        lead = f"The families {names} have" if len(idle) > 1 else f"The family {names} has"
        counts = report.counts()
        unused = not any(counts[family].dual_share for family in idle)
        why = " The LP would have the same bound without those rows." * unused
        tried = any(one.family in idle for one in report.futile)
        result = (
            "A stronger form was tried, and leaves the bound where it is."
            if tried
            else "No smaller M was found that moves the bound."
        )
        yield GapFinding("big-m", f"{lead} a big M.{why} {result}")
    elif not report.suggestions:
        text = "No big M and no link over a sum was found whose stronger form moves the bound."
        yield GapFinding("big-m", text)


def _holding(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    assert report.face is not None
    model, rows = report.model, report.face.holding_rows.tolist()
    if not rows:
        yield GapFinding("holding", "No row holds the bound: the variables' bounds alone give it.")
        return
    lead = f"{len(rows):,} of {counted(model.row_count, 'row')} hold{'s' * (len(rows) == 1)}"
    lead = f"All {len(rows):,} rows hold" if len(rows) == model.row_count > 1 else lead
    shared = _shared_index(report, rows)
    if len(rows) <= (_MOST_ROWS_NAMED if shared else 8):
        which = listed([model.row_names[row] for row in rows], _MOST_ROWS_NAMED)
    else:
        by_family = Counter(report.families.holding(model.column_count + row) for row in rows)
        parts = [
            f"{count:,} of {rows_text(family)}" if len(family.members) > 1 else rows_text(family)
            for family, count in by_family.most_common()
        ]
        which = listed(parts, 5)
    rest = " Dropping all the others would not change it." * (len(rows) < model.row_count)
    yield GapFinding("holding", f"{lead} the bound: {which}.{shared}{rest}")


def _shared_index(report: GapReport, rows: list[int]) -> str:
    """A sentence on an index that all these rows have, and most others lack."""
    indices = report.families.indices
    if len(rows) < 2:
        return ""
    for index in indices[rows[0]]:
        if all(index in indices[row] for row in rows):
            for place, ordinal in enumerate(_ORDINALS):
                having = {row for row, own in enumerate(indices) if own[place:][:1] == (index,)}
                if having.issuperset(rows) and 2 * len(having) <= len(indices):
                    return f" All have {index} as their {ordinal} index."
    return ""


def _cuts(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    effect = report.cuts
    if effect is None or report.gap == 0:
        return
    if not (count := effect.gmi_cuts + effect.two_row_cuts):
        text = "A round of cutting gives no cut here."
        if not effect.fractional_rows and vertex.fractional_columns().size:
            text += " Each integer variable is too near an integer to cut on."
            text += " A big M brings that about." * any(one.big_m for one in report.families.all)
        yield GapFinding("cuts", text)
        return
    lead = f"One round of {counted(count, 'cut')} removes"
    if effect.status != "optimal":
        text = f"{lead} every point of the LP, so {report.model.noun} has no solution."
    elif gain(report.model, vertex.value, effect.bound):
        what = "the LP's only optimum" if report.other_optima is False else "every LP optimum"
        text = f"{lead} {what}: {bound_change(report, effect.bound)}."
    elif report.other_optima is False:
        text = f"{lead} the LP's only optimum, and the bound moves too little to measure."
    else:
        assert report.face is not None
        text = (
            f"{lead} this vertex, but not every optimum, so the bound stays at "
            f"{bound_text(vertex.value)}. The LP steps to another optimum, along "
            f"{counted(len(report.face.costless), 'direction')} that cost nothing. "
            "However deep a cut is, it gains nothing until all those optima are gone."
        )
    yield GapFinding("cuts", text)


def _doubt(report: GapReport, vertex: Vertex) -> Iterator[GapFinding]:
    if (spread := report.model.spread) >= BADLY_SCALED:
        yield GapFinding(
            "bound",
            f"The model's coefficients span a factor of {spread:.0e}, at which HiGHS can be wrong "
            "about these bounds. Lower the largest ones, and look again.",
        )

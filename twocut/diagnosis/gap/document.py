"""A report on the gap as plain values, for `twocut gap` and `twocut.explain_gap`."""

import math
from dataclasses import asdict, fields
from typing import Any

from twocut.diagnosis.gap.advice import Advice
from twocut.diagnosis.gap.report import FamilyCounts, GapReport
from twocut.diagnosis.gap.sentences import gap_findings
from twocut.diagnosis.gap.suggestions import Suggestion


def gap_document(report: GapReport) -> dict[str, Any]:
    """What `twocut gap --json` prints. A value that was not reached is None."""
    model, vertex, face, counts = report.model, report.vertex, report.face, report.counts()
    unknown = dict.fromkeys(field.name for field in fields(FamilyCounts))
    return {
        "status": vertex.status if vertex else "unsolved",
        "lp_value": _finite(vertex.value if vertex else None),
        "solution_value": report.target and report.target.value,
        "findings": [finding.sentence for finding in gap_findings(report)],
        "families": [
            {
                "name": family.name,
                "kind": family.kind,
                "count": len(family.members),
                "big_m": family.big_m,
                "grouped_by": "name" if family.named else "structure",
                **(asdict(counts[family]) if counts else unknown),
            }
            for family in report.families.all
        ],
        "suggestions": [_suggestion(report, one) for one in report.suggestions],
        "mended_bound": _finite(report.mended_bound),
        "bound_after_cuts": _finite(report.cuts.bound if report.cuts else None),
        "holding_rows": [model.row_names[row] for row in face.holding_rows] if face else [],
        "other_optima": report.other_optima,
        "unfinished": report.unfinished,
    }


def _suggestion(report: GapReport, suggestion: Suggestion) -> dict[str, Any]:
    return {
        "kind": suggestion.kind,
        "family": suggestion.family.name,
        "bound": _finite(suggestion.bound),
        "safe": suggestion.safe,
        "keeps": suggestion.keeps,
        "rows": len(suggestion.rows),
        **asdict(Advice.of(report, suggestion)),
    }


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None

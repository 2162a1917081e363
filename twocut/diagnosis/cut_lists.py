"""Someone else's cuts, each with its validity, its depth and its gain in the bound."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from twocut.diagnosis.gains import gain_together, gains_of
from twocut.diagnosis.proofs.validity import (
    Check,
    Validity,
    check_inequality,
    depth_at,
    require_time_limit,
)
from twocut.diagnosis.wording import gain_clause
from twocut.formats.inequality import Listed
from twocut.lp.vertex import Vertex
from twocut.notation import counted, listed
from twocut.progress import Progress

_LEAST_SECONDS = 0.05


@dataclass(frozen=True)
class CheckedCut:
    """One inequality of a list. Without an LP optimum its depth is None and its gain NaN."""

    listed: Listed
    check: Check
    depth: float | None
    gain: float

    @property
    def name(self) -> str:
        return self.listed.label or f"line {self.listed.line}"

    @property
    def figures(self) -> tuple[str, str, str]:
        """Its verdict, depth and gain, for a table."""
        depth = "" if self.depth is None else f"{self.depth + 0:.4g}"
        gain = "" if math.isnan(self.gain) else f"{self.gain:.4g}".replace("inf", "no point left")
        return self.check.verdict, depth, gain


@dataclass(frozen=True)
class CheckedCuts:
    """A list of inequalities in its own order, and the gain of all the valid ones together."""

    cuts: list[CheckedCut]
    gain: float

    @classmethod
    def of(
        cls, vertex: Vertex, given: Sequence[Listed], time_limit: float, progress: Progress
    ) -> CheckedCuts:
        """The searches share `time_limit`. Each may take twice its share of what is left."""
        require_time_limit(time_limit)
        cuts, checks, end = [one.cut for one in given], [], time.monotonic() + time_limit
        for done, cut in enumerate(cuts):
            share = (end - time.monotonic()) * min(1, 2 / (len(cuts) - done))
            seconds = max(share, min(time_limit, _LEAST_SECONDS))
            checks.append(check_inequality(vertex.model, cut, seconds, progress))
        gains = gains_of(vertex, cuts, progress) if vertex.optimal else [math.nan] * len(cuts)
        checked = [
            CheckedCut(one, check, depth_at(vertex, one.cut), gained)
            for one, check, gained in zip(given, checks, gains, strict=True)
        ]
        valid = [one.listed.cut for one in checked if one.check.verdict == "valid"]
        return cls(checked, gain_together(vertex, valid, progress) if vertex.optimal else math.nan)

    @property
    def verdict(self) -> Validity:
        """The worst of the verdicts."""
        verdicts = {one.check.verdict for one in self.cuts}
        return (
            "invalid" if "invalid" in verdicts else "unknown" if "unknown" in verdicts else "valid"
        )

    @property
    def sentence(self) -> str:
        counts = Counter(one.check.verdict for one in self.cuts)
        parts = [f"{counts[key]:,} {key}" for key in ("valid", "invalid", "unknown") if counts[key]]
        text = f"{counted(len(self.cuts), 'cut')}: {listed(parts, 3)}."
        if math.isnan(self.gain) or not counts["valid"]:
            return text
        return f"{text} With all the valid ones, {gain_clause(self.gain)}."

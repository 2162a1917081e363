"""A study's task in place of a dive: a whole solve by SCIP, with a generator's cuts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from twocut.errors import SolverError
from twocut.experiments.dive.diver import generator_for
from twocut.experiments.dive.outcome import DiveOutcome, SolveFigures
from twocut.experiments.dive.records import DiveStatus, Failure
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import Target
from twocut.experiments.study.plan import NO_CUTS, Instance, Solver
from twocut.experiments.study.tasks import TASK_PROGRESS
from twocut.formats.writers import mps_text
from twocut.lp.model import Model
from twocut.provenance import made_by

# As shares of the objective value. The first leaves room for a value that a catalogue has rounded.
_CUTOFF_MARGIN, _SAME_VALUE = 1e-4, 1e-5
_STATUSES: dict[str, DiveStatus] = {
    **dict.fromkeys(("optimal", "infeasible"), "integral"),
    "timelimit": "time-limit",
}


def solve_once(
    model: Model, target: Target | None, settings: DiveSettings, solver: Solver
) -> tuple[DiveOutcome, None]:
    """The outcome of one solve. A `target` is a cutoff, which takes luck out of the tree's size."""
    from twocut.scip.separator import GeneratorSeparator, SeparatorCounts

    scip, counts = _scip_with(model, settings, solver), SeparatorCounts()
    if target is not None:
        margin = _CUTOFF_MARGIN * max(1, abs(target.value))
        scip.setObjlimit(target.value + (margin if model.sense == "min" else -margin))
    if settings.generator != NO_CUTS:
        how = settings.rounds, settings.max_depth, settings.safeguards, TASK_PROGRESS.get()
        separator = GeneratorSeparator(generator_for(settings), *how)
        separator.add_to(scip)
        counts = separator.counts
    scip.optimizeNogil()  # So that the worker can notice its parent's end.
    if (status := scip.getStatus()) not in _STATUSES:
        raise SolverError(f"SCIP ended with the status {status!r}.")
    figures = SolveFigures(
        nodes=scip.getNTotalNodes(),
        value=scip.getObjVal() if status != "infeasible" and scip.getNLimSolsFound() else None,
        cuts=counts.cuts,
        skipped_rounds=counts.skipped,
        separator_seconds=counts.seconds,
    )
    failures = (Failure("generator", 0, str(counts.fault)),) if counts.fault else ()
    outcome = DiveOutcome(
        model.name,
        settings.generator,
        settings.seed,
        "failed" if failures else _STATUSES[status],
        failures=failures,
        seconds=scip.getSolvingTime(),
        solve=figures,
        made_by=made_by(scip=True),
    )
    return outcome, None


def _scip_with(model: Model, settings: DiveSettings, solver: Solver) -> Any:
    import pyscipopt

    scip = pyscipopt.Model()
    scip.hideOutput()
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "model.mps").write_text(mps_text(model), encoding="utf-8")
        scip.readProblem(str(file))
    if solver == "scip":
        for switch in (scip.setPresolve, scip.setHeuristics, scip.setSeparating):
            switch(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setParam("presolving/maxrestarts", 0)  # Each would bring further rounds at the root.
    seed = settings.seed % 2**31
    scip.setParams(
        {
            "timing/clocktype": 1,  # Processor time, which other work on the machine affects least.
            "limits/time": min(settings.time_limit, 1e20),
            "misc/catchctrlc": False,  # Ctrl-C is the parent's to handle.
            "randomization/randomseedshift": seed,
            # Another order of rows and columns gives a degenerate root another basis.
            "randomization/permutationseed": seed,
            "randomization/permutevars": True,
        }
    )
    return scip


def with_wrong_optima_failed(
    outcomes: Sequence[DiveOutcome], instances: Mapping[str, Instance]
) -> Iterator[DiveOutcome]:
    """The outcomes, where a solve has failed if another, or x*, beats what it calls optimal."""
    found = defaultdict(list)
    for outcome in outcomes:
        if outcome.solve is not None and outcome.solve.value is not None:
            found[outcome.instance].append(outcome.solve.value)
    for outcome in outcomes:
        if outcome.solve is None or outcome.status != "integral":
            yield outcome
            continue
        instance, value = instances[outcome.instance], outcome.solve.value
        known, target = [*found[outcome.instance]], instance.target
        if target is not None and (target.point is not None or value is None):
            known.append(target.value)
        sign = 1 if instance.model.sense == "min" else -1
        best = min(known, key=lambda one: sign * one, default=None)
        if best is None or (
            value is not None and sign * (value - best) <= _SAME_VALUE * max(1, abs(best))
        ):
            yield outcome
            continue
        said = "found no solution" if value is None else f"calls {value:.10g} optimal"
        message = (
            f"SCIP {said}, but {best:.10g} is known. "
            "To look for a cut that removes it, dive with this generator or use twocut.capture."
        )
        yield replace(outcome, status="failed", failures=(Failure("wrong-optimum", 0, message),))

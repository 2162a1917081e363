"""A diagnosis as plain values, for `twocut diagnose` and `twocut.diagnose`."""

from collections import Counter
from typing import Any

from twocut.diagnosis.degeneracy.other_bases import sample_bases, spread_of
from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.gains import CutGain
from twocut.diagnosis.no_tableau.cause import NoTableauCause, solve_or_refute
from twocut.diagnosis.no_tableau.conflict import Conflict
from twocut.diagnosis.no_tableau.ray import UnboundedRay
from twocut.formats.stored.json_values import finite_or_null
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.no_pair import no_pair_reason

_CLOSE_CALLS_LISTED = 100


def diagnosis_document(
    relaxation: Relaxation, safeguards: Safeguards, bases: int | None = None, seed: int = 0
) -> dict[str, Any]:
    """What `twocut diagnose --json` prints, with up to so many other `bases` sampled."""
    if not (vertex := solve_or_refute(relaxation)).optimal:
        return cause_document(vertex, NoTableauCause.of(vertex, relaxation.progress))
    tableau = relaxation.tableau(safeguards)
    document = _document(Diagnosis.of(tableau, relaxation.progress))
    if bases is not None:
        document["bases"] = _spreads(tableau, bases, seed, relaxation.progress)
    return document


def _document(diagnosis: Diagnosis) -> dict[str, Any]:
    tableau, degeneracy, funnel = diagnosis.tableau, diagnosis.degeneracy, diagnosis.funnel
    return {
        "status": tableau.vertex.status,
        "degenerate_basics": len(degeneracy.degenerate_basics),
        "zero_reduced_costs": len(degeneracy.zero_reduced_costs),
        "integer_rows": len(tableau.integer_rows),
        "fractional_rows": len(tableau.fractional_rows),
        "condition": degeneracy.condition,
        "pairs": funnel.pairs.counts(),
        "sides": funnel.sides.counts(),
        "two_row_cuts": funnel.cuts.counts(),
        "gmi_cuts": Counter(cut.rejection or "kept" for cut in funnel.gmi),
        "close_calls": [
            {key: getattr(call, key) for key in ("subject", "setting", "value", "threshold")}
            for call in diagnosis.close_calls[:_CLOSE_CALLS_LISTED]
        ],
        "gains": [_gain_document(tableau.model, one) for one in diagnosis.gains],
        "findings": [finding.sentence for finding in diagnosis.findings()],
        "conflict": None,
        "ray": None,
    }


def _gain_document(model: Model, one: CutGain) -> dict[str, Any]:
    return {
        "rows": [model.column_names[row] for row in one.ref.pair],
        "kind": one.ref.choice.kind,
        "side": one.ref.choice.side,
        "gain": finite_or_null(one.gain),
        "gmi_gain": finite_or_null(one.gmi_gain),
    }


def cause_document(vertex: Vertex, cause: NoTableauCause) -> dict[str, Any]:
    """The same keys for an LP with no optimum, with its conflict or its ray."""
    no_pair = no_pair_reason(vertex, PAPER)
    counts = ("degenerate_basics", "zero_reduced_costs", "integer_rows", "fractional_rows")
    return {
        "status": vertex.status,
        **dict.fromkeys(counts, 0),
        "condition": None,
        **{tally: {} for tally in ("pairs", "sides", "two_row_cuts", "gmi_cuts")},
        "close_calls": [],
        "gains": [],
        "findings": [*([no_pair.explanation] if no_pair else []), *cause.sentences()],
        "conflict": cause.conflict and _conflict_document(cause.model, cause.conflict),
        "ray": cause.ray and _ray_document(cause.model, cause.ray),
    }


def _conflict_document(model: Model, conflict: Conflict) -> dict[str, Any]:
    rows: list[dict[str, Any]] = []
    bounds: list[dict[str, Any]] = []
    for variable, side, value, weight in conflict.members:
        name = model.variable_name(variable)
        entry = {"name": name, "side": side, "value": float(value), "weight": float(weight)}
        (bounds if variable < model.column_count else rows).append(entry)
    return {"rows": rows, "bounds": bounds, "gap": float(conflict.gap), "proved": conflict.proved}


def _ray_document(model: Model, ray: UnboundedRay) -> dict[str, Any]:
    return {
        "direction": {model.column_names[j]: float(step) for j, step in ray.steps.items()},
        "objective_change": float(ray.objective_change),
        "proved": ray.proved,
    }


def _spreads(tableau: Tableau, count: int, seed: int, progress: Progress) -> dict[str, Any]:
    names = list(GENERATORS)
    samples = list(sample_bases(tableau.vertex, names, count, seed, tableau.safeguards, progress))
    spreads = {name: spread_of(samples, name) for name in names}
    bounds = {name: spread._asdict() for name, spread in spreads.items() if spread}
    return {"count": len(samples), "bounds": bounds}

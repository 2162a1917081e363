"""What the command line, the report and the page all say of dives, studies and their settings."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

from twocut.experiments.dive.records import Dive, DiveNode
from twocut.experiments.study.plan import NO_CUTS
from twocut.notation import counted
from twocut.safeguards import CGLGMI, PAPER, Safeguards
from twocut.separation.generators.registry import GENERATORS

if TYPE_CHECKING:
    from twocut.experiments.study.runner import Study

PRESET_LABELS = {PAPER: "Default", CGLGMI: "CglGMI's"}
_SHORT_OF_TARGET = 99.99
_SEEDS_LISTED = 10


def preset_label(safeguards: Safeguards) -> str:
    return PRESET_LABELS.get(safeguards, "Your own")


def safeguards_text(safeguards: Safeguards) -> str:
    """The nearest preset, and each setting that differs from it."""
    changes = {
        label: sorted(asdict(safeguards).items() - asdict(preset).items())
        for preset, label in PRESET_LABELS.items()
    }
    label = min(changes, key=lambda label: len(changes[label]))
    return ", ".join([label, *(f"{name} = {value:g}" for name, value in changes[label])])


def generator_text(name: str) -> str:
    if name == NO_CUTS:
        return "The solver alone, with no cut of twocut's."
    if name not in GENERATORS:
        return "Your own generator. It adds only the cuts that it yields."
    return f"Adds {GENERATORS[name].description}."


def fixing_text(node: DiveNode) -> str:
    if node.fixing is None:
        return "root"
    return f"{node.fixing.column} = {node.fixing.lower:z.0f}"


def kinds_text(counts: Counter[str]) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in counts.items()) or "none"


def ending(dive: Dive) -> str:
    """A sentence on how the dive ended, or how far it has come."""
    depth = len(dive.nodes) - 1
    if dive.status == "failed":
        kinds = {failure.kind for failure in dive.failures}
        cause = "a fault in the generator" if "generator" in kinds else "solver trouble"
        cause = "an invalid cut" if "invalid-cut" in kinds else f"{cause}, not an invalid cut"
        return f"Failed at depth {depth}: {cause}."
    return {
        "integral": f"Integral after {counted(depth, 'branching')}.",
        "depth-limit": f"Stopped at the depth limit, {depth}.",
        "time-limit": f"Out of time at depth {depth + 1}.",
        "unfinished": f"At depth {depth} so far.",
    }[dive.status]


def remarks(dive: Dive) -> list[str]:
    """Sentences on whatever would make the dive's figures misleading."""
    if not dive.gap_closed:
        return []
    if not dive.has_gap:
        return ["The LP bound equals the value of x*. With no gap to close, 100% is shown."]
    if dive.status == "integral" and dive.gap_closed[-1] < _SHORT_OF_TARGET:
        return ["The dive ended at a solution better than x*, so x* is not optimal."]
    return []


def study_tally(study: Study) -> str:
    """One sentence that counts the dives, failures and time-outs."""
    resumed = f" ({study.resumed:,} from an earlier run)" if study.resumed else ""
    others = len(study.failures) - study.invalid_cuts - study.wrong_optima
    faults = counted(study.invalid_cuts, "invalid cut")
    if study.plan.solver:
        faults = f"{study.wrong_optima:,} with a wrong optimum"
    return (
        f"{counted(len(study.outcomes), study.plan.unit)}{resumed}: "
        f"{faults}, {counted(others, 'other failure')}, "
        f"{counted(study.time_outs, 'time-out')}."
    )


def failed_seeds_text(seeds: dict[int, list[str]]) -> str:
    """A sentence on the seeds that are left out. Each is given with the generators that failed."""
    names = dict.fromkeys(name for failed in seeds.values() for name in failed)
    listed = ", ".join(map(str, list(seeds)[:_SEEDS_LISTED])) + ", …" * (len(seeds) > _SEEDS_LISTED)
    which = f"seed {listed}, so it is" if len(seeds) == 1 else f"seeds {listed}, so they are"
    return f"{' and '.join(names)} failed on {which} left out for every generator."


def study_remarks(study: Study) -> list[str]:
    """Sentences on what the averages leave out, and on each x* that is not proved optimal."""
    comparison = study.comparison
    lines = [
        f"Left out of the averages: {name} ({why.rstrip('.')})."
        for name, why in comparison.left_out.items()
    ]
    unit = study.plan.unit
    lines += [
        f"{name}: {failed_seeds_text(seeds)}" for name, seeds in comparison.failed_seeds.items()
    ]
    lines += [f"Every {unit} of {name} failed." for name in study.always_failed]
    if study.plan.solver:
        skipped = Counter[str]()
        for one in study.outcomes:
            skipped[one.generator] += one.solve.skipped_rounds if one.solve else 0
        return lines + [
            f"{name} skipped {counted(count, 'round')}, for an error or an unusable basis."
            for name, count in (+skipped).items()
        ]
    unproved: dict[str, list[str]] = {}
    for name, prepared in study.preparations.items():
        if prepared.target is not None and prepared.target.source != "optimal":
            unproved.setdefault(prepared.target.label, []).append(name)
    return lines + [f"x* is {label}: {', '.join(names)}." for label, names in unproved.items()]

"""Running a plan to its end, keeping each dive as it finishes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.dive.records import Failure
from twocut.experiments.dive.settings import cited
from twocut.experiments.study.comparison import Comparison
from twocut.experiments.study.folder import StudyFolder
from twocut.experiments.study.plan import DiveKey, Plan
from twocut.experiments.study.solves import solve_once, with_wrong_optima_failed
from twocut.experiments.study.tasks import Preparation, dive_once, prepare
from twocut.experiments.study.workers import Lost, Workers
from twocut.progress import Progress
from twocut.provenance import merged


@dataclass(frozen=True, eq=False)
class Study:
    """A finished study: its plan, and the outcome of every dive."""

    plan: Plan
    preparations: dict[str, Preparation]  # By instance.
    outcomes: tuple[DiveOutcome, ...]  # By instance, generator and seed.
    resumed: int  # How many of them were already in the folder.
    generators: tuple[str, ...]  # As they are cited.

    @cached_property
    def comparison(self) -> Comparison:
        found = Comparison.of(self.outcomes, self.plan.generators, self.plan.settings.max_depth)
        aimless = {name: one.reason for name, one in self.preparations.items() if one.reason}
        return replace(found, left_out=aimless | found.left_out)

    @property
    def failures(self) -> list[tuple[DiveOutcome, Failure]]:
        return [(dive, failure) for dive in self.outcomes for failure in dive.failures]

    @property
    def invalid_cuts(self) -> int:
        return sum(failure.kind == "invalid-cut" for _, failure in self.failures)

    @property
    def time_outs(self) -> int:
        return sum(dive.status == "time-limit" for dive in self.outcomes)

    @property
    def wrong_optima(self) -> int:
        return sum(failure.kind == "wrong-optimum" for _, failure in self.failures)

    @property
    def always_failed(self) -> dict[str, Failure]:
        """The generators of which every dive failed, each with its first failure."""
        sound = {dive.generator for dive in self.outcomes if dive.status != "failed"}
        failures = reversed(self.failures)
        return {dive.generator: one for dive, one in failures if dive.generator not in sound}

    @property
    def made_by(self) -> dict[str, str]:
        """What made the dives. A key has several values if the study was resumed under others."""
        unknown = {"twocut": "1.1 or earlier"}
        records = [one.made_by or unknown for one in self.outcomes] or [self.plan.made_by]
        return merged(records) | {"generator": ", ".join(self.generators)}


def run_study(
    plan: Plan, folder: StudyFolder, workers: Workers, progress: Progress | None = None
) -> Study:
    """The finished study, after the workers have run whatever the folder does not hold yet."""
    progress = progress or Progress()
    # Before any dive, since a generator may change the values that its hash covers.
    names = tuple(cited(plan.settings_for(DiveKey(0, name, 0))) for name in plan.generators)
    if plan.solver:
        prepared = {k: Preparation(one.target) for k, one in enumerate(plan.instances)}
    else:
        prepared = _prepare_all(plan, folder, workers, progress)
    outcomes: dict[DiveKey, DiveOutcome] = {}
    tasks: dict[DiveKey, Callable[[], tuple[DiveOutcome, str | None]]] = {}
    for key in plan.dive_keys():
        model, target = plan.instances[key.instance].model, prepared[key.instance].target
        if (kept := folder.outcome(key)) is not None:
            outcomes[key] = kept
        elif plan.solver:
            tasks[key] = partial(solve_once, model, target, plan.settings_for(key), plan.solver)
        elif target is not None:
            tasks[key] = partial(dive_once, model, target, plan.settings_for(key))
    resumed, total = len(outcomes), len(outcomes) + len(tasks)
    progress.report(f"{resumed} of {total} {plan.unit}s", resumed / max(1, total))
    for key, result in workers.run(tasks):
        outcomes[key], saved = _lost_dive(plan, key, result) if isinstance(result, Lost) else result
        folder.keep_outcome(key, outcomes[key], saved)
        progress.report(f"{len(outcomes)} of {total} {plan.unit}s", len(outcomes) / total)
    order = sorted(outcomes, key=lambda k: (k.instance, plan.generators.index(k.generator), k.seed))
    by_name = {instance.name: prepared[k] for k, instance in enumerate(plan.instances)}
    instances = {instance.name: instance for instance in plan.instances}
    judged = with_wrong_optima_failed([outcomes[key] for key in order], instances)
    return Study(plan, by_name, tuple(judged), resumed, names)


def _prepare_all(
    plan: Plan, folder: StudyFolder, workers: Workers, progress: Progress
) -> dict[int, Preparation]:
    """Each instance's preparation, by its position in the plan.

    The folder keeps them, since under a time limit HiGHS might find another target next time.
    """
    count = len(plan.instances)
    prepared = {k: kept for k in range(count) if (kept := folder.preparation(k)) is not None}
    tasks = {
        k: partial(prepare, instance, plan.settings, plan.solve_time_limit)
        for k, instance in enumerate(plan.instances)
        if k not in prepared
    }
    progress.report(f"{len(prepared)} of {count} instances prepared", len(prepared) / count)
    for k, result in workers.run(tasks):
        if isinstance(result, Lost):
            given = plan.instances[k].target
            result = Preparation(given, None if given else result.message)
        prepared[k] = result
        folder.keep_preparation(k, result)
        progress.report(f"{len(prepared)} of {count} instances prepared", len(prepared) / count)
    return prepared


def _lost_dive(plan: Plan, key: DiveKey, lost: Lost) -> tuple[DiveOutcome, None]:
    name, failures = plan.instances[key.instance].name, (Failure(lost.kind, 0, lost.message),)
    place = name, key.generator, key.seed
    return DiveOutcome(*place, "failed", failures=failures, made_by=plan.made_by), None

"""What a study is to run: instances × generators × seeds."""

from __future__ import annotations

import hashlib
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from twocut.errors import InputError
from twocut.experiments.dive.diver import generator_for
from twocut.experiments.dive.settings import DiveSettings, check_count
from twocut.experiments.dive.target import SOLVE_TIME_LIMIT, Target
from twocut.limits import MAX_STUDY_DIVES
from twocut.lp.model import Model
from twocut.provenance import made_by
from twocut.scip.setup import require_pyscipopt
from twocut.separation.generators.registry import PAPER_GENERATORS, Generator, name_of

PAPER_DIVES = 20
# SCIP without its own cuts, heuristics and presolve; and SCIP as it comes.
Solver: TypeAlias = Literal["scip", "scip-defaults"]
NO_CUTS = "none"  # In place of a generator: the solver alone.


@dataclass(frozen=True, eq=False)
class Instance:
    """A model of a study, with the solution that its dives head for."""

    model: Model
    target: Target | None = None  # HiGHS looks for one if none is given.

    @property
    def name(self) -> str:
        return self.model.name

    def fingerprint(self) -> str:
        """A hash that changes with the model's numbers, and with the target that was given."""
        model, digest = self.model, hashlib.sha256(self.model.sense.encode())
        matrix = model.starts, model.columns, model.values
        bounds = model.variable_lower, model.variable_upper
        for numbers in (model.cost, [model.offset], *matrix, *bounds, model.integer):
            digest.update(np.asarray(numbers, dtype="<f8").tobytes())
        if (target := self.target) is not None:
            # The continuous part is left out: it is polished, so it depends on the machine.
            given = [target.value] if target.point is None else target.point[model.integer]
            digest.update(target.source.encode() + np.asarray(given, dtype="<f8").tobytes())
        return digest.hexdigest()


class DiveKey(NamedTuple):
    """Names one dive of a plan."""

    instance: int  # Its position in the plan.
    generator: str
    seed: int


@dataclass(frozen=True, eq=False)
class Plan:
    """The dives of a study: every generator on every instance, with the same seeds."""

    instances: tuple[Instance, ...]
    generators: tuple[str, ...] = PAPER_GENERATORS
    dives: int = PAPER_DIVES  # Their seeds count up from `settings.seed`.
    settings: DiveSettings = field(default_factory=DiveSettings)  # Its generator is not used.
    solve_time_limit: float = SOLVE_TIME_LIMIT
    custom: Mapping[str, Generator] = field(default_factory=dict)  # Of `generators`, by name.
    solver: Solver | None = None  # With one, each dive is a whole solve.

    def __post_init__(self) -> None:
        check_count("The number of dives", self.dives, 1)
        if not 0 < self.solve_time_limit < math.inf:
            raise InputError("The time limit for finding x* must be finite and above 0.")
        _check_names("instance", [instance.name for instance in self.instances])
        _check_names("generator", list(self.generators))
        if len(self.instances) * len(self.generators) * self.dives > MAX_STUDY_DIVES:
            raise InputError(f"A study may have at most {MAX_STUDY_DIVES:,} dives.")
        for generator in self.generators:
            settings = self.settings_for(DiveKey(0, generator, self.seeds[-1]))
            if not (self.solver and generator == NO_CUTS):
                generator_for(settings)
        if self.solver:
            require_pyscipopt()
            return
        for instance in self.instances:
            target = instance.target
            if target is not None and target.point is None and self.settings.max_depth != 0:
                raise InputError(
                    f"{instance.name} has a value but no solution to branch towards, so the "
                    "depth limit must be 0."
                )

    @property
    def seeds(self) -> range:
        return range(self.settings.seed, self.settings.seed + self.dives)

    @property
    def unit(self) -> str:
        """What one generator's run on one instance and seed is called."""
        return "solve" if self.solver else "dive"

    @property
    def made_by(self) -> dict[str, str]:
        """What would make its dives on this computer."""
        return made_by(scip=self.solver is not None)

    def dive_keys(self) -> list[DiveKey]:
        """All the dives, seed by seed, so that a study stopped halfway covers every instance."""
        return [
            DiveKey(instance, generator, seed)
            for seed in self.seeds
            for instance in range(len(self.instances))
            for generator in self.generators
        ]

    def settings_for(self, key: DiveKey) -> DiveSettings:
        generator = self.custom.get(key.generator, key.generator)
        return replace(self.settings, seed=key.seed).with_generator(generator)


def names_and_custom(
    generators: Iterable[str | Generator],
) -> tuple[tuple[str, ...], dict[str, Generator]]:
    """A plan's `generators` and `custom`, from built-in names and custom generators."""
    named = [(name_of(one), one) for one in generators]
    custom = {name: one for name, one in named if isinstance(one, Generator)}
    return tuple(name for name, _ in named), custom


def _check_names(what: str, names: list[str]) -> None:
    if not names:
        raise InputError(f"A study needs at least one {what}.")
    [(name, count)] = Counter(names).most_common(1)
    if count > 1:
        raise InputError(f"The {what} name {name!r} is given {count} times.")

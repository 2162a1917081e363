"""Many dives, compared by generator.

### Study

- `dives`, `gap_closed`, `quade`: and every other JSON key of `twocut study`. Depths are integers.
"""

from __future__ import annotations

import pickle
import warnings
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, closing
from numbers import Real
from os import PathLike
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

from twocut.api.arguments import Point, generator_of, path_of, plain_integer, require, target_of
from twocut.api.front_end import figures
from twocut.custom.generator import Function
from twocut.errors import InputError
from twocut.experiments.dive.settings import TIME_LIMIT, DiveSettings
from twocut.experiments.dive.target import SOLVE_TIME_LIMIT
from twocut.experiments.study.dask_workers import DaskWorkers
from twocut.experiments.study.documents import study_document
from twocut.experiments.study.folder import StudyFolder
from twocut.experiments.study.plan import PAPER_DIVES, Instance, Plan, names_and_custom
from twocut.experiments.study.runner import Study, run_study
from twocut.experiments.study.workers import LocalWorkers
from twocut.lp.model import Model
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import PAPER_GENERATORS


class StudyResult(SimpleNamespace):
    """A finished study. It has an attribute for each key that `twocut study --json` prints."""

    record: Study

    def __repr__(self) -> str:
        return str(figures().study_text(self.record))

    def _repr_html_(self) -> str:
        return str(figures().study_html(self.record))


def study(
    models: Iterable[Model],
    generators: Iterable[str | Function] = PAPER_GENERATORS,
    *,
    out: str | PathLike[str] | None = None,
    dives: int = PAPER_DIVES,
    solutions: Mapping[str, Point] | str | PathLike[str] | None = None,
    seed: int = 0,
    rounds: int = 1,
    max_depth: int | None = None,
    time_limit: float = TIME_LIMIT,
    solve_time_limit: float = SOLVE_TIME_LIMIT,
    base: str = "gmi",
    safeguards: Safeguards = PAPER,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> StudyResult:
    """Dive with every generator on every model, and compare the generators by the Quade test.

    Parameters
    ----------
    models
        Models with different names.
    generators
        Built-in generators' names, and functions of your own with different names.
    out
        A folder that keeps each dive as it ends, and then `dives.csv`, `report.html`, and in
        `paper` its tables and plots. The same call resumes the study, as does one with more dives,
        generators or models. Without it, nothing is kept.
    dives
        How many for each model and generator.
    solutions
        A folder that holds `NAME.sol`, or a dict from a model's name to its x* as `dive` takes it.
        HiGHS looks for any that is missing.
    seed
        That of the first dive. The others count up.
    rounds, max_depth, time_limit, solve_time_limit, base, safeguards
        As in `dive`.
    jobs, scheduler
        How many local processes to use, by default one a core; or a Dask scheduler's address.

    Returns
    -------
    Study
        With the keys of `twocut study --json` as attributes, such as `gap_closed` and `quade`.

    Examples
    --------
    >>> import twocut
    >>> models = [twocut.load_example("lot-sizing")]
    >>> result = twocut.study(models, ["gmi", "deepest"], dives=2, max_depth=4, jobs=1)
    >>> result.dives, result.invalid_cuts, list(result.gap_closed)
    (4, 0, ['gmi', 'deepest'])
    """
    require(Safeguards, safeguards=safeguards)
    require(Real, solve_time_limit=solve_time_limit)
    settings = DiveSettings(
        base=base,
        seed=plain_integer(seed),
        rounds=plain_integer(rounds),
        max_depth=plain_integer(max_depth),
        time_limit=time_limit,
        safeguards=safeguards,
    )
    names, custom = names_and_custom(map(generator_of, _listed(generators)))
    instances = _instances(_listed(models), solutions)
    plan = Plan(instances, names, plain_integer(dives), settings, solve_time_limit, custom)
    if jobs is not None and scheduler is not None:
        raise InputError("Give jobs or a scheduler, not both: a cluster has its own workers.")
    pickle.dumps(custom)  # A function that cannot be sent is refused before anything is written.
    workers = LocalWorkers(plain_integer(jobs)) if scheduler is None else DaskWorkers(scheduler)
    with closing(workers), ExitStack() as stack:
        folder = path_of(stack.enter_context(TemporaryDirectory()) if out is None else out)
        kept = StudyFolder(folder, plan)
        for sentence in kept.warnings():
            warnings.warn(sentence, stacklevel=2)
        done = run_study(plan, kept, workers)
    if out is not None:
        figures().write_study_files(done, folder)
    return StudyResult(record=done, **study_document(done))


def _listed(given: Any) -> list[Any]:
    """The items, where one alone may stand for a list of it."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _instances(
    models: list[Model], solutions: Mapping[str, Point] | str | PathLike[str] | None
) -> tuple[Instance, ...]:
    for model in models:
        require(Model, **{"each of models": model})
    if solutions is not None and not isinstance(solutions, Mapping):
        if not (folder := path_of(solutions)).is_dir():
            raise InputError(f"solutions must be a dict or a folder, and {folder} is not one.")
        files = {model.name: folder / f"{model.name}.sol" for model in models}
        solutions = {name: file for name, file in files.items() if file.exists()}
    given = solutions or {}
    if unknown := set(given) - {model.name for model in models}:
        raise InputError(f"solutions has {unknown.pop()!r}, which is the name of no model.")
    return tuple(
        Instance(model, target_of(model, given[model.name]) if model.name in given else None)
        for model in models
    )

"""A study's folder: its plan, and a file for each piece of finished work."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, TypeVar

from msgspec import Meta, field
from msgspec.structs import asdict

from twocut.custom.digest import generator_digest
from twocut.errors import InputError
from twocut.experiments.dive.outcome import DiveOutcome, NodeFigures, SolveFigures
from twocut.experiments.dive.records import DiveStatus
from twocut.experiments.dive.settings import DiveSettings, settings_document, settings_from_document
from twocut.experiments.dive.stored_records import (
    StoredTarget,
    failure_document,
    failure_from_document,
    target_document,
)
from twocut.experiments.study.plan import DiveKey, Plan
from twocut.experiments.study.tasks import Preparation
from twocut.formats.files import read_bytes, write_atomically
from twocut.formats.stored.documents import load_document
from twocut.formats.stored.json_values import json_object
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.provenance import made_by_text
from twocut.separation.generators.registry import GENERATORS

T = TypeVar("T")

KEY, VERSION = "twocut_study", 3
REPORT_NAME, PAPER_NAME = "report.html", "paper"
_PLAN_NAME = "study.json"
_INSTANCES, _DIVES, _FAILURES = "instances", "dives", "failures"
_HASHED = {
    "fingerprints": "the model or the solution of {} has changed, or its sense, or how it is read",
    "sources": "the source of the generator {} has changed",
}


class _StoredPreparation(StoredRecord):
    target: StoredTarget | None
    reason: Any  # Read only without a target.
    depth_ratio: Any  # Read only with one.


class _StoredNodeFigures(StoredRecord):
    bound: Finite
    gap_closed: Finite
    fixed_variable: Text | None
    fixed_value: Any  # Read only with a variable.
    integer_rows: Count
    fractional_rows: Count
    gmi_cuts: Count
    split_cuts: Count
    other_two_row_cuts: Count
    rejected_cuts: Count


class _StoredSolve(StoredRecord):
    nodes: Count
    value: Finite | None
    cuts: Count
    skipped_rounds: Count
    separator_seconds: Finite


class _StoredOutcome(StoredRecord):
    status: DiveStatus
    has_gap: bool
    seconds: Finite
    nodes: list[Annotated[_StoredNodeFigures, Meta(title="node")]]
    failures: list[Any]
    solve: _StoredSolve | None = None
    made_by: dict[Text, Text] = field(default_factory=dict)


class StudyFolder:
    """The files of one study. Making one starts the study, or resumes it.

    The plan may have grown since, by dives, generators or instances.
    """

    def __init__(self, path: str | Path, plan: Plan) -> None:
        self.path, self._plan = Path(path), plan
        self.csv_name = f"{plan.unit}s.csv"
        self.outcome = cache(self._outcome)  # `warnings` and the runner both read every file.
        wanted = _plan_document(plan)
        self._names: list[str] = wanted["instances"]  # In the order in which they joined.
        self._started_by = plan.made_by
        try:
            if (self.path / _PLAN_NAME).exists():
                self._resume(wanted)
            else:
                self._start(wanted)
            for name in (_INSTANCES, _DIVES):
                (self.path / name).mkdir(exist_ok=True)
        except OSError as error:
            cause = (error.strerror or str(error)).lower()
            raise InputError(f"Cannot use {path} as a study's folder: {cause}.") from None

    def preparation(self, instance: int) -> Preparation | None:
        """The stored target of an instance, or None if it has not been prepared."""

        def parse(document: dict[str, Any]) -> Preparation:
            stored = read_as(document, _StoredPreparation, "the file")
            if stored.target is None:
                return Preparation(None, read_as(stored.reason, Text, "the reason"))
            ratio = stored.depth_ratio
            return Preparation(
                stored.target.target(self._plan.instances[instance].model),
                depth_ratio=None if ratio is None else read_as(ratio, Finite, "depth_ratio"),
            )

        return _read(self._instance_path(instance), parse)

    def keep_preparation(self, instance: int, prepared: Preparation) -> None:
        target = prepared.target and target_document(prepared.target)
        document = {
            "target": target,
            "reason": prepared.reason,
            "depth_ratio": prepared.depth_ratio,
        }
        _write(self._instance_path(instance), document)

    def _outcome(self, key: DiveKey) -> DiveOutcome | None:
        """The stored outcome of a dive, or None if it has not been run."""

        def parse(document: dict[str, Any]) -> DiveOutcome:
            stored = read_as(document, _StoredOutcome, "the file")
            model = self._plan.instances[key.instance].model
            return DiveOutcome(
                instance=model.name,
                generator=key.generator,
                seed=key.seed,
                status=stored.status,
                has_gap=stored.has_gap,
                nodes=tuple(map(_node, stored.nodes)),
                failures=tuple(failure_from_document(one, model) for one in stored.failures),
                seconds=stored.seconds,
                solve=None if stored.solve is None else SolveFigures(**asdict(stored.solve)),
                made_by=stored.made_by,
            )

        return _read(self._dive_path(_DIVES, key), parse)

    def keep_outcome(self, key: DiveKey, outcome: DiveOutcome, saved_dive: str | None) -> None:
        """Store the outcome of a dive, and the text of the whole dive if that is given."""
        if saved_dive is not None:
            (self.path / _FAILURES).mkdir(exist_ok=True)
            write_atomically(self._dive_path(_FAILURES, key), saved_dive)
        document = {
            "status": outcome.status,
            "has_gap": outcome.has_gap,
            "seconds": outcome.seconds,
            "nodes": [node._asdict() for node in outcome.nodes],
            "failures": [failure_document(failure) for failure in outcome.failures],
            "made_by": dict(outcome.made_by),
            **({"solve": outcome.solve._asdict()} if outcome.solve else {}),
        }
        _write(self._dive_path(_DIVES, key), document)
        self.outcome.cache_clear()

    def warnings(self) -> list[str]:
        """Sentences on what sets the work in the folder apart from that of this run."""
        changed = (name for name, one in GENERATORS.items() if one.changed_after_1_0)
        return [*self._other_makers(), *chain.from_iterable(map(self._old_dives, changed))]

    def _other_makers(self) -> list[str]:
        prepared = map(self.preparation, range(len(self._plan.instances)))
        aimless = {k for k, one in enumerate(prepared) if one and one.target is None}
        kept = [self.outcome(key) for key in self._plan.dive_keys() if key.instance not in aimless]
        records = [self._started_by, *(one.made_by for one in kept if one is not None)]
        if None not in kept:  # Nothing will be added to dives whose maker is unknown.
            records = [record for record in records if record]
        here = made_by_text(self._plan.made_by)
        others = [text for text in dict.fromkeys(map(made_by_text, records)) if text != here]
        if not others:
            return []
        return [
            f"The study in {self.path} has work by {' and by '.join(others)}. This is {here}, "
            "which may find other bases and cuts. For figures of one origin, choose another folder."
        ]

    def _old_dives(self, name: str) -> list[str]:
        """A sentence if finishing the study mixes a generator's dives of 1.0 with later ones."""
        keys = (key for key in self._plan.dive_keys() if key.generator == name)
        files = (self._dive_path(_DIVES, key) for key in keys)
        old = [path.exists() and _stored_version(path) == 1 for path in files]
        if all(old) or not any(old):
            return []
        return [
            f"{sum(old):,} of the dives of {name} are from twocut 1.0, whose {name} was another "
            f"algorithm. To run them again, delete the files *-{name}-* in {self.path / _DIVES}."
        ]

    def _start(self, wanted: dict[str, Any]) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        for name in (_INSTANCES, _DIVES, _FAILURES, self.csv_name, REPORT_NAME):
            if (self.path / name).exists():
                raise InputError(
                    f"{self.path} holds {name} but no {_PLAN_NAME}, so that is not this study's "
                    "to replace. Choose another folder."
                )
        _write(self.path / _PLAN_NAME, {**wanted, "made_by": self._started_by})

    def _resume(self, wanted: dict[str, Any]) -> None:
        def parse(document: dict[str, Any]) -> dict[str, Any]:
            later: dict[str, Any] = {"sources": {}, "solver": None, "made_by": {}}
            json_object(document, "the file", [key for key in wanted if key not in later], later)
            document = later | document
            read_as(document["made_by"], dict[Text, Text], "made_by")
            # Read and written again, so that a safeguard newer than the study has its default.
            settings = _shared_settings(settings_from_document(document["settings"]))
            return document | {"settings": settings}

        found = _read(self.path / _PLAN_NAME, parse) or {}
        if changes := _changes(found, wanted):
            raise InputError(
                f"{self.path} holds a study with other settings: {'; '.join(changes[:4])}. "
                "Repeat its settings to resume it, or choose another folder. "
                "It may grow by dives, generators and models."
            )
        self._names = list(dict.fromkeys([*found["instances"], *self._names]))
        self._started_by = found["made_by"]
        grown = found | wanted | {"instances": self._names}
        if grown != found:
            _write(self.path / _PLAN_NAME, grown)

    def _instance_path(self, instance: int) -> Path:
        return self.path / _INSTANCES / f"{self._stem(instance)}.json"

    def _dive_path(self, folder: str, key: DiveKey) -> Path:
        name = key.generator
        if name in self._plan.custom:  # Its name may be a path, or differ only by case.
            mark = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:6]
            name = f"{_plain(name.rpartition(':')[2])}_{mark}"
        return self.path / folder / f"{self._stem(key.instance)}-{name}-{key.seed}.json"

    def _stem(self, instance: int) -> str:
        """An instance's name in file names. Its number keeps apart names that look alike there."""
        name = self._plan.instances[instance].name
        return f"{self._names.index(name) + 1}-{_plain(name)}"


def _plain(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]", "_", name)[:60]


def _plan_document(plan: Plan) -> dict[str, Any]:
    sources = {name: generator_digest(one) for name, one in plan.custom.items()}
    return {
        "instances": [instance.name for instance in plan.instances],
        "generators": list(plan.generators),
        "dives": plan.dives,
        "settings": _shared_settings(plan.settings),
        "solve_time_limit": plan.solve_time_limit,
        "fingerprints": {instance.name: instance.fingerprint() for instance in plan.instances},
        "sources": sources,
        "solver": plan.solver,
    }


def _shared_settings(settings: DiveSettings) -> dict[str, Any]:
    return {key: value for key, value in settings_document(settings).items() if key != "generator"}


def _changes(found: dict[str, Any], wanted: dict[str, Any]) -> list[str]:
    """A phrase for each difference between a stored plan and the wanted one."""
    changes: list[str] = []
    for key, now in wanted.items():
        before = found.get(key)
        if before == now or _has_grown(key, before, now):
            continue
        if key in _HASHED and isinstance(before, dict):
            changed = (name for name in now if before.get(name, now[name]) != now[name])
            changes += map(_HASHED[key].format, changed)
        elif isinstance(before, dict) and isinstance(now, dict):
            changes += _changes(before, now)
        else:
            changes.append(f"{key} was {json.dumps(before)}, not {json.dumps(now)}")
    return changes


def _has_grown(key: str, before: Any, now: Any) -> bool:
    if key in ("instances", "generators"):
        return isinstance(before, list) and all(name in now for name in before)
    return key == "dives" and type(before) is int and before <= now


def _node(stored: _StoredNodeFigures) -> NodeFigures:
    is_root = stored.fixed_variable is None
    value = None if is_root else read_as(stored.fixed_value, Finite, "a fixed value")
    return NodeFigures(**asdict(stored))._replace(fixed_value=value)


def _read(path: Path, parse: Callable[[dict[str, Any]], T]) -> T | None:
    if not path.exists():
        return None
    try:
        return parse(load_document(read_bytes(path), KEY, VERSION, name="It"))
    except InputError as error:
        raise InputError(f"Cannot resume from {path}. {error}") from None


def _stored_version(path: Path) -> object:
    with suppress(ValueError, AttributeError, RecursionError):  # `outcome` names the fault.
        return json.loads(read_bytes(path)).get(KEY)
    return None


def _write(path: Path, document: dict[str, Any]) -> None:
    write_atomically(path, json.dumps({KEY: VERSION, **document}, allow_nan=False) + "\n")

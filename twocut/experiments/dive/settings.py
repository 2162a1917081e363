"""What decides the course of a dive, apart from its model and target."""

from __future__ import annotations

import math
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from twocut.custom.digest import generator_digest
from twocut.custom.generator import CustomSeparator, output_to_stderr
from twocut.errors import InputError
from twocut.experiments.dive.bases import BASES, DEFAULT_BASE
from twocut.formats.stored.embedded import safeguards_document, safeguards_from_document
from twocut.formats.stored.json_values import json_object
from twocut.formats.stored.schema import Text, read_as
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import DEFAULT_GENERATOR, Generator, name_of

TIME_LIMIT = 3 * 3600.0  # The paper's.


@dataclass(frozen=True, kw_only=True)
class DiveSettings:
    """The generator, seed and limits of a dive. A value that cannot be used raises `InputError`."""

    generator: str = DEFAULT_GENERATOR
    base: str = DEFAULT_BASE  # Where the generator's one-row cuts come from.
    seed: int = 0
    rounds: int = 1  # Times that the generator is applied at each node.
    max_depth: int | None = None
    time_limit: float = TIME_LIMIT  # Seconds of work, pauses left out.
    safeguards: Safeguards = PAPER
    # The user's function that `generator` names. It is never stored, and never loaded by that name.
    custom: Generator | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        check_count("The seed", self.seed, 0)
        check_count("The number of rounds", self.rounds, 1)
        if self.max_depth is not None:
            check_count("The depth limit", self.max_depth, 0)
        if not (isinstance(self.time_limit, int | float) and 0 < self.time_limit < math.inf):
            raise InputError(f"The time limit must be finite and above 0, not {self.time_limit!r}.")
        if not isinstance(self.base, str) or self.base not in BASES:
            raise InputError(f"There is no base {self.base!r}. Choose from {', '.join(BASES)}.")

    def with_generator(self, generator: str | Generator) -> DiveSettings:
        """These settings with a built-in generator's name, or with a custom generator."""
        custom = None if isinstance(generator, str) else generator
        return replace(self, generator=name_of(generator), custom=custom)


def cited(settings: DiveSettings) -> str:
    """The generator's name, and for a user's function the start of a hash of its source."""
    if settings.custom is None or not isinstance(settings.custom.separate, CustomSeparator):
        return settings.generator
    # Hashing loads the user's file, which may print.
    with output_to_stderr() if settings.custom.separate.divert_output else nullcontext():
        return f"{settings.generator} (source {generator_digest(settings.custom)[:12]})"


def check_count(what: str, value: object, least: int) -> None:
    """Raises `InputError`, naming `what`, unless `value` is a whole number from `least` up."""
    if type(value) is not int or not least <= value < 2**63:
        raise InputError(f"{what} must be a whole number from {least} up, not {value!r}.")


def settings_document(settings: DiveSettings) -> dict[str, Any]:
    stored = {key: value for key, value in vars(settings).items() if key != "custom"}
    return {**stored, "safeguards": safeguards_document(settings.safeguards)}


def settings_from_document(document: Any) -> DiveSettings:
    """A setting that is left out keeps its default.

    The generator is only a name here: a saved dive outlives the generator that made it.
    """
    given = dict(json_object(document, "the settings", (), settings_document(DiveSettings())))
    read_as(given.get("generator", ""), Text, "the generator")
    given["safeguards"] = safeguards_from_document(given.get("safeguards", {}))
    return DiveSettings(**given)

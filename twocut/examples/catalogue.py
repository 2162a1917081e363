"""What each built-in model shows, and where to look."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from twocut.geometry.scene_cuts import Kind, Side


@dataclass(frozen=True)
class Example:
    title: str
    claim: str
    pair: tuple[str, str]  # The variables to open on: (integer row, fractional row).
    side: Side
    kind: Kind


DEFAULT_EXAMPLE = "workshop"
EXAMPLES = {
    "workshop": Example(
        "Workshop: a Type 2 triangle",
        "Case i gives a Type 2 triangle whose lifted cut is deeper than the GMI cut.",
        ("tables", "chairs"),
        "right",
        "triangle",
    ),
}

"""What the parts of saved work are read into."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from twocut_app.state.work import Work

if TYPE_CHECKING:
    from collections.abc import Mapping

    from twocut.geometry.scene import Scene
    from twocut.lp.model import Model
    from twocut.nodes.node import Node
    from twocut.progress import Progress
    from twocut.separation.generators.registry import Generator
    from twocut_app.saved.stored_place import StoredPlace
    from twocut_app.state.history import Step
    from twocut_app.state.work import KnownSolution, Version


@dataclass
class Restoring:
    """The work that has been read so far. Each part adds to it, and may use the earlier ones."""

    served: Model | None  # The model that the server was started with.
    generators: Mapping[str, Generator]  # The custom ones that it was started with.
    progress: Progress
    # What the steps refer to by number.
    versions: list[Version] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    solutions: list[KnownSolution] = field(default_factory=list)
    scenes: list[Scene] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    steps: dict[int, Step] = field(default_factory=dict)
    place: StoredPlace | None = None
    run_sizes: list[tuple[int, int]] = field(default_factory=list)  # Each run's model and dives.

    work: Work = field(default_factory=Work)  # The one to show.
    fields: dict[str, Any] = field(default_factory=dict)  # The workspace's others, by name.
    remarks: list[str] = field(default_factory=list)  # What the user must be told.
    faults: list[str] = field(default_factory=list)  # Why a part could not be read.

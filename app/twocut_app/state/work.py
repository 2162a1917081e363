"""The values that make up a tab's work. None of them ever changes, so a step back is a lookup."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from twocut.geometry.choice import CutChoice

if TYPE_CHECKING:
    from twocut.arrays import Floats
    from twocut.cut import Cut
    from twocut.experiments.dive.records import Dive
    from twocut.geometry.scene import Scene
    from twocut.lp.model import Model, Sense
    from twocut.nodes.node import Node

PairRows: TypeAlias = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Version:
    """The model as it was opened, or as it stood after an edit."""

    model: Model
    text: str | None = None  # What it was read from, once the user has changed it.
    example: str | None = None  # Its name, if it is built in.
    unswitched: Model | None = None  # The model in its own sense, if that has been switched.

    @property
    def source(self) -> Model:
        return self.unswitched or self.model

    @property
    def switched_sense(self) -> Sense | None:
        return None if self.unswitched is None else self.model.sense


@dataclass(frozen=True, eq=False)
class KnownSolution:
    """A solution x* to be drawn, of shape (columns,), and any invalid cut that removes it."""

    point: Floats
    invalid_cut: Cut | None = None

    @classmethod
    def of(cls, point: Floats | None, invalid_cut: Cut | None = None) -> KnownSolution | None:
        return None if point is None else cls(point, invalid_cut)

    def is_same(self, other: KnownSolution | None) -> bool:
        same_cut = other is not None and other.invalid_cut is self.invalid_cut
        return same_cut and other is not None and other.point.tolist() == self.point.tolist()


class Work(NamedTuple):
    """All that Undo takes back. The workspace has a field of each name."""

    version: Version | None = None
    text: str | None = None  # As typed, even if it does not parse. None for the model's own text.
    # The version's LPs in the order in which they were made, each after its parent. The first is
    # its root. An LP from elsewhere, such as a dive's, is a further root.
    nodes: tuple[Node, ...] = ()
    node: Node | None = None  # The one on show.
    pair: PairRows | None = None  # Columns of the horizontal and the vertical variable.
    cut_choice: CutChoice = CutChoice()
    known: KnownSolution | None = None
    scene: Scene | None = None  # The Sandbox's.

    def at(self, node: Node) -> Work:
        """The same work at one of its nodes. A pair belongs to one tableau, and stays behind."""
        if node is self.node:
            return self
        return self._replace(node=node, pair=None, cut_choice=self.cut_choice.with_cut())

    def with_nodes(self, *nodes: Node) -> Work:
        """The work with these nodes and their ancestors too, at the last of them."""
        every = dict.fromkeys(self.nodes)
        for node in nodes:
            every |= dict.fromkeys((node,) if node.parent in every else node.path)
        return self.at(nodes[-1])._replace(nodes=tuple(every))


class DiveRun(NamedTuple):
    """The finished dives of one press of Run, or the one dive of a file."""

    version: Version
    dives: tuple[Dive, ...]


@dataclass(frozen=True)
class RegionSettings:
    """How the Model view draws the region."""

    axes: tuple[str, ...] = ()  # Two or three variables. With none, the view chooses.
    comparing: int | None = None  # The LP on show while GMI and two-row cuts are side by side.
    hull: bool = True
    closure: bool = False
    cone: bool = False
    corner: bool = False
    body: bool = False

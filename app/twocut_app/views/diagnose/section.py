"""What the sections of the Diagnose view share."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Literal

from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.spot import Spot
from twocut.errors import InputError
from twocut.formats.numbers import parse_number
from twocut.geometry.choice import CutChoice
from twocut.lp.basis import Basis
from twocut.lp.tableau import Tableau
from twocut_app.state.node import Node
from twocut_app.state.workspace import Pair, Workspace
from twocut_app.widgets.block import Block
from twocut_app.widgets.controls import Field
from twocut_app.widgets.layout import stack


class Section(ABC):
    """One tab of the view. It is shown, and told of changes, only while it has what it `needs`."""

    title: ClassVar[str]
    needs: ClassVar[Literal["node", "tableau", "diagnosis"]] = "tableau"
    layout: Any
    node: Node

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._shown: object = None

    def update(self, node: Node, diagnosis: Diagnosis | None) -> None:
        if (subject := self.subject(node)) != self._shown:
            self._shown, self.node = subject, node
            self.show(diagnosis)

    @property
    def tableau(self) -> Tableau:
        assert self.node.tableau is not None
        return self.node.tableau

    def subject(self, node: Node) -> object:
        """All that the section's content depends on."""
        return node

    @abstractmethod
    def show(self, diagnosis: Diagnosis | None) -> None:
        """Draw `self.node`."""


def cut_at(workspace: Workspace, spot: Spot) -> CutChoice:
    return workspace.cut_choice.turned_to(spot.side, spot.kind, spot.body)


def show_spot(workspace: Workspace, spot: Spot | None) -> None:
    if spot is None:
        workspace.notify("There is no picture of this: it touches no pair of basic integer rows.")
    else:
        workspace.show_pair(spot.pair, cut_at(workspace, spot))


def show_basis(workspace: Workspace, node: Node, basis: Basis, change: str) -> None:
    """The same LP at another optimal basis, on the same pair if both its rows are still there."""
    pair: Pair | None = workspace.pair
    if pair is not None and not set(pair) <= set(basis.basic.tolist()):
        pair = None
    label = relabelled(node, change)
    workspace.show_node(node.model, basis, label, pair, solution=node.solution, view=None)


def whole_number(field: Field) -> int:
    number = parse_number(field.value)
    if number.denominator != 1 or number < 0:
        raise InputError(f"{field.label} must be a whole number, not {field.value.strip()}.")
    return int(number)


def figure_text(value: float, digits: int = 4) -> str:
    return "–" if math.isnan(value) else f"{value:.{digits}g}"


def shortened(text: str, most: int = 500) -> str:
    return text if len(text) <= most else f"{text[:most].rpartition(' ')[0]} …"


def narrow(block: Block, share: float) -> Any:
    """A block that takes this share of a row at most."""
    column = stack(block)
    column.styles = {**column.styles, "max-width": f"{share:.0%}"}
    return column


def relabelled(node: Node, change: str) -> str:
    """The node's label, with only the latest change after it."""
    return f"{node.label.partition(' · ')[0]} · {change}"

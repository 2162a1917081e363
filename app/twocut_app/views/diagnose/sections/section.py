"""A tab of the Diagnose view, and the ways in which tabs lay out their parts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Literal

from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.findings import Diagnosis
from twocut.lp.tableau import Tableau
from twocut.nodes.node import Node
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.table import Table


class Section(ABC):
    """One tab of Diagnose. It is shown, and told of changes, only while it has what it `needs`."""

    title: ClassVar[str]
    needs: ClassVar[Literal["node", "tableau", "diagnosis"]] = "tableau"
    layout: Any
    node: Node

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._shown: object = None
        self._tableau: Tableau | None = None
        self._diagnosis: Diagnosis | None = None

    def update(self, node: Node, tableau: Tableau | None, diagnosis: Diagnosis | None) -> None:
        if (inputs := (node, tableau, self.more_inputs())) != self._shown:
            self._shown, self.node = inputs, node
            self._tableau, self._diagnosis = tableau, diagnosis
            self.show()

    @property
    def drawn(self) -> CutRef | None:
        """The pair and the cut that this section has a picture of."""
        return None

    @property
    def tableau(self) -> Tableau:
        assert self._tableau is not None
        return self._tableau

    @property
    def diagnosis(self) -> Diagnosis:
        assert self._diagnosis is not None
        return self._diagnosis

    def more_inputs(self) -> object:
        """All that the section's content depends on, beside the node and its tableau."""
        return None

    @abstractmethod
    def show(self) -> None:
        """Draw `self.node`."""


def fit_height(table: Table, rows: int) -> None:
    """Have a short table leave the height that it does not need to the block under it."""
    row_height = "max(round(1.75 * var(--text-size), 1px), var(--least-row))"
    height = f"calc({rows + 1} * {row_height} + 3px)"
    table.layout.styles = {"max-height": height, "flex-grow": "2"}

"""What Diagnose asks of the workspace: another pair, or another basis."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from twocut.diagnosis.cut_refs import CutRef, ref_of_row
from twocut.geometry.choice import CutChoice
from twocut.lp.basis import Basis
from twocut.lp.tableau import Tableau
from twocut.nodes.children import at_basis
from twocut_app.state.workspace import Workspace

NO_PICTURE = "There is no picture of this: it touches no pair of basic integer rows."


def cut_at(workspace: Workspace, ref: CutRef) -> CutChoice:
    """The choice of the cut that `ref` names, with lifting and frame as they are."""
    return replace(
        ref.choice, lifted=workspace.cut_choice.lifted, canonical=workspace.cut_choice.canonical
    )


def explore_ref(workspace: Workspace, ref: CutRef | None) -> None:
    """Open `ref` in Explore, or say that there is no picture."""
    if ref is None:
        workspace.notify(NO_PICTURE)
    else:
        workspace.show_pair(ref.pair, cut_at(workspace, ref))


def show_basis(workspace: Workspace, basis: Basis, change: str, ref: CutRef | None = None) -> None:
    """Go on to the same LP at another optimal basis, and to `ref` there in Explore.

    Without one, the pair stays if both its rows are still there.
    """
    node, pair = workspace.node, workspace.pair
    assert node is not None
    if pair is not None and not set(pair) <= set(basis.basic.tolist()):
        pair = None
    workspace.make_node(
        f"Go to another basis: {change}" if change else "Go to another basis",
        partial(at_basis, node, basis, change),
        pair=ref.pair if ref else pair,
        cut=ref and cut_at(workspace, ref),
        view=ref and "explore",
    )


def some_ref(tableau: Tableau) -> CutRef | None:
    """A pair to draw when none is chosen: one with a fractional row, if there is any."""
    rows = [*tableau.fractional_rows[:1].tolist(), *tableau.basic[:1].tolist()]
    return ref_of_row(tableau, rows[0]) if rows else None

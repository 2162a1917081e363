"""Trees of nodes as JSON.

A node is stored as its move, and is made again from it. No mark of `proved` is stored: a given cut
is stored with its origin, and is derived again from that when it comes back.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import msgspec
import numpy as np
from msgspec import Meta

from twocut import limits
from twocut.arrays import to_fraction
from twocut.cut import Cut
from twocut.errors import CancelledError, InputError, TwocutError
from twocut.formats.stored import embedded
from twocut.formats.stored.json_values import check_at_most, float_array, in_range, json_fraction
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.slacks import is_small
from twocut.nodes.moves import BasisMove, BoundMove, EditMove, GeneratorMove, GivenCutsMove, Move
from twocut.nodes.node import Node
from twocut.nodes.solving import solve
from twocut.origin import CUSTOM
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import Generator
from twocut.separation.origins import origin_document, read_origin


class StoredCut(StoredRecord):
    """The row `Σ values·x[columns] ≥ rhs`. An exact one has `fractions`, with `rhs` last."""

    columns: list[Count]
    values: list[Finite]
    rhs: Finite
    origin: Any = None
    fractions: list[Text] | None = None

    def cut(self, model: Model) -> Cut:
        in_range(max(self.columns, default=0), "a cut's column", model.column_count)
        if len(set(self.columns)) < len(self.columns):
            raise InputError("A cut holds a column twice.")
        values = float_array(self.values, "a cut's values", len(self.columns))
        if not values.all():
            raise InputError("A cut holds a coefficient of 0.")
        origin = CUSTOM if self.origin is None else read_origin(self.origin, model)
        cut = Cut(np.array(self.columns, np.int32), values, self.rhs, model.column_names, origin)
        if self.fractions is None:
            return cut
        numbers = [json_fraction(text, "a cut's fractions") for text in self.fractions]
        if [float(number) for number in numbers] != cut.numbers:
            raise InputError("A cut's fractions differ from its values.")
        return cut.with_numbers(numbers)


class _StoredNode(StoredRecord):
    parent: Count | None = None
    model: Count | None = None  # Only at a root.
    move: Any = None
    basis: Any = None
    exact: bool | None = None  # None follows the parent, or else the model's size.
    safeguards: Any = None  # None follows the parent.
    cuts: list[Annotated[StoredCut, Meta(title="cut")]] = []  # noqa: RUF012 - msgspec copies it.


def nodes_document(nodes: Sequence[Node], model_number: Callable[[Model], int]) -> list[Any]:
    """The nodes, each of which must come after its parent. Their models are stored elsewhere."""
    numbers = {node: number for number, node in enumerate(nodes)}
    documents = [_node_document(node, numbers, model_number) for node in nodes]
    # Making a node again may end at another optimal basis, which given cuts would not fit.
    for node in nodes:
        if isinstance(node.move, GivenCutsMove) and (parent := node.parent) and not parent.exact:
            documents[numbers[parent]]["basis"] = embedded.basis_document(parent.optimal_basis)
    return documents


def row_document(model: Model, row: int) -> dict[str, Any]:
    """One of the model's cuts, as `StoredCut` reads it."""
    columns, values = (part.tolist() for part in model.rows.row(row))
    return {"columns": columns, "values": values, "rhs": float(model.row_lower[row])}


def _node_document(
    node: Node, numbers: Mapping[Node, int], model_number: Callable[[Model], int]
) -> dict[str, Any]:
    parent, move, document = node.parent, node.move, dict[str, Any]()
    if parent is not None:
        document["parent"] = numbers[parent]
    if move != EditMove():
        document["move"] = msgspec.to_builtins(move)
    if node.source is not None:
        document["model"] = model_number(node.source)
    if node.exact != (is_small(node.model) if parent is None else parent.exact):
        document["exact"] = node.exact
    if node.safeguards != (PAPER if parent is None else parent.safeguards):
        document["safeguards"] = embedded.safeguards_document(node.safeguards)
    if node.basis is not None and isinstance(move, EditMove | BasisMove | GivenCutsMove):
        document["basis"] = embedded.basis_document(node.basis)
    if parent is not None and isinstance(move, GivenCutsMove):
        rows = range(parent.row_count, node.row_count)
        # An exact node holds its cuts apart from its rows, which have the book's slacks.
        cuts = (
            map(_cut_document, node.cuts)
            if node.exact
            else (row_document(node.model, k) for k in rows)
        )
        document["cuts"] = list(cuts)
        for stored, cut in zip(document["cuts"], node.cuts, strict=False):
            if cut.origin.rows and len(node.cuts) == len(rows):
                stored["origin"] = origin_document(cut.origin)
    return document


def _cut_document(cut: Cut) -> dict[str, Any]:
    *values, rhs = floats = cut.in_nearest_floats().numbers
    document = {"columns": cut.columns.tolist(), "values": values, "rhs": rhs}
    is_rounded = [*map(to_fraction, floats)] != cut.numbers
    return document | ({"fractions": [*map(str, cut.numbers)]} if is_rounded else {})


@dataclass
class NodeReader:
    """Makes stored nodes again. They may name the built-in generators and those in `custom`.

    Where one cannot be made, its nearest ancestor stands in for it, and `faults` says why.
    """

    models: Sequence[Model]
    custom: Mapping[str, Generator]
    progress: Progress
    faults: list[str] = field(default_factory=list)
    _work_left: float = limits.MAX_UNASKED_PROOF_WORK

    def read(self, document: Any) -> list[Node]:
        """The nodes, in their order. Raises `InputError` if these are no trees of the models."""
        entries = read_as(document, list[Annotated[_StoredNode, Meta(title="LP")]], "the LPs")
        check_at_most(entries, "LPs", limits.MAX_SAVED_NODES)
        nodes: list[Node] = []
        lost: set[int | None] = set()
        for number, stored in enumerate(entries):
            self.progress.report("making its cuts again", number / len(entries))
            if stored.parent is None or stored.model is not None:
                nodes.append(self._root(stored))
                continue
            parent = nodes[in_range(stored.parent, "an LP's parent", number)]
            child = None if stored.parent in lost else self._attempt(self._child, stored, parent)
            nodes.append(child or parent)
            if child is None:
                lost.add(number)
        return nodes

    def _attempt(self, make: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return make(*arguments)
        except TwocutError as error:
            if isinstance(error, CancelledError):
                raise
            self.progress.check()  # It may have been stopped for want of memory.
            self.faults.append(str(error))
            return None

    def _root(self, stored: _StoredNode) -> Node:
        move = EditMove() if stored.move is None else _move(stored.move)
        if stored.model is None or not isinstance(move, EditMove):
            raise InputError("An LP has neither a parent nor a model of its own.")
        if stored.parent is not None:
            raise InputError("An LP has both a parent and a model of its own.")
        model = self.models[in_range(stored.model, "an LP's model", len(self.models))]
        exact = is_small(model) if stored.exact is None else stored.exact and is_small(model)
        basis, safeguards = self._attempt(_basis, stored, model), _safeguards(stored, None)
        solved = solve(model, basis, exact, safeguards, self.progress)
        return Node.of(solved, None, move, exact=exact, safeguards=safeguards)

    def _child(self, stored: _StoredNode, parent: Node) -> Node:
        from twocut.nodes import children  # It loads the provers.

        move, progress = _move(stored.move), self.progress
        cuts = [cut.cut(parent.model) for cut in stored.cuts]
        if isinstance(move, EditMove):
            raise InputError("An edit has no model.")
        if isinstance(move, BasisMove):
            return self._solved(stored, parent, move, parent.model, ())
        if isinstance(move, BoundMove):
            child = children.after_bound(parent, move, progress)
        elif not isinstance(move, GivenCutsMove):
            own = self.custom.get(move.generator) if isinstance(move, GeneratorMove) else None
            child = children.after_cutting(parent, move, progress, own)
        elif parent.exact:
            child = children.after_given_cuts(parent, cuts, progress)
        else:
            return self._solved(stored, parent, move, *self._in_floats(parent, cuts))
        made = None if child.basis is None else embedded.basis_document(child.basis)
        fits = made is not None and isinstance(stored.basis, str) and len(stored.basis) == len(made)
        if fits and stored.basis != made:
            return self._solved(stored, parent, move, child.model, child.cuts)
        return child

    def _solved(
        self, stored: _StoredNode, parent: Node, move: Move, model: Model, cuts: Sequence[Cut]
    ) -> Node:
        safeguards = _safeguards(stored, parent)
        # A tree goes on in fractions where floats only seem to have a solution, and nowhere else.
        exact = parent.exact or bool(stored.exact and parent.vertex.rounding_fault(safeguards))
        solved = solve(model, _basis(stored, model), exact, safeguards, self.progress)
        return Node.of(solved, parent, move, exact=exact, safeguards=safeguards, cuts=tuple(cuts))

    def _in_floats(self, parent: Node, cuts: list[Cut]) -> tuple[Model, list[Cut]]:
        from twocut.exact.reproving import with_cuts_proved_again

        tableau = parent.tableau(self.progress)
        model, work = with_cuts_proved_again(tableau, cuts, self._work_left, self.progress)
        self._work_left -= work
        parent.forget_tableau()
        rows = enumerate(cuts, parent.row_count)
        return model, [replace(cut, proved=row in model.proved_cuts) for row, cut in rows]


def _move(document: Any) -> Move:
    try:
        move: Move = msgspec.convert(document, Move)
    except msgspec.ValidationError as error:
        raise InputError(f"A move cannot be read: {error}.") from None
    return move


def _basis(stored: _StoredNode, model: Model) -> Basis | None:
    if stored.basis is None:
        return None
    return embedded.basis_from_document(stored.basis, model.column_count, model.row_count)


def _safeguards(stored: _StoredNode, parent: Node | None) -> Safeguards:
    if stored.safeguards is not None:
        return embedded.safeguards_from_document(stored.safeguards)
    return PAPER if parent is None else parent.safeguards

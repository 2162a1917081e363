"""A node: one solved LP, with the node and the move that it came from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from twocut.arrays import Number
from twocut.cut import Cut
from twocut.errors import InputError, NoTableauError, NotOptimalError, SolverError
from twocut.lp.basis import BASIC, Basis
from twocut.lp.cut_block import CutBlock, with_cut_blocks
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.slacks import is_small
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import LpStatus, Vertex
from twocut.lp.whole.floats import FloatTableau
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau
from twocut.nodes.moves import BoundMove, EditMove, Move
from twocut.nodes.solving import solve
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """A solved LP in a tree of them. It never changes, so making one node cannot destroy another.

    The fields hold only what the move changed, and the optimal basis. The model, the optimum and
    the tableaux follow from them, and are worked out when they are first asked for.
    """

    parent: Node | None
    move: Move
    status: LpStatus
    basis: Basis | None  # None without an optimum.
    bound: float  # The optimal value, or NaN.
    exact: bool = False  # Whether it is solved in fractions.
    safeguards: Safeguards = PAPER
    source: Model | None = None  # The model, at a root.
    added: CutBlock | None = None  # The rows that the move added.
    cuts: tuple[Cut, ...] = ()  # The cuts that the move made. Not all need have become rows.
    _tableaux: dict[Safeguards, Tableau] = field(default_factory=dict, init=False)

    @classmethod
    def root(
        cls,
        model: Model,
        *,
        exact: bool | None = None,
        basis: Basis | None = None,
        safeguards: Safeguards = PAPER,
        progress: Progress | None = None,
    ) -> Node:
        """A model's LP, solved from `basis`. By default a small one gets fractions."""
        exact = is_small(model) if exact is None else exact
        solved = solve(model, basis, exact, safeguards, progress or Progress())
        return cls.of(solved, exact=exact, safeguards=safeguards)

    @classmethod
    def of(
        cls,
        solved: Vertex | WholeTableau,
        parent: Node | None = None,
        move: Move | None = None,
        **fields: Any,
    ) -> Node:
        """The node of an LP that has been solved already. It keeps that model and optimum."""
        vertex = solved if isinstance(solved, Vertex) else solved.vertex
        move, model = move or EditMove(), vertex.model
        if parent is None:
            fields["source"] = model
        else:
            fields = {"exact": parent.exact, "safeguards": parent.safeguards} | fields
            if model.row_count > parent.row_count:
                fields["added"] = CutBlock.of(model, parent.row_count)
        fields["cuts"] = tuple(replace(cut, in_book_form=True) for cut in fields.get("cuts", ()))
        known: dict[str, Any] = {"model": model, "vertex": vertex}
        if isinstance(solved, WholeTableau):
            known["whole"] = solved
        basis = vertex.basis if vertex.optimal else None
        node = cls(parent, move, vertex.status, basis, float(vertex.value), **fields)
        vars(node).update(known)
        return node

    def __repr__(self) -> str:
        return f"Node({self.move}, {self.bound if self.basis else self.status})"

    def compact(self) -> Node:
        """The same node with nothing worked out, so that using it leaves this one small."""
        return replace(self)

    def forget(self) -> None:
        """Frees the memory of what has been worked out. It is worked out again if it is needed."""
        self._tableaux.clear()
        for name in ("model", "vertex", "whole", "point"):
            vars(self).pop(name, None)

    @property
    def path(self) -> tuple[Node, ...]:
        """The nodes from the root down to this one."""
        nodes = [self]
        while (parent := nodes[-1].parent) is not None:
            nodes.append(parent)
        return tuple(reversed(nodes))

    @property
    def optimal_basis(self) -> Basis:
        """`basis`. Raises `NoTableauError` if the LP has no optimum."""
        if self.basis is None:
            raise NoTableauError(f"The LP relaxation is {self.status}, so it has no tableau.")
        return self.basis

    @property
    def row_count(self) -> int:
        if self.basis is None:
            return self.model.row_count
        return int(np.count_nonzero(self.basis.status == BASIC))

    @cached_property
    def model(self) -> Model:
        """The LP, with every bound on its path, and with the cuts as its last rows."""
        first, *later = self.path
        model = first.source
        assert model is not None
        for node in later:
            if isinstance(node.move, BoundMove):
                model = bounded(model, node.move)
        return with_cut_blocks(model, [node.added for node in later if node.added])

    @cached_property
    def vertex(self) -> Vertex:
        """The optimum in floats, also if the LP is solved in fractions."""
        if self.basis is None:
            return Vertex.without_optimum(self.model, self.status)
        return self.whole.vertex if self.exact else Relaxation(self.model, self.basis).solve()

    @cached_property
    def whole(self) -> WholeTableau:
        """The whole tableau. Raises `NoTableauError` if the LP has no optimum."""
        basis = self.optimal_basis
        if not self.exact:
            return FloatTableau(self.vertex, self.safeguards)
        from twocut.exact.fraction_tableau import FractionTableau  # It loads FLINT.

        return FractionTableau.of(self.model, basis, self.safeguards)

    @cached_property
    def value(self) -> Number | None:
        """The optimal value, as a fraction if the node is exact, or None if there is none."""
        if self.basis is None:
            return None
        return self.whole.describe(OBJECTIVE).value if self.exact else self.bound

    @cached_property
    def point(self) -> dict[str, Number]:
        """The optimum by column name; empty if there is none. An `integral` one is rounded."""
        names = self.model.column_names
        if self.basis is None:
            return {}
        if self.exact:
            return {name: self.whole.describe(j).value for j, name in enumerate(names)}
        point = self.vertex.point
        point = np.where(self.model.integer & self.integral, np.rint(point), point) + 0.0
        return dict(zip(names, point.tolist(), strict=True))

    @cached_property
    def integral(self) -> bool:
        """Whether the optimum solves the MILP.

        In floats it is not enough to be near integers: rounded, it must be feasible and as good.
        """
        if self.basis is None:
            return False
        if not self.exact:
            return self.vertex.is_solution(self.safeguards)
        columns = np.flatnonzero(self.model.integer).tolist()
        return not any(self.whole.describe(column).fractional for column in columns)

    def tableau(
        self, progress: Progress | None = None, safeguards: Safeguards | None = None
    ) -> Tableau:
        """The integer variables' rows in floats, for pairs and generators. The last one is kept.

        Raises a `TwocutError` if there is no optimum, or its numbers have outgrown floats.
        """
        safeguards = safeguards or self.safeguards
        if (tableau := self._tableaux.get(safeguards)) is None:
            basis = self.optimal_basis
            try:
                relaxation = Relaxation.at_basis(self.model, basis, progress)
            except InputError as error:
                if type(error) not in (InputError, NotOptimalError):
                    raise
                raise SolverError(f"Floating point cannot hold this tableau. {error}") from None
            tableau = relaxation.tableau(safeguards)
            self._tableaux.clear()
            self._tableaux[safeguards] = tableau
        return tableau

    def known_tableau(self, safeguards: Safeguards) -> Tableau | None:
        """What `tableau` gives, if that takes no work."""
        return self._tableaux.get(safeguards)

    def forget_tableau(self) -> None:
        """Free the memory that `tableau` keeps."""
        self._tableaux.clear()


def bounded(model: Model, move: BoundMove) -> Model:
    """The model with the move's bounds."""
    return model.with_bounds(model.column_index(move.column), move.lower, move.upper)

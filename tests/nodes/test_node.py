import math
from fractions import Fraction

import numpy as np
import pytest

from twocut.errors import InputError
from twocut.examples import load_example
from twocut.nodes.children import (
    after_bound,
    after_cutting,
    after_given_cuts,
    at_basis,
    branchings,
)
from twocut.nodes.moves import GeneratorMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.separation.rows import gmi_cuts_of

either = pytest.mark.parametrize("exact", [False, True])


@either
def test_branching_gives_the_bounds_worked_out_by_hand(exact):
    root = Node.root(load_example("textbook"), exact=exact)
    column = root.model.column_names[0]
    down, up = (after_bound(root, move, Progress()) for move in branchings(root, column))
    assert down.value == pytest.approx(Fraction(15, 2))
    assert (up.status, up.value) == ("infeasible", None) and math.isnan(up.bound)
    assert root.value == pytest.approx(Fraction(59, 7))
    assert down.path == (root, down)
    with pytest.raises(InputError, match="at an integer value"):
        branchings(down, column)


@either
def test_a_node_works_out_its_lp_again_from_its_moves(exact):
    progress = Progress()
    node = Node.root(load_example("lot-sizing"), exact=exact)
    node = after_given_cuts(node, gmi_cuts_of(node.tableau(), progress)[:1], progress)
    column = node.model.column_names[node.vertex.fractional_columns()[0]]
    node = after_bound(node, branchings(node, column)[1], progress)
    node = at_basis(node, node.basis, "the same", progress)
    node = after_cutting(node, GeneratorMove("gmi"), progress)
    again = node.compact()
    assert "model" not in vars(again)
    for name in ("values", "columns", "starts", "row_lower", "lower", "upper"):
        assert np.array_equal(getattr(again.model, name), getattr(node.model, name))
    assert again.model.row_names == node.model.row_names
    assert again.model.exact_numbers == node.model.exact_numbers
    assert again.model.proved_cuts == node.model.proved_cuts != frozenset()
    assert again.point == pytest.approx(node.point)

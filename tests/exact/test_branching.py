"""The branching tree against a search of the lattice."""

import itertools
from collections import Counter

import numpy as np
import pytest
from flint import fmpq

from twocut.errors import NoProofError
from twocut.exact.branching import Branching, branching_tree


def leaves(tree, path=()):
    if not isinstance(tree, Branching):
        yield tree, path
        return
    direction, level = tree.side
    yield from leaves(tree.below, (*path, (np.array(direction), level)))
    yield from leaves(tree.above, (*path, (-np.array(direction), -level - 1)))


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 2, 3])
def test_there_is_a_tree_just_if_no_lattice_point_is_inside(count):
    random, seen = np.random.default_rng(count), Counter()
    points = np.array(list(itertools.product(range(-3, 5), repeat=count)))
    box = np.vstack([np.eye(count, dtype=int), -np.eye(count, dtype=int)])
    for _ in range(120 // count**2 + 10):
        f = random.integers(1, 4, count)  # In quarters, and the normals in halves.
        normals = np.vstack([box, random.integers(-6, 7, (2 + 2 * count, count))])
        inside = ((4 * points - f) @ normals.T < 8).all(axis=1).any()
        seen[inside] += 1
        exact = [tuple(fmpq(int(a), 2) for a in normal) for normal in normals]
        centre = tuple(fmpq(int(a), 4) for a in f)
        if inside:
            with pytest.raises(NoProofError):
                branching_tree(centre, exact)
            continue
        for leaf, path in leaves(branching_tree(centre, exact)):
            weighted = [(float(weight), *path[place]) for place, weight in leaf.weights.items()]
            normal = np.array([float(a) for a in leaf.normal or [0] * count])
            assert all(weight > 0 for weight, *_ in weighted)
            assert -sum(w * direction for w, direction, _ in weighted) == pytest.approx(normal)
            least = -sum(w * level for w, _, level in weighted) - normal @ f / 4
            assert least > (1 - 1e-9 if leaf.normal else 0)
    assert min(seen[True], seen[False]) >= 3

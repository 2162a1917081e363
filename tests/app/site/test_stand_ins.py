"""The site's stand-ins, each against the library that it stands for."""

import numpy as np
import pytest
import shapely
from scipy import sparse, special
from scipy.sparse import csgraph

from twocut_app.site.stand_ins import shapely as own_shapely
from twocut_app.site.stand_ins.scipy import sparse as own
from twocut_app.site.stand_ins.scipy import special as own_special
from twocut_app.site.stand_ins.scipy.sparse import csgraph as own_csgraph
from twocut_app.site.stand_ins.scipy.sparse import linalg, matrix

BOX = (-2.0, -1.0, 3.0, 2.0)


def some_points(random, count):
    """Half of the time on a coarse grid, where points repeat, line up and touch the box."""
    points = random.uniform(-5, 5, (count, 2))
    return points.round() if random.random() < 0.5 else points


def as_set(coordinates):
    return sorted({tuple(point) for point in (coordinates.round(9) + 0.0).tolist()})


@pytest.mark.slow
def test_hulls_and_their_parts_in_a_box_are_shapelys():
    random, shapes = np.random.default_rng(0), set()
    for _ in range(600):
        points = some_points(random, random.integers(1, 9))
        found = []
        for library in (shapely, own_shapely):
            hull = library.MultiPoint(points).convex_hull
            inside = hull.intersection(library.box(*BOX))
            found.append([library.get_coordinates(shape) for shape in (hull, inside)])
        for theirs, ours in zip(*found, strict=True):
            assert len(ours) == len(theirs)
            np.testing.assert_allclose(as_set(ours), as_set(theirs), atol=1e-8)
            if len(ours) > 3:
                assert shapely.Polygon(ours).area == pytest.approx(shapely.Polygon(theirs).area)
            shapes.add(min(len(ours), 4))
    assert shapes == {0, 1, 2, 4}


def test_clipped_segments_are_shapelys():
    random = np.random.default_rng(1)
    for _ in range(300):
        segments = some_points(random, 12).reshape(-1, 2, 2)
        segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
        theirs, ours = (
            library.get_coordinates(library.clip_by_rect(library.linestrings(segments), *BOX))
            for library in (shapely, own_shapely)
        )
        np.testing.assert_allclose(ours, theirs, atol=1e-9)


def some_matrix(random, rows, columns):
    return random.integers(-3, 4, (rows, columns)) * (random.random((rows, columns)) < 0.4) * 1.0


OPERATIONS = {
    "product": lambda lib, a, b: a @ b.T,
    "complex product": lambda lib, a, b: abs(a) @ b.astype(complex).T.multiply(1 + 2j),
    "times an array": lambda lib, a, b: a @ b.toarray().T,
    "times a vector": lambda lib, a, b: a @ np.arange(a.shape[1]),
    "from the left": lambda lib, a, b: np.arange(2.0 * a.shape[0]).reshape(2, -1) @ a,
    "vector from the left": lambda lib, a, b: np.arange(1.0 * a.shape[0]) @ a,
    "rows": lambda lib, a, b: a[np.array([0, -1, 0])],
    "columns": lambda lib, a, b: a[:, np.array([-1, 0, 0])],
    "slices": lambda lib, a, b: a[1:, :2],
    "sums": lambda lib, a, b: np.r_[a.power(2).sum(axis=1), a.sum(axis=0)],
    "maxima": lambda lib, a, b: np.r_[a.max(axis=1).toarray(), (-a).max(axis=0).toarray()],
    "triangles": lambda lib, a, b: lib.hstack([lib.tril(a, -1), lib.triu(a, 1)]),
    "stack": lambda lib, a, b: lib.vstack([a, b, lib.eye_array(a.shape[1])]),
    "blocks": lambda lib, a, b: lib.block_array([[a, None], [b, np.ones((b.shape[0], 1))]]),
    "diagonal": lambda lib, a, b: lib.diags_array((a @ a.T).diagonal()) @ a,
    "zeros": lambda lib, a, b: lib.csr_array(a.shape),
    "pattern": lambda lib, a, b: a.astype(bool).T.tocsr(),
    "by rows": lambda lib, a, b: lib.csr_array((a.data, a.indices, a.indptr), shape=a.shape),
    "repeated entries": lambda lib, a, b: lib.csr_array(
        (a.data, (a.indices % 2, 0 * a.indices)), shape=(2, 1)
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", OPERATIONS)
def test_sparse_arrays_give_what_scipys_do(name, monkeypatch):
    monkeypatch.setattr(matrix, "_PART", 7)
    random = np.random.default_rng(2)
    for _ in range(25):
        first, second, width = random.integers(1, 8, 3)
        dense = some_matrix(random, first, width), some_matrix(random, second, width)
        theirs, ours = (OPERATIONS[name](lib, *map(lib.csr_array, dense)) for lib in (sparse, own))
        assert own.issparse(ours) == sparse.issparse(theirs)
        if own.issparse(ours):
            theirs = sparse.csr_array(theirs)
            theirs.sort_indices()
            assert ours.shape == theirs.shape
            for part in ("indptr", "indices", "data"):
                np.testing.assert_array_equal(getattr(ours, part), getattr(theirs, part))
        else:
            np.testing.assert_array_equal(ours, theirs)


def test_factors_mean_what_superlus_do():
    random = np.random.default_rng(3)
    for size in [*range(1, 12), 40]:
        dense = some_matrix(random, size, size) + np.eye(size)[random.permutation(size)] * 7.3
        sides, factors = random.random((size, 2)), linalg.splu(own.csc_array(dense))
        lower, upper = factors.L.toarray(), factors.U.toarray()
        assert not np.triu(lower, 1).any() and not np.tril(upper, -1).any()
        product = (lower @ upper)[factors.perm_r][:, factors.perm_c]
        np.testing.assert_allclose(product, dense, atol=1e-10)
        theirs = sparse.linalg.splu(sparse.csc_array(dense))
        for trans in "NT":
            for given in (sides, sides[:, 0]):
                np.testing.assert_allclose(factors.solve(given, trans), theirs.solve(given, trans))
    with pytest.raises(RuntimeError, match="singular"):
        linalg.splu(own.csc_array(np.ones((2, 2))))


def test_connected_parts_are_scipys():
    random = np.random.default_rng(4)
    for _ in range(20):
        links = (random.random((30, 30)) < 0.03) * 1.0
        count, parts = csgraph.connected_components(sparse.csr_array(links), directed=False)
        ours = own_csgraph.connected_components(own.csr_array(links), directed=False)
        assert (ours[0], ours[1].tolist()) == (count, parts.tolist())


@pytest.mark.parametrize("freedom", [1, 2, 9, 99, 500])
def test_the_tails_are_scipys(freedom):
    for statistic in (0.0, 0.01, 0.7, 3.0, 40.0):
        for groups in (1, 2, 5):
            arguments = groups, freedom, statistic
            assert own_special.fdtrc(*arguments) == pytest.approx(special.fdtrc(*arguments), 1e-8)
        for signed in (statistic, -statistic):
            expected = special.stdtr(freedom, signed)
            assert own_special.stdtr(freedom, signed) == pytest.approx(expected, 1e-8)

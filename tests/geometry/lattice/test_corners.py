import math
from itertools import product

import pytest

from support.scenes import degenerate_scene
from twocut.arrays import to_fractions
from twocut.geometry.best.cut import best_cut
from twocut.geometry.lattice.corners import cut_vertices, with_midpoint
from twocut.geometry.lattice.polygon import body_from_vertices
from twocut.geometry.paper.cuts import gmi_cuts, paper_cuts


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_rounded_body_gets_vertices_that_are_exactly_lattice_free(seed):
    scene = degenerate_scene(seed)
    rounded = scene.as_float()
    for cut in (*paper_cuts(rounded).cuts, *gmi_cuts(rounded), best_cut(rounded)):
        body = body_from_vertices(scene.f, cut_vertices(scene.f, cut, reach=3))
        near = product(*(range(math.floor(value) - 5, math.floor(value) + 6) for value in scene.f))
        assert min(body.gauge(to_fractions(list(near)) - scene.f)) >= 1
        if cut.kind == "triangle":
            assert body.gauge(scene.rays).astype(float) == pytest.approx(cut.unlifted)


def test_a_new_vertex_halves_the_longest_edge_whatever_the_order():
    vertices, new = with_midpoint(to_fractions([(0, 0), (1, 1), (4, 0), (0, 1)]))
    assert vertices[new].tolist() == [2, 0]
    assert {tuple(vertices[new - 1]), tuple(vertices[new + 1])} == {(0, 0), (4, 0)}

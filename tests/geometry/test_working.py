import random
from fractions import Fraction

import pytest

from twocut.geometry.listing import list_cuts
from twocut.geometry.scene import Scene
from twocut.geometry.working import coefficient_working


def random_scene(seed):
    draw = random.Random(seed)
    f = [draw.randint(-3, 3), draw.randint(-3, 3) + Fraction(draw.randint(1, 6), 7)]
    rays = [[Fraction(draw.randint(-9, 9), draw.randint(1, 4)) for _ in "xy"] for _ in range(6)]
    return Scene.of(f, rays, [True] * 4 + [False] * 2, bounds=((f[0], None), (None, None)))


@pytest.mark.slow
@pytest.mark.parametrize("exact", [True, False])
def test_the_numbers_shown_give_the_coefficients_of_every_kind_of_cut(exact):
    kinds, moved, never_leave = set(), 0, 0
    for seed in range(40):
        scene = random_scene(seed) if exact else random_scene(seed).as_float()
        for cut in list_cuts(scene, exact=exact, best=seed < 8).cuts:
            kinds.add(cut.kind)
            for ray, vector in enumerate(scene.rays):
                first, translate, lifted = coefficient_working(
                    cut, vector, lifted=scene.integer[ray]
                )
                for found, psi in ((first, cut.unlifted), (lifted or first, cut.coefficients)):
                    quotient = found.form @ found.ray / (found.level - found.form @ scene.f)
                    wanted = psi[ray] if exact else pytest.approx(psi[ray], abs=1e-9)
                    assert quotient == wanted == found.psi
                    if found.point is not None:
                        assert found.form @ found.point == pytest.approx(found.level, abs=1e-7)
                    never_leave += found.point is None
                if lifted is not None:
                    moved += 1
                    assert not (translate % 1).any()
                    assert (lifted.ray - vector).tolist() == pytest.approx(translate.tolist())
                    assert cut.kind != "wedge" or translate[0] == 0
    assert kinds >= {"gmi", "triangle", "wedge", "best"}
    assert min(moved, never_leave) > 20

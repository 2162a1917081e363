import pytest

from support.scenes import scenes_with_cuts
from twocut.geometry.lattice.body_cut import lifted_by


@pytest.mark.slow
def test_the_winning_translate_gives_the_closed_forms_coefficient():
    cases = scenes_with_cuts(40)
    assert {cut.kind for _, cut in cases} == {"triangle", "wedge", "split"}
    for scene, cut in cases:
        rays = scene.rays[scene.integer].astype(float)
        values, shifts = lifted_by(cut, rays)
        exact = pytest.approx(cut.coefficients[scene.integer].astype(float), abs=1e-9)
        assert values == exact
        assert cut.body.as_float().gauge(rays + shifts) == exact
        assert not (shifts % 1).any()
        assert cut.kind != "wedge" or not shifts[:, 0].any()

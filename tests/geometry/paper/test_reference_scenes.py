import json
from fractions import Fraction

import pytest

from twocut.geometry.paper.cuts import paper_cuts
from twocut.geometry.scene import Scene


@pytest.mark.slow
@pytest.mark.parametrize("exact", [True, False])
def test_all_reference_scenes_agree(data, exact):
    lines = (data / "pairs.jsonl").read_text().splitlines()
    assert len(lines) == 150
    for line in lines:
        given, expected = json.loads(line)["scene"], json.loads(line)["cuts"]
        scene = Scene.of(
            given["f"],
            [ray["r"] for ray in given["rays"]],
            [ray["integer"] for ray in given["rays"]],
            given.get("bounds", ((None, None), (None, None))),
        )
        cuts = paper_cuts(scene if exact else scene.as_float()).cuts
        assert [(cut.construction.side, cut.kind, cut.construction.case) for cut in cuts] == [
            (cut["side"], cut["kind"], cut["case"]) for cut in expected
        ]
        for cut, wanted in zip(cuts, expected, strict=True):
            ours = [cut.construction.eta, cut.construction.mu, *cut.unlifted, *cut.coefficients]
            texts = [wanted["eta"], wanted["mu"], *wanted["unlifted"], *wanted["coefficients"]]
            theirs = [Fraction(text) for text in texts]
            if exact:
                assert all(isinstance(value, Fraction) for value in ours)
                assert ours == theirs
                assert list(cut.body.gauge(scene.rays)) == list(cut.unlifted)
            else:
                assert ours == pytest.approx([float(value) for value in theirs], abs=1e-10)

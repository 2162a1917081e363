"""A cut of three rows needs its own module and one registration, and then works everywhere."""

import json
from dataclasses import replace

import pytest

import twocut
from support.octahedra import OCTAHEDRA, OctahedronOrigin
from support.random_milps import random_packing
from support.vipr_checker import check
from twocut.diagnosis.proofs.proof import prove
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.origins import origin_document, read_origin

pytestmark = pytest.mark.slow

MODEL = twocut.load_example("workshop")


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(GENERATORS, "octahedra", OCTAHEDRA)


def test_its_root_cuts_are_proved_and_remove_no_solution():
    count = 0
    for seed in range(12):
        model, points = random_packing(seed)
        for cut in twocut.root_cuts(model, "octahedra").cuts:
            assert (cut.kind, len(cut.rows), cut.proved) == ("octahedron", 3, True)
            assert max(map(cut.violation, points), default=0) <= 1e-9
            count += 1
    assert count >= 5


@pytest.mark.parametrize("exact", [False, True])
def test_it_runs_in_rounds(exact):
    first, second, *_ = twocut.cutting_rounds(MODEL, "octahedra", max_rounds=2, exact=exact).rounds
    assert second.lp_value < first.lp_value
    assert {(cut.kind, cut.proved, cut.exact) for cut in first.cuts} == {
        ("octahedron", True, exact)
    }
    assert first.cuts[0].label == "octahedron cut of {}, {} and {}".format(*first.cuts[0].rows)


def test_a_dive_saves_it_and_opens_again(tmp_path):
    dive = twocut.dive(MODEL, "octahedra")
    assert (dive.status, dive.failures) == ("integral", [])
    dive.save(path := tmp_path / "dive.json")
    document = json.loads(path.read_text())
    [origin, *_], *_ = document["nodes"][0]["rounds"][0]["cuts"]
    assert (document["twocut_dive"], origin["type"]) == (3, "octahedron")
    assert isinstance(again := read_origin(origin, MODEL), OctahedronOrigin)
    assert json.loads(json.dumps(origin_document(again))) == origin
    assert twocut.read_dive(path).gap_closed == dive.gap_closed


def test_another_program_can_check_it(command, tmp_path):
    path = tmp_path / "proof.vipr"
    found = command(
        "verify", "workshop", "--generator", "octahedra", "--certificate", path, "--json"
    )
    assert found.json["proved"] == found.json["certificate"]["cuts"] == len(found.json["cuts"]) > 0
    bound = twocut.root_cuts(MODEL, "octahedra").lp_value_after
    assert float(check(path.read_text()).bound) == pytest.approx(bound)


def test_a_body_with_a_lattice_point_inside_proves_nothing():
    class TooLarge(OctahedronOrigin, frozen=True):
        def edges(self):
            edges = super().edges()
            edges[0, 3] += 0.001
            return edges

    cut = twocut.root_cuts(MODEL, "octahedra", prove=False).cuts[0]
    origin = TooLarge(cut.kind, cut.origin.rows, cut.origin.corner)
    verdict = prove(twocut.optimal_tableau(MODEL), replace(cut, origin=origin), witness_seconds=0)
    assert (verdict.status, "lattice point" in verdict.sentence) == ("unproved", True)

import copy
import json
import random

import numpy as np
import pytest

from support.needs import PROJECT
from twocut import limits
from twocut.errors import InputError, LimitError
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.outcome import node_figures
from twocut.experiments.dive.saved import dive_text, parse_dive, read_dive, save_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.formats.stored.embedded import model_document
from twocut.lp.relaxation import Relaxation
from twocut.separation.generators.registry import GENERATORS

SAMPLE = PROJECT / "tests/samples/dive-1.json"


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_a_saved_dive_reopens_with_the_same_lps_and_bases(tmp_path, generator):
    dive = run_dive(load_example("facility"), settings=DiveSettings(generator=generator, rounds=2))
    save_dive(dive, tmp_path / "dive.json")
    again = read_dive(tmp_path / "dive.json")
    assert dive_text(again) == dive_text(dive)
    assert model_document(again.model) == model_document(dive.model)
    assert (again.settings, node_figures(again)) == (dive.settings, node_figures(dive))
    for depth, node in enumerate(dive.nodes):
        for number in range(len(node.rounds) + 1):
            (lp, basis), (same_lp, same_basis) = (
                dive.lp_at(depth, number),
                again.lp_at(depth, number),
            )
            assert model_document(lp) == model_document(same_lp)
            assert basis.same_as(same_basis)


def test_the_first_version_opens_whole_without_its_generator():
    stored, dive = json.loads(SAMPLE.read_text()), read_dive(SAMPLE)
    assert dive.settings.generator not in GENERATORS
    written = json.loads(dive_text(dive))
    assert dive.settings == DiveSettings(generator="faulty", rounds=2)
    newer = {"twocut_dive": 3, "made_by": {}, "settings": None}  # Settings may be added.
    assert written | {"settings": None} == stored | newer
    for depth, node in enumerate(dive.nodes):
        for number, made in enumerate(node.rounds):
            vertex = Relaxation(*dive.lp_at(depth, number)).solve()
            assert (vertex.iterations, vertex.value) == (0, pytest.approx(made.start.value))
    [failure] = dive.failures
    assert (failure.kind, failure.violation) == ("invalid-cut", pytest.approx(0.25))
    assert dive.nodes[-1].rounds[failure.round - 1].cuts[-1].origin == failure.cut.origin
    assert any(cut.origin.choice.normals for made in dive.nodes[0].rounds for cut in made.cuts)


def test_a_dive_that_ran_out_of_time_at_once_is_saved_too():
    dive = run_dive(load_example("knapsack"), settings=DiveSettings(time_limit=1e-9))
    again = parse_dive(dive_text(dive))
    assert (again.status, again.nodes) == ("time-limit", ())
    assert np.isnan(again.lp_value)


def test_a_newer_version_is_refused():
    with pytest.raises(InputError, match="version 3"):
        parse_dive(json.dumps({**json.loads(SAMPLE.read_text()), "twocut_dive": 4}))


def test_a_dive_too_large_to_reopen_is_not_saved(tmp_path, monkeypatch):
    dive = read_dive(SAMPLE)
    monkeypatch.setattr(limits, "MAX_JSON_VALUES", 100)
    with pytest.raises(LimitError, match="too large to save"):
        save_dive(dive, tmp_path / "dive.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_damaged_file_is_refused_or_usable():
    stored, chance, refused = json.loads(SAMPLE.read_text()), random.Random(0), 0
    for _ in range(300):
        document = parent = copy.deepcopy(stored)
        while True:
            key = chance.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
            if not (
                isinstance(parent[key], dict | list) and parent[key] and chance.random() < 0.85
            ):
                break
            parent = parent[key]
        parent[key] = chance.choice([None, -1, 0, 10**6, 0.5, "x", [], {}, True, [[]]])
        try:
            dive = parse_dive(json.dumps(document))
        except InputError:
            refused += 1
            continue
        node_figures(dive)
        for depth, node in enumerate(dive.nodes):
            for number, made in enumerate(node.rounds):
                dive.lp_at(depth, number)
                assert all(dive.pair_for(depth, number, cut.origin) != () for cut in made.cuts)
    assert refused > 150

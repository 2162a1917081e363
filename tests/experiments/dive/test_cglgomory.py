import json
import subprocess
import sys

import pytest

from support.diving import instance_with_target
from support.needs import python_mip
from support.random_milps import extreme_solutions, random_milp
from twocut.errors import InputError
from twocut.experiments.dive import cglgomory
from twocut.experiments.dive.cglgomory import gomory_cuts
from twocut.experiments.dive.diver import generator_for, run_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step

with_mip = pytest.mark.usefixtures("cbc")


@pytest.fixture
def cbc():
    python_mip()


@with_mip
@pytest.mark.parametrize("name", ["set1ch", "stein27"])
def test_cglgomory_cuts_from_our_degenerate_basis_and_agrees_with_our_gmi_cuts(data, name):
    relaxation = Relaxation(instance_with_target(data, name)[0])
    theirs = gomory_cuts(relaxation.solve())
    ours = [cut.depth for cut in cutting_step(relaxation, "gmi").cuts]
    assert len(theirs) > len(ours) / 2
    assert all(pytest.approx(cut.depth, rel=1e-4) in ours for cut in theirs)


@with_mip
def test_its_cuts_keep_every_solution_under_ranges_shifts_and_maximisation():
    checked = 0
    for seed in range(60):
        model = random_milp(seed, continuous=False)
        vertex = Relaxation(model).solve()
        for cut in gomory_cuts(vertex) if vertex.fractional_rows().size else ():
            assert cut.violation(vertex.point) == pytest.approx(1)
            assert all(cut.violation(point) < 1e-7 for point in extreme_solutions(model))
            checked += 1
    assert checked > 20


@with_mip
def test_a_dive_on_it_keeps_our_two_row_cuts_and_none_of_our_gmi_cuts(data):
    dive = run_dive(*instance_with_target(data, "p0033"), DiveSettings(base="cglgomory"))
    origins = [cut.origin for node in dive.nodes for cut in node.rounds[0].cuts]
    assert {len(origin.rows) for origin in origins} == {0, 2}
    assert (dive.status, dive.gap_closed[-1]) == ("integral", pytest.approx(100))


@pytest.mark.slow
@with_mip
def test_clp_writes_nothing_into_the_json():
    words = ["dive", "lot-sizing", "--base", "cglgomory", "--json"]
    done = subprocess.run([sys.executable, "-m", "twocut_app", *words], capture_output=True)
    assert json.loads(done.stdout)["status"] == "integral"


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(cglgomory, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"\[cgl\]"):
        generator_for(DiveSettings(base="cglgomory"))

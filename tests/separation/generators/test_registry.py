"""A generator is known by its interface alone."""

from dataclasses import replace

import pytest

import twocut
from twocut.separation.generators.registry import GENERATORS, Generator
from twocut.separation.generators.round import Round
from twocut.separation.origins import RowOrigin
from twocut_app.report.strokes import stroke_of


@pytest.mark.parametrize(("name", "exact"), [("textbook", True), ("lot-sizing", False)])
def test_a_generator_without_cuts_solves_nothing(monkeypatch, name, exact):
    idle = Generator("nothing", lambda tableau, progress: Round.of(tableau, []))
    monkeypatch.setitem(GENERATORS, "idle", idle)
    done = twocut.cutting_rounds(twocut.load_example(name), "idle", exact=exact)
    assert (done.status, [one.cuts for one in done.rounds]) == ("stalled", [()])


def test_a_cut_of_one_row_may_be_called_a_split(monkeypatch, tmp_path):
    def separate(tableau, progress):
        cuts = GENERATORS["gmi"].separate(tableau, progress).cuts
        named = [replace(cut, origin=RowOrigin("split", cut.origin.rows)) for cut in cuts]
        return Round.of(tableau, named)

    monkeypatch.setitem(GENERATORS, "splits", Generator("splits", separate))
    model = twocut.load_example("textbook")
    done = twocut.cutting_rounds(model, "splits", exact=True)
    assert (done.status, done.rounds[-1].lp_value) == ("integral", 7)
    first = done.rounds[0].cuts[0]
    assert (first.kind, first.rows, str(first), first.proved) == ("split", ("x1",), "x1 <= 2", True)
    twocut.dive(model, "splits").save(tmp_path / "dive.json")
    assert twocut.read_dive(tmp_path / "dive.json").status == "integral"


def test_no_two_generators_share_a_line_style():
    own = [f"mine{number}" for number in range(30)]
    names = [*GENERATORS, *own]
    assert len({stroke_of(name, own) for name in names}) == len(names)
    assert all(stroke_of(name, own) == stroke_of(name, ()) for name in GENERATORS)


@pytest.mark.slow
def test_every_result_holds_the_one_class_of_cut():
    model = twocut.load_example("workshop")
    tableau = twocut.optimal_tableau(model)
    cuts = [
        twocut.root_cuts(model).cuts[0],
        twocut.pair_cuts(tableau, "tables", "chairs").cuts[0],
        *(twocut.cutting_rounds(model, exact=exact).rounds[0].cuts[0] for exact in (False, True)),
        twocut.dive(model, lambda _: [({"tables": -1}, 1)]).failures[0].cut,
    ]
    assert {type(cut) for cut in cuts} == {twocut.Cut}

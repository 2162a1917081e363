"""A region's slow parts are worked out where they can be cancelled, and never while drawing."""

import math
from fractions import Fraction

import pytest

from twocut import limits
from twocut.errors import CancelledError, LimitError
from twocut.examples import load_example
from twocut.formats.models import parse_model
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut.region.polyhedron import Polyhedron
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, default_axes, round_figure


def disc(sides):
    angles = (2 * math.pi * (k + 0.3) / sides for k in range(sides))
    rows = (f"{math.cos(a):.6f} x + {math.sin(a):.6f} y <= 1000.5" for a in angles)
    return Rounds.start(parse_model("\n".join(["max x + y", *rows, "x, y free integer"])))


def test_the_split_closure_hears_a_cancel(monkeypatch):
    progress, hull = Progress(), Polyhedron.hull
    # The integer hull passes its progress on, and the closure's small hulls do not.
    monkeypatch.setattr(
        Polyhedron, "hull", lambda *given: (given[2:] or progress.cancel(), hull(*given))[1]
    )
    with pytest.raises(CancelledError):
        round_figure(disc(12), FigureSettings(axes=(0, 1), closure=True), progress=progress)


@pytest.mark.parametrize(("name", "axes"), [("textbook", (0, 1)), ("pyramid", (0, 1, 2))])
def test_drawing_works_out_no_hull(monkeypatch, name, axes):
    figure = round_figure(Rounds.start(load_example(name)), FigureSettings(axes=axes, closure=True))
    monkeypatch.setattr(Polyhedron, "hull", None)
    assert "integer hull" in dict(draw_region(*figure).legend).values()


def test_a_region_with_too_many_corners_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DRAWN_CORNERS", 10)
    with pytest.raises(LimitError, match="10 corners"):
        round_figure(disc(12), FigureSettings(axes=(0, 1)))


def test_a_coefficient_near_the_smallest_float_is_drawn():
    model = parse_model("max x + y\n3 x + 2 y <= 7\nx + 4.5e-310 y <= 2\nx, y integer")
    region, options = round_figure(Rounds.start(model), FigureSettings(axes=(0, 1)))
    assert region.optimum == (0, Fraction(7, 2))
    assert "LP region" in dict(draw_region(region, options).legend).values()


@pytest.mark.parametrize(
    ("across", "up"), [("x1", "x2"), ("x", "y"), ("x_2", "x_10"), ("x₁", "x₂")]
)
def test_the_axes_follow_the_names(across, up):
    lp = Rounds.start(parse_model(f"max {up}\n3 {across} + 2 {up} <= 6")).current
    assert [lp.model.column_names[axis] for axis in default_axes(lp)] == [across, up]


@pytest.mark.slow
def test_a_long_run_of_rounds_keeps_only_its_latest_tableaux():
    lps = Rounds.start(load_example("type1")).run("gmi", 60).lps
    assert ["whole" in vars(lp) for lp in lps[::30]] == [False, True, True]
    assert lps[0].point == Rounds.start(load_example("type1")).current.point

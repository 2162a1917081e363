"""Each step's numbers and claims, against the engine or an enumeration.

A test is named after its lesson and its steps. It quotes the text with the engine's values filled
in, so that a change to either side fails it.
"""

import math
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import twocut
from support.books import TAHA, WOLSEY, cells, table
from support.lessons import at, moved, point, says, value
from support.needs import PROJECT
from support.plane import exact_body
from twocut.arrays import to_fractions
from twocut.examples import load_example
from twocut.experiments.dive.target import find_target
from twocut.formats.models import parse_model
from twocut.geometry.best.splits import split_cuts
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.classify import classify
from twocut.geometry.paper.cuts import gmi_cuts
from twocut.geometry.scene import Scene
from twocut.nodes.exact_cuts import scene_cut_of
from twocut.nodes.moves import PairMove, RowMove
from twocut.nodes.rounds import Rounds
from twocut.region.region import Region
from twocut_app.lessons.checks import check
from twocut_app.lessons.library import builtin_lessons
from twocut_app.lessons.overlay import drawing_options
from twocut_app.lessons.step_state import StepState

HALF = Fraction(1, 2)
LATTICE = to_fractions(list(product(range(-4, 6), repeat=2)))
RAYS = to_fractions(list(product(range(-8, 9), repeat=2))) / 6


def test_every_step_has_a_test_here():
    names = (re.fullmatch(r"test_([a-z_]+)((?:_\d)+)", name) for name in globals())
    tested = {(m[1], int(number)) for m in names if m for number in m[2].split("_")[1:]}
    assert tested == {
        (name.replace("-", "_"), number)
        for name, lesson in builtin_lessons().items()
        for number in range(1, len(lesson.steps) + 1)
    }


def optimum(state):
    return [state.rounds.current.point[name] for name in state.step.source.axes]


def heights(state, points=LATTICE):
    """Below 1 inside the step's body, and 1 on its boundary."""
    return state.chosen.cut.body.gauge(to_fractions(points) - state.scene.f)


def on_boundary(state):
    return [tuple(x) for x in LATTICE[heights(state) == 1]]


def lifted(state, rays):
    """The lifted coefficients that the step's body gives to other integer rays."""
    scene = Scene.of(state.scene.f, rays, [True] * len(rays))
    return body_cut(scene, state.chosen.cut.body).coefficients


def rates(ray):
    return -ray[0], ray[0] + 2 * ray[1], ray[0] - 2 * ray[1]


def test_why_1():
    state = at("why", 1)
    lp = state.rounds.current
    says(state, "z = 4x_1 - x_2", r"7x_1 - 2x_2 \le 14 x_2 \le 3 2x_1 - 2x_2 \le 3")
    assert (lp.model.cost.tolist(), lp.model.sense) == ([4, -1], "max")
    assert (lp.model.values.tolist(), lp.model.row_upper.tolist()) == (
        [7, -2, 1, 2, -2],
        [14, 3, 3],
    )
    says(state, f"{point(optimum(state))}, where z = {lp.value}", f"so {lp.value} is a bound")


def test_why_2_3():
    state = at("why", 2)
    row, [cut] = state.rounds.current.whole.row("x1"), state.rounds.cuts[0]
    a, b = (-row.coefficients[name] for name in ("s[a]", "s[b]"))
    says(state, f"x_1 + {a} x_3 + {b} x_4 = {row.value}", r"it says x_1 \le 2")
    says(state, rf"{a % 1} x_3 + {b % 1} x_4 \ge {row.value % 1}")
    assert (str(cut), cut.psi["s[a]"]) == ("x1 <= 2", (a % 1) / (row.value % 1))
    corners = Region.of(state.rounds.current.model).uncut.points
    assert max(Fraction(x, scale) for x, _, scale in corners) < 3

    first, second = at("why", 3, round=1), at("why", 3, round=2)
    says(first, f"optimum is {point(optimum(first))} and the bound is {value(first, 'lp-bound')}")
    [cut] = first.rounds.cuts[1]
    assert (str(cut), cut.rows) == ("x1 - x2 <= 1", ("x2",))
    solutions = [
        (x, y) for x, y in product(range(5), range(4)) if 7 * x - 2 * y <= 14 and x - y < 2
    ]
    best = max(4 * x - y for x, y in solutions)
    says(second, r"x_1 - x_2 \le 1", f"optimum is {point(optimum(second))}", f"z = {best}.")
    assert value(second, "lp-bound") == best
    assert all(x <= 2 for x, _ in solutions)


def test_why_4():
    state = at("why", 4)
    model = state.rounds.current.model
    corners = Region.of(
        model, [model.column_index(name) for name in ("x1", "x2", "y")]
    ).uncut.points
    assert set(corners) == {(0, 0, 0, 1), (2, 0, 0, 1), (0, 2, 0, 1), (2, 2, 2, 3)}
    [height] = set(optimum(state))
    says(state, "(0, 0), (2, 0) and (0, 2)", f"x_1 = x_2 = y = {height}", "Six integer points")
    tops = [min(x1, x2, 2 - x1 - x2) for x1, x2 in LATTICE]
    assert (max(tops), tops.count(0)) == (0, 6)


@pytest.mark.slow
def test_why_5_7():
    task = at("why", 7).step.task
    states = [at("why", 7, round=k) for k in range(11)]
    bounds = [value(state, "lp-bound") for state in states]
    assert bounds == [Fraction(2, 2 * k + 3) for k in range(11)]
    assert [k for k, state in enumerate(states) if check(task, state).done] == [7]
    assert bounds[7] < Fraction(1, 8) <= bounds[6]
    says(states[0], r"below 1/8", r"\frac2{2k+3}", f"Seven rounds leave {bounds[7]}", "take 99")
    longer = states[0].rounds.run("gmi", 99).lps
    assert longer[99].value < Fraction(1, 100) <= longer[98].value

    state = at("why", 5)
    says(state, "falls from {} to {}, {}, {} and so on".format(*bounds))
    assert [lp.value for lp in state.rounds.lps] == bounds[:7]
    assert {tuple(cut.rows for cut in cuts) for cuts in state.rounds.cuts[:-1]} == {
        (("x1",), ("x2",))
    }
    # For any small split, a point of the floor's inside is on or beyond one of its two lines.
    inside = [(x, y) for x, y in RAYS if min(x, y, 2 - x - y) > 0]
    for a, b in set(product(range(-3, 4), repeat=2)) - {(0, 0)}:
        levels = [a * x + b * y for x, y in inside]
        assert math.floor(max(levels)) >= min(levels)


def test_why_6():
    rounds = at("why", 6, round=1).rounds
    [cut] = rounds.cuts[0]
    assert (str(cut), set(cut.rows), rounds.current.integral) == ("y <= 0", {"x1", "x2"}, True)
    floor = exact_body(["2/3", "2/3"], [(0, 0), (2, 0), (0, 2)])
    body = scene_cut_of(rounds.lps[0].whole, cut)[1].body
    assert body.gauge(RAYS).tolist() == floor.gauge(RAYS).tolist()
    says(at("why", 6), r"the cut y \le 0")


def test_cone_1_2():
    model = parse_model("max x2\nst\n x1 + 2 x2 <= 7\n -x1 + x2 <= 1\ngeneral x1 x2\nend")
    solved = twocut.exact_pair_scene(twocut.optimal_tableau(model), "x1", "x2")
    state = at("cone", 1)
    f, (first, second) = state.scene.f, state.scene.rays
    assert (solved.f.tolist(), solved.rays.tolist()) == (f.tolist(), state.scene.rays.tolist())
    says(state, "x_1 + 2x_2 + s_1 = 7 -x_1 + x_2 + s_2 = 1")
    says(state, f"x_1 = {f[0]} - {-first[0]} s_1 + {second[0]} s_2")
    says(state, f"x_2 = {f[1]} - {-first[1]} s_1 - {-second[1]} s_2")
    says(at("cone", 2), f"r^1 = {point(first)} and r^2 = {point(second)}")


def test_cone_3_4():
    assert all(x % 1 for x in at("cone", 3).scene.f)
    state = at("cone", 4, s1=3, s2=2)
    says(
        state, f"lattice point {point(state.path()[-1])}", "s = (3, 2)", r"3\psi_1 + 2\psi_2 \ge 1"
    )
    assert check(state.step.task, state).done


def test_gmi_1_2():
    state = at("gmi", 2)
    f, rays, psi = state.scene.f, state.scene.rays, state.chosen.cut.unlifted
    says(at("gmi", 1), f"x_2 = {f[1]}", "three rays", r"x_2 \le 0 \text{or} x_2 \ge 1")
    assert (len(rays), {y for _, y in on_boundary(state)}, heights(state).min()) == (3, {0, 1}, 1)
    says(state, f"climbs {rays[0, 1]} for each unit, and has {1 - f[1]} to go")
    says(state, f"leaves at s_1 = {1 / psi[0]}", rf"\psi_1 = {psi[0]}")
    assert value(moved(state, "ray", 0, [1, 0]), "psi s1") == 0
    s = to_fractions(["1/3", "1/5", "1/7"])
    weights, diamonds = psi * s, f + rays / psi[:, None]
    assert ((1 - weights.sum()) * f + weights @ diamonds == f + s @ rays).all()


def test_gmi_3_4():
    state = at("gmi", 3)
    climb = state.scene.rays[2, 1]
    says(state, f"climbs {climb}, which is 1 + {climb - 1}", f"climbs only {climb - 1}")
    says(state, f"falls from {value(state, 'psi s3')} to {value(state, 'lifted s3')}")
    assert value(moved(state, "ray", 2, [1, climb - 1]), "psi s3") == value(state, "lifted s3")
    state = at("gmi", 4)
    f, ray = state.scene.f, state.scene.rays[1]
    says(state, f"f = {point(f)}", f"is {point(ray)}", f"falls {-ray[1]} for each unit")
    says(state, f"has {f[1]} to go, so it leaves at s_2 = {1 / value(state, 'psi s2')}")


def test_fractional_parts_1_2():
    state = at("fractional-parts", 1)
    (first, second), b, psi = -state.scene.rays[:, 1], state.scene.f[1], state.chosen.cut.unlifted
    says(state, f"x_2 - {-first} s_1 + {second} s_2 = {b}")
    assert psi.tolist() == [-first / (1 - b), second / b]
    says(state, rf"\psi_1 = {psi[0]} and \psi_2 = {psi[1]}")
    for a in (Fraction(k, 12) for k in range(1, 24)):
        state = at("fractional-parts", 2, a=a)
        down, up = a % 1 / b, (1 - a % 1) / (1 - b)
        assert (value(state, "lifted s1"), down < up) == (min(down, up), a % 1 < b)
    says(state, f"x_2 + a s_1 = {state.scene.f[1]}")


def test_fractional_parts_3_4():
    def cuts(row):
        """The ψ of the fractional and of the GMI cut, from a model that has this row."""
        text = f"max - s1 - s2\nst\n {row}\nbounds\n x2 free\ngeneral x2 s1 s2\nend"
        rounds = Rounds.start(parse_model(text))
        return [rounds.apply(RowMove("x2", kind)).cuts[0][0].psi for kind in ("gomory", "gmi")]

    state = at("fractional-parts", 3)
    says(state, "x_2 + {} s_1 + {} s_2 = {}".format(*-state.scene.rays[:, 1], state.scene.f[1]))
    fractional, gmi = cuts("6 x2 + s1 + 5 s2 = 2")
    says(state, r"makes {s1} s_1 + {s2} s_2 \ge 1".format(**fractional))
    says(state, r"gets {s1} s_1 + {s2} s_2 \ge 1".format(**gmi))
    assert state.chosen.cut.coefficients.tolist() == [gmi["s1"], gmi["s2"]]

    state = at("fractional-parts", 4)
    a, b = -state.scene.rays[0, 1], state.scene.f[1]
    fractional, gmi = cuts("12 x2 + 21 s1 + 12 s2 = 4")
    says(state, f"x_2 + {a} s_1 = {b}", rf"\{{a\}} = {a % 1} and \{{b\}} = {b}")
    says(state, f"gives {1 - a % 1} / {1 - b}", f"fractional cut has {fractional['s1']}")
    assert value(state, "lifted s1") == gmi["s1"] == (1 - a % 1) / (1 - b)


def test_cases_1_2_3():
    state = at("cases", 3)
    assert state.scene.f.tolist() == [0, HALF]
    assert [cut.axis for cut in gmi_cuts(state.scene)] == [1]
    gmi = [value(state, f"gmi s{k}") for k in (1, 2, 3, 4)]
    assert min(gmi[:2]) > 1 > max(gmi[2:])
    corners = state.chosen.cut.construction.corners
    met = [HALF - y / x for x, y in state.scene.rays if x < 0]
    assert (corners["p2"].tolist(), corners["p3"].tolist()) == ([-1, max(met)], [-1, min(met)])
    assert heights(state, [(0, 1), (0, 0)]).tolist() == [1, 1]
    assert (value(state, "eta"), value(state, "mu")) == (max(met) - 1, -min(met))
    says(state, "from p^2 through (0, 1), and one from p^3 through (0, 0)")


def test_cases_4():
    state = at("cases", 4)
    assert on_boundary(state) == [(-1, 0), (-1, 1), (0, 0), (0, 1)]
    apex = state.chosen.cut.construction.corners["p1"]
    assert (heights(state).min(), 0 < apex[1] < 1) == (1, True)
    gains = [value(state, f"gmi s{k}") - value(state, f"psi s{k}") for k in (1, 2, 3, 4)]
    assert np.sign(gains).tolist() == [1, 1, -1, -1]
    says(state, f"This is a {value(state, 'shape')}: one edge has two or more")


def test_cases_5_7():
    state = at("cases", 5)
    built, (corners, inside) = state.chosen.cut.construction, drawing_options(state).rejected
    assert corners[1:].tolist() == [[-1, built.top], [-1, built.bottom]]
    assert exact_body(state.scene.f, corners).gauge(inside[None] - state.scene.f) < 1
    says(state, f"has {point(inside)} inside", f"q^2 = {point(built.corners['p2'])}")
    assert -built.top % 1 < built.bottom % 1
    assert [x for x in on_boundary(state) if sum(x) == 1] == [(-1, 2), (0, 1), (1, 0)]

    state = at("cases", 7)
    says(state, " and ".join(point(move.to) for move in state.step.task.solution))
    for move in state.step.task.solution:
        state = state.after(move)
    built = state.chosen.cut.construction
    assert (built.case, built.top, built.bottom, len(on_boundary(state))) == ("ii", 2, 0, 6)
    assert built.corners["p1"].tolist() == [1, 0]


def test_cases_6():
    state = at("cases", 6)
    assert {sum(x) for x in on_boundary(state)} == {0, 1}
    says(state, r"x_1 + x_2 \le 0 \text{or} x_1 + x_2 \ge 1")
    [gmi] = gmi_cuts(Scene.of([0, sum(state.scene.f)], [(0, sum(r)) for r in state.scene.rays]))
    assert gmi.coefficients.tolist() == state.chosen.cut.coefficients.tolist()


def test_maximum_1_2_5():
    state = at("maximum", 1)
    upper, lower, apex = state.scene.vertices
    assert [x + 2 * y for x, y in (upper, apex, state.scene.f)] == [2, 2, 1]
    assert [x - 2 * y for x, y in (lower, apex)] + [upper[0], lower[0]] == [0, 0, -1, -1]
    assert state.chosen.cut.body.gauge(RAYS).tolist() == [max(rates(ray)) for ray in RAYS]
    psi, [ray] = value(state, "psi s1"), state.scene.rays
    assert psi == rates(ray)[1]
    says(state, f"is {point(ray)}. Its rate is {psi}, so it meets the edge at s_1 = {1 / psi}")
    [psi] = {value(at("maximum", 2, r2=r2), "psi s1") for r2 in ("-1/2", 0, "1/4", "1/2")}
    says(at("maximum", 2), rf"\psi stays at {psi}", r"\max(-r_1,\; r_1 + 2r_2,\; r_1 - 2r_2)")
    state = at("maximum", 5)
    [ray] = state.scene.rays
    says(state, f"is {point(ray)}", "The rates are {}, {} and {}, so".format(*rates(ray)))
    assert value(state, "psi s1") == rates(ray)[2]


def test_maximum_3_4():
    assert heights(at("maximum", 3)).min() == 1
    assert all(max(rates(ray)) > 0 for ray in RAYS if any(ray))
    state = at("maximum", 4)
    assert state.chosen.cut.body.gauge(RAYS).tolist() == [max(rates(ray)[1:]) for ray in RAYS]
    says(state, rf"At r_2 = 0 it moves away from both edges, and \psi = {value(state, 'psi s3')}")
    psi, f, rays = state.chosen.cut.unlifted, state.scene.f, state.scene.rays
    # With a ray to the right, there are solutions on which to try the negative coefficient.
    psi, rays = np.append(psi, HALF), np.vstack([rays, [HALF, 0]])
    ways = [s for s in map(np.array, product(range(5), repeat=4)) if not any((f + s @ rays) % 1)]
    assert min(psi @ s for s in ways if (f + s @ rays)[0] >= 0) == 1


def test_lifting_1_2_3():
    state = at("lifting", 2)
    psi, ray = value(state, "psi s3"), state.scene.rays[2]
    assert heights(state).tolist() == heights(at("maximum", 1)).tolist()
    says(at("lifting", 1), f"is {point(ray)}", rf"a third of its length, so \psi = {psi}")
    least = min(max(rates(ray + k)) for k in LATTICE)
    assert least == max(rates(ray - 1)) == value(state, "lifted s3")
    says(state, f"k = (-1, -1) brings {psi} down to {least}")
    state = at("lifting", 3)
    assert set(lifted(state, LATTICE)) == {0}
    assert set(lifted(state, LATTICE - state.scene.f)) == {1}
    assert max(lifted(state, RAYS * 7)) == 1


def test_lifting_4_5():
    state, model = at("lifting", 4), load_example("lifting")
    rounds, rows = Rounds.start(model), state.scene.axis_names
    gmi, plain, strong = (
        rounds.apply(move).current.value
        for move in (
            RowMove(rows[1]),
            PairMove(rows, "triangle", "right", lifted=False),
            PairMove(rows, "triangle", "right"),
        )
    )
    says(state, f"profit of {rounds.current.value}", f"that bound falls to {gmi}")
    says(state, f"the bound falls to {strong}", f"optimum is {find_target(model).value:g}")
    assert plain > gmi
    assert all(state.scene.rays[state.scene.names.index(s), 0] < 0 for s in ("cards", "atlases"))
    [coefficient] = {value(state, "lifted cards"), value(state, "lifted atlases")}
    says(state, f"coefficients fall to {coefficient}")
    state = at("lifting", 5)
    ray = state.scene.rays[2]
    says(state, f"now {point(ray)}", f"Adding (-1, 1) gives {point(ray + np.array([-1, 1]))}")
    says(state, f"coefficient was {value(state, 'psi s3')}")
    assert value(state, "lifted s3") == max(rates(ray + np.array([-1, 1])))


def test_wedges_1_2():
    triangle, wedge = at("wedges", 1), at("wedges", 2)
    assert triangle.scene.bounds[0][0] == triangle.scene.f[0] == 0
    assert heights(wedge, LATTICE[LATTICE[:, 0] >= 0]).min() == 1
    [slope] = {value(wedge, "eta"), value(wedge, "mu")}
    says(wedge, rf"\eta = \mu = {slope}")
    outside = [slope * x + y >= 1 or slope * x - y >= 0 for x, y in LATTICE]
    assert (heights(wedge) >= 1).tolist() == outside
    change = wedge.chosen.cut.unlifted - triangle.chosen.cut.unlifted
    assert np.sign(change).tolist() == [0, 0, -1, 0]


def test_wedges_3_4_5():
    state = at("wedges", 3)
    ray = state.scene.rays[2]
    says(state, f"s_3 is {point(ray)}", "are {1} and {2}, and".format(*rates(ray)))
    assert value(state, "psi s3") == rates(ray)[1] < 0
    says(state, f"s_4 = {1 / value(state, 'psi s4')} to reach", f"s_3 is {state.values['s3']}")
    assert heights(state, [at("wedges", 3, s4="19/6").path()[-1]]) == 1

    wedge = at("wedges", 4)
    assert max(heights(wedge, [(-1, 0), (-1, 1)])) < 1
    scene = replace(wedge.scene, rays=wedge.scene.rays.copy(), integer=np.arange(4) == 3)
    scene.rays[3] = to_fractions(["3/4", 0])
    wedge, triangle = (StepState.of(at("wedges", k).step, scene=scene) for k in (2, 1))
    assert value(triangle, "lifted s4") < value(wedge, "lifted s4")

    state = at("wedges", 5)
    [move] = state.step.task.solution
    says(state, f"Try the point {point(move.to)}")
    assert rates(state.after(move).scene.rays[2])[1] == 0


@pytest.mark.parametrize("t", [1, 4])
def test_beating_splits_1_2_3_4(t):
    """test_course.py has the bounds."""
    state = at("beating-splits", 1, t=t)
    f, rays = state.scene.f, state.scene.rays
    assert rays.tolist() == [[HALF / t, 0], [-1, t + HALF], [-1, -t - HALF]]
    assert (state.chosen.cut.unlifted.tolist(), any((f + rays[1]) % 1)) == ([1, 1, 1], False)
    assert at("beating-splits", 2, t=t).chosen.cut.unlifted.tolist() == [0, 2 * t + 1, 2 * t + 1]
    for split in split_cuts(state.scene, 5):
        assert max(split.unlifted[1:]) >= 2 * t + 1
    assert 1 / value(at("beating-splits", 4, t=4), "split-bound") == 9
    says(at("beating-splits", 4), "At t = 4 one triangle does nine times")


def test_zoo_1_2():
    psi = [value(at("zoo", 1, size=size), "psi s1") for size in ("5/4", "3/2", "7/4", 2)]
    assert psi == sorted(set(psi), reverse=True)
    assert len(on_boundary(at("zoo", 1, size=2))) == 6
    says(at("zoo", 1), f"it swallows {point(at('zoo', 1, size='9/4').chosen.point_inside)}")
    for five in combinations(product(range(3), repeat=2), 5):
        assert any((a + c) % 2 == (b + d) % 2 == 0 for (a, b), (c, d) in combinations(five, 2))


def test_zoo_3_4():
    state = at("zoo", 3)
    assert on_boundary(state) == [(0, 0), (0, 1), (1, 0), (1, 1)]
    for corner, shift in product(range(3), to_fractions([(1, 2), (-1, 2), (2, -1), (-2, -1)]) / 9):
        nudged = moved(state, "vertex", corner, state.scene.vertices[corner] + shift)
        assert value(nudged, "shape") in ("not maximal", "not lattice-free")
    thin = exact_body(["1/2", "1/3"], [(-10, 0), (11, 0), ("1/2", "21/20")])
    assert classify(thin).shape == "Type 2 triangle"

    def is_minimal(state):
        """No valid function is smaller if rays that sum to a solution cost 1 together."""
        return set(lifted(state, RAYS) + lifted(state, -state.scene.f - RAYS)) == {1}

    assert all(map(is_minimal, (at("zoo", 1, size=2), at("zoo", 2), state)))
    assert not is_minimal(at("zoo", 4))
    assert (len(on_boundary(at("zoo", 4))), (at("zoo", 4).scene.vertices % 1).all()) == (3, True)


def test_zoo_5_6():
    state = at("zoo", 5)
    assert on_boundary(state) == [(0, 0), (0, 1), (1, 0), (1, 1)]
    shear = np.array([[1, 1], [0, 1]])
    sheared = exact_body(state.scene.f @ shear, state.scene.vertices @ shear)
    assert classify(sheared).shape == "quadrilateral"
    dented = at("zoo", 6)
    assert value(dented, "shape") == "not maximal"
    wrong = (dented.scene.vertices != state.scene.vertices).any(axis=1)
    says(dented, "Push v{} and v{} straight".format(*np.flatnonzero(wrong) + 1))


def test_dives_1_2_3_5():
    for number in (2, 5):
        state = at("dives", number)
        for name in ("gmi", "deepest"):
            dive = state.dive(name)
            share = (state.bound(name) - dive.lp_value) / (dive.target.value - dive.lp_value)
            assert value(state, f"gap-closed {name}") == pytest.approx(100 * share)
            assert not dive.failures
    assert (dive.model.sense, dive.lp_value < state.bound("deepest")) == ("min", True)
    assert heights(at("dives", 1), [at("dives", 1).solution()]) >= 1 - 1e-9
    assert at("dives", 3, depth=5).gaps_closed("gmi")[-1] == pytest.approx(100)


def test_dives_4():
    state = at("dives", 4, depth=0)
    assert value(state, "gap-closed deepest") > value(state, "gap-closed gmi") + 20
    results = (PROJECT / "docs/results.md").read_text(encoding="utf-8")
    gmi, pairs, twice = (
        float(re.search(rf"^\| `{name}` \| [\d.]+ \(([\d.]+)\)", results, re.MULTILINE)[1])
        for name in ("gmi", "allpairs", "gmi-2rounds")
    )
    says(state, f"under {math.ceil(pairs - gmi)}% more", f"about {twice - gmi:.0f}% more")


def outcomes(state):
    return [state.tree.outcome(number) for number in range(len(state.tree))]


def test_branch_and_cut_1_2():
    state = at("branch-and-cut", 1)
    root, low, high = state.tree.ends
    says(state, f"x_1 = {root.point['x1']}", f"z = {low.value}", f"the bound {high.value},")
    assert outcomes(state) == ["branched", "integral", "open"]
    state = at("branch-and-cut", 2)
    assert [k for k, outcome in enumerate(outcomes(state)) if outcome == "integral"] == [1, 5, 6]
    assert (outcomes(state)[4], state.tree.status) == ("infeasible", "optimal")
    says(state, f"{len(state.tree)} nodes", f"z = {value(state, 'incumbent')} is best")


def test_branch_and_cut_3_4_5():
    state = at("branch-and-cut", 3)
    lp, other = state.tree[2].lp, state.tree[1].lp
    assert (str(*lp.cuts), state.tree.status) == ("x1 + x2 <= 5", "optimal")
    assert sum(other.point.values()) > 5
    says(state, point(lp.point.values()), point(other.point.values()), f"{len(state.tree)} nodes")
    state = at("branch-and-cut", 4)
    cone = [(x, y) for x, y in product(range(-30, 31), repeat=2) if x + y <= 6]
    best = max(8 * x + 5 * y for x, y in cone if 9 * x + 5 * y <= 45)
    says(state, f"z = {best}.", f"from {value(state, 'lp-bound')} down to {best}")
    state = at("branch-and-cut", 5)
    right = [text for text in state.step.task.choices if check(state.step.task, state, text).done]
    assert (value(state, "outcome"), right) == ("open", ["x1 ≤ 3 or x1 ≥ 4"])
    best = max(8 * x + 5 * y for x, y in product(range(4), range(3)))
    says(
        state, f"z = {value(state, 'incumbent')}", f"bound {value(state, 'lp-bound')}", f"= {best}."
    )


def test_by_hand_1_2_3():
    first, second, last = (at("by-hand", number) for number in (1, 2, 3))
    says(first, "x_2 + 7/22 x_3 + 1/22 x_4 = 7/2", r"7/22 x_3 + 1/22 x_4 \ge 1/2", r"x_2 \le 3")
    says(second, "x_1 - 1/22 x_3 + 3/22 x_4 = 9/2", r"21/22 x_3 + 3/22 x_4 \ge 1/2", r"3x_2 \le 10")
    assert [str(state.rounds.cuts[0][0]) for state in (first, second)] == ["x2 <= 3", "3 x2 <= 10"]
    slip = twocut.check_cut(second.step.source.model, "-1/22 x3 + 3/22 x4 >= 1/2")
    assert slip.witness == {"x1": 5, "x2": 0}
    says(second, r"x_1 \le 4", "(5, 0)")
    assert optimum(last) == [Fraction(32, 7), 3]


def test_dual_simplex_1_2_3_4():
    shown = [at("dual-simplex", 1), at("dual-simplex", 2, pivot=1), at("dual-simplex", 4)]
    assert [cells(state.working.tableau) for state in shown] == [*map(table, TAHA[1:4])]
    says(shown[0], "s_1 - 7/22 x_3 - 1/22 x_4 = -1/2")
    test = at("dual-simplex", 2)
    assert [str(ratio) for ratio in test.working.tableau.footer if ratio] == ["ratio", "9", "31"]
    says(test, r"63/22 \div 7/22 = 9", r"31/22 \div 1/22 = 31", "to 62")
    twice = [at("dual-simplex", 3, pivot=k) for k in range(3)]
    assert [cells(state.working.tableau) for state in twice] == [*map(table, WOLSEY[1:4])]
    says(twice[0], *map(point, twice[2].working.points[1:]), "59/7, then 8, then 15/2")
    says(shown[2], f"z = {shown[2].rounds.lps[-1].value}")

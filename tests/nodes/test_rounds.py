import itertools
from fractions import Fraction

import pytest

import twocut
from support.exactly import UNROUNDABLE_LP, in_fractions
from support.exercises import EXERCISE, lp_model, random_exercise
from support.random_milps import extreme_solutions, random_milp
from support.stored_nodes import read_nodes, stored_and_read
from twocut.errors import CancelledError, InputError
from twocut.formats.models import parse_model
from twocut.formats.writers import lp_text
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import GeneratorMove, PairMove, RowMove
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress

PAIRS = (None, "triangle", "wedge", "split")
BOTH = pytest.mark.parametrize("exact", [True, False], ids=["fractions", "floats"])


def start(text, exact=True):
    return Rounds.start(lp_model(f"{text}\nend"), exact=exact)


def bounds(rounds):
    return [str(lp.value) for lp in rounds.lps]


def cut_texts(rounds):
    return [str(cut) for cuts in rounds.cuts for cut in cuts]


def holds(cut, point):
    """Whether the cut keeps a point given by name, with a float read in binary and in decimal."""
    return all(
        sum(read(value) * point[name] for name, value in cut.coefficients.items()) >= read(cut.rhs)
        for read in (Fraction, lambda value: Fraction(str(value)))
    )


@pytest.mark.parametrize("generator", ["gomory", "gmi", "deepest", "best"])
def test_the_exercise_runs_as_in_the_book(generator):
    rounds = Rounds.start(EXERCISE).run(generator)
    assert (rounds.status, bounds(rounds)) == ("integral", ["59/7", "15/2", "7"])
    assert cut_texts(rounds) == ["x1 <= 2", "x1 - x2 <= 1"]


def test_any_row_can_be_cut_by_hand():
    first = Rounds.start(EXERCISE)
    # From z + 4/7 s1 + 1/7 s2 = 59/7, and from s3 − 2/7 s1 + 10/7 s2 = 23/7.
    of_objective, of_slack = (first.apply(RowMove(row, "gomory")) for row in ("z", "s[c]"))
    assert cut_texts(of_objective) + cut_texts(of_slack) == ["4 x1 - x2 <= 8", "5 x1 - x2 <= 11"]
    assert of_slack.cuts[0][0].psi == {"s[a]": Fraction(5, 2), "s[b]": Fraction(3, 2)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("exact", "generator", "seeds"),
    [(True, "gmi", 120), (True, "gomory", 50), (True, "deepest", 20), (False, "gmi", 50)],
)
def test_random_exercises_end_at_the_optimum_that_enumeration_finds(exact, generator, seeds):
    for seed in range(10_000, 10_000 + seeds):
        model, solutions, best = random_exercise(seed)
        rounds = Rounds.start(model, exact=exact).run(generator)
        assert rounds.status == ("infeasible" if best is None else "integral"), seed
        assert rounds.lps[-1].value == pytest.approx(best)
        assert best is None or tuple(rounds.lps[-1].point.values()) in solutions
        for cut in (cut for cuts in rounds.cuts for cut in cuts):
            a, b = (Fraction(cut.coefficients.get(name, 0)) for name in "xy")
            assert not cut.proved or all(a * x + b * y >= cut.rhs for x, y in solutions)
            assert cut.proved or not exact


@pytest.mark.slow
@BOTH
def test_no_move_on_a_mixed_model_removes_a_solution(exact):
    kinds = set()
    for seed in range(22):
        model = random_milp(seed)
        rounds = Rounds.start(model, exact=exact).run("gomory", 1)
        if rounds.status != "round-limit":
            rounds = rounds.at(0)
        if rounds.current.status != "optimal":
            continue
        points = in_fractions(extreme_solutions(model))[:40]
        names = [one.basic for one in rounds.current.whole.basics if one.integer][:3]
        moves = [RowMove(name, kind) for name in ["z", *names] for kind in ("gomory", "gmi")]
        moves += [PairMove((a, b), kind) for a in names for b in names if a < b for kind in PAIRS]
        for move in moves:
            try:
                after = rounds.apply(move)
            except NoCutError:
                continue
            [cut] = after.cuts_in_floats(rounds.position)
            assert not holds(cut, rounds.current.point)
            if cut.proved:
                kinds.add(cut.kind)
                assert all(
                    holds(cut, dict(zip(model.column_names, x, strict=True))) for x in points
                )
    assert kinds >= {"gomory", "gmi", "split", "triangle", "best"}


def test_splits_never_finish_where_one_triangle_does():
    first = Rounds.start(twocut.load_example("type1"))
    splits, triangle = first.run("gmi", 4), first.apply(PairMove(("y", "x"), "triangle"))
    assert (splits.status, bounds(splits)) == ("round-limit", ["1", "2/3", "1/2", "2/5", "1/3"])
    assert bounds(triangle) == ["1", "0"]
    assert (triangle.cuts[0][0].rows, len(first.lps)) == (("x", "y"), 1)


@BOTH
@pytest.mark.parametrize(
    ("text", "status", "value"),
    [
        ("max x\nst\n 2 x <= 3\ngeneral\n x", "integral", 1),
        ("max x\nst\n 1000 x <= 2999\ngeneral\n x", "integral", 2),
        ("max x\nst\n 1000000 x <= 2999999\ngeneral\n x", "integral", 2),
        ("max x\nst\n x + y <= 9\nbounds\n x <= 2.5\ngeneral\n x", "integral", 2),
        ("max x + y\nst\n 0.5 x + 0.3 y <= 1.15\n y <= 1\ngeneral\n x y", "integral", 2),
        ("max 2 x + y\nst\n 2 x + y <= 3\n y <= 0.5\ngeneral\n x", "integral", 2.5),
        ("max x - y\nst\n 2 x - 2 y <= 1\nbounds\n x free\n y free\ngeneral\n x y", "integral", 0),
        ("max x\nst\n 2 x <= 3", "integral", 1.5),
        ("max x\nst\n 2 x - 2 y = 1\n x <= 9\ngeneral\n x y", "infeasible", None),
        ("max x\nst\n x <= -1\ngeneral\n x", "infeasible", None),
        ("max x\nst\n 2 x >= 1\ngeneral\n x", "unbounded", None),
    ],
)
@pytest.mark.parametrize("generator", ["gomory", "gmi"])
def test_odd_models(exact, generator, text, status, value):
    rounds = start(text, exact).run(generator)
    assert (rounds.status, rounds.lps[-1].value) == (status, pytest.approx(value))


def test_floats_never_call_a_point_integral_that_only_looks_so():
    text = "max x\nst\n 1000000000 x <= 2999999999\ngeneral\n x"
    first = start(text, exact=False)
    assert (first.status, first.run().lps[-1].point) == ("round-limit", {"x": 2})


def test_a_line_of_optima_stalls_and_says_why():
    text = "max 2 x - 3 y\nst\n 2 x - 3 y <= 1\nbounds\n x free\n y free\ngeneral\n x y"
    rounds = start(text).run()
    assert (rounds.status, rounds.obstacle) == ("stalled", "No row of this tableau gives a cut.")


def test_a_cut_that_no_floats_can_hold_is_marked_in_floats_alone():
    rounds = Rounds.start(lp_model(UNROUNDABLE_LP)).apply(RowMove("x"))
    assert (rounds.cuts[0][0].proved, rounds.cuts_in_floats(0)[0].proved) == (True, False)
    assert rounds.run().status == "integral"


@pytest.mark.parametrize(
    ("move", "words"),
    [
        (RowMove("x"), "x is at an integer value"),
        (RowMove("height"), "height need not be an integer"),
        (RowMove("y", "gomory"), "is continuous. The GMI cut allows that"),
        (PairMove(("x", "x")), "two different rows"),
        (PairMove(("x", "y"), "wedge"), "and no wedge"),
        (GeneratorMove("nobody's"), "no generator"),
    ],
)
@BOTH
def test_a_move_that_gives_no_cut_says_why(exact, move, words):
    with pytest.raises(InputError, match=words):
        Rounds.start(twocut.load_example("type1"), exact=exact).apply(move)


def test_going_back_keeps_the_later_rounds_until_another_move_replaces_them():
    done = Rounds.start(EXERCISE).run()
    back = done.at(0)
    assert (back.current, back.lps, done.at(99).position) == (done.lps[0], done.lps, 2)
    assert bounds(back.apply(RowMove("z", "gomory"))) == ["59/7", "8"]
    assert (bounds(done.at(1).branch()), len(done.lps)) == (["59/7", "15/2"], 3)


@BOTH
def test_rounds_are_made_again_from_their_stored_moves(exact):
    model = twocut.load_example("workshop")
    rounds = Rounds.start(model, exact=exact).apply(PairMove(("tables", "chairs"), side="right"))
    rounds = rounds.run("gomory", 1)
    again = Rounds(stored_and_read(model, rounds.lps))
    assert (bounds(again), cut_texts(again)) == (bounds(rounds), cut_texts(rounds))
    assert (len(again.lps), again.exact) == (3, exact)
    with pytest.raises(InputError, match="'tables'"):
        stored_and_read(EXERCISE, rounds.lps)
    with pytest.raises(InputError, match="cannot be read"):
        read_nodes(model, [{"model": 0}, {"parent": 0, "move": {"type": "row"}}])
    with pytest.raises(InputError, match="both a parent and a model"):
        read_nodes(model, [{"model": 0}, {"parent": 0, "model": 0}])


def test_a_run_can_be_cancelled():
    progress = Progress(lambda message, _: message == "Round 3" and progress.cancel())
    with pytest.raises(CancelledError):
        Rounds.start(twocut.load_example("type1")).run("gmi", progress=progress)


def test_a_written_round_stays_valid_after_its_exact_cuts_have_outgrown_floats():
    matrix, sides = [[70, 2, 17], [21, 3, 89], [25, 75, 16]], [110, 248, 224]
    model = twocut.model_from_arrays([15, 4, 30], matrix, row_upper=sides, sense="max")
    exact, floats = (
        twocut.cutting_rounds(model, max_rounds=6, exact=exact).rounds[-1].model
        for exact in (True, False)
    )
    assert abs(exact.values).max() > 1e20
    assert "proved: false" in lp_text(exact)
    assert "proved: true" in lp_text(floats)
    read = parse_model(lp_text(floats))
    assert read.row_count == exact.row_count
    box = itertools.product(range(4), repeat=3)
    points = [x for x in box if (model.matrix @ x <= sides).all()]
    for row, side in zip(read.matrix.toarray()[3:], read.row_lower[3:], strict=True):
        for x in points:
            assert sum(Fraction(a) * b for a, b in zip(row, x, strict=True)) >= Fraction(side)

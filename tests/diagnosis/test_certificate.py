"""Certificates, held against a checker that shares no code with twocut."""

import math
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

import twocut
from support.needs import PROJECT, data_path
from support.random_milps import random_milp, random_packing
from support.vipr_checker import Rejected, check
from twocut.custom.generator import custom_generator
from twocut.diagnosis.certificate import bound, vipr
from twocut.diagnosis.certificate.root import root_certificate
from twocut.diagnosis.proofs.verification import verify_cuts
from twocut.errors import LimitError
from twocut.experiments.dive.saved import read_dive
from twocut.formats.models import parse_model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.generators.registry import GENERATORS

WORKSHOP = twocut.load_example("workshop")


def exact(value):
    return value if isinstance(value, Fraction) else Fraction(repr(float(value)))


def sides_of(model):
    """Each finite side of a bound or a row, as (sign, value, terms)."""
    rows = [{j: 1} for j in range(model.column_count)]
    for start, end in zip(model.starts, model.starts[1:], strict=False):
        terms = {int(model.columns[k]): model.exact("values", k) for k in range(start, end)}
        rows.append({j: value for j, value in terms.items() if value})
    for j, terms in enumerate(rows):
        prefix, k = ("", j) if j < model.column_count else ("row_", j - model.column_count)
        for sign, side in (1, f"{prefix}lower"), (-1, f"{prefix}upper"):
            if math.isfinite(getattr(model, side)[k]):
                yield sign, model.exact(side, k), frozenset(terms.items())


def certified(model, generator):
    """The certificate, after a check that it is a proof, and of this model and these very cuts."""
    done = verify_cuts(Relaxation(model), generator, PAPER, Progress(), 1)
    made = root_certificate(done, Progress())
    checked = check(made.text)
    given = [
        (sign, one.rhs, frozenset(one.terms.items()))
        for one in checked.given
        for sign in ([one.sense] if one.sense else [1, -1])
    ]
    assert Counter(given) == Counter(sides_of(model))
    assert checked.integers == set(model.integer.nonzero()[0])
    cost = {j: model.exact("cost", j) for j in model.cost.nonzero()[0]}
    assert checked.objective == (model.sense, cost)
    cuts = {name.split("_")[0]: one for name, one in checked.derived.items() if name[:3] == "cut"}
    assert len(cuts) == made.cuts == len(done.verified) - made.left_out
    for name, one in cuts.items():
        _, _, cut, verdict = done.verified[int(name[3:]) - 1]
        cut = verdict.repaired or cut
        if not one.absurd:
            assert (one.sense, one.rhs) == (1, exact(cut.rhs))
            assert one.terms == {j: exact(value) for j, value in cut.terms.items()}
    assert made.bound == (None if checked.bound is None else checked.bound + model.exact("offset"))
    if not made.left_out and done.step.after.optimal:
        assert float(made.bound) == pytest.approx(done.step.after.value, rel=1e-6, abs=1e-6)
    return made, done


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
@pytest.mark.parametrize("name", ["workshop", "wedge", "lot-sizing"])
def test_every_cut_of_an_example_is_derived(name, generator):
    made, _ = certified(twocut.load_example(name), generator)
    assert (made.cuts > 0, made.left_out) == (True, 0)


@pytest.mark.slow
def test_random_models_with_every_sort_of_bound_and_body():
    seen = Counter()
    models = [*map(random_milp, range(60)), *(random_packing(seed)[0] for seed in range(4))]
    for number, model in enumerate(models):
        if Relaxation(model).solve().status == "unbounded":
            continue
        made, done = certified(model, "best" if number % 2 else "gmi-2rounds")
        assert made.left_out == 0
        seen.update(one.cut.kind for one in done.verified)
        seen.update("complemented" for one in done.verified if one.cut.origin.complemented)
        seen.update(set(re.findall(r"^(?:rounded|implied|conflict)|RTP infeas", made.text, re.M)))
    assert {"gmi", "triangle", "wedge", "best", "complemented", "RTP infeas"} <= set(seen)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "generator"),
    [("p0033", "best"), ("egout", "gmi-2rounds"), ("bell5", "allpairs"), ("misc06", "gmi")],
)
def test_miplib(name, generator):
    """The last basis of misc06 is optimal only within the solver's tolerance."""
    made, _ = certified(twocut.read_model(next(data_path("miplib3").glob(f"{name}.*"))), generator)
    assert (made.cuts > 10, made.left_out) == (True, 0)


def test_a_rounding_that_an_implied_bound_pays_for():
    model = parse_model(
        "max: 1.1 x + 0.7 y; 0.123457 x + 0.765431 y <= 3.3; 0.91237 x - 0.33331 y <= 2.2;"
        "a: x + 0 y >= -4; b: y + 0 x >= -5; int x, y; free x, y;"
    )
    made, _ = certified(model, "gmi")
    assert (made.cuts, made.left_out, "\nimplied" in made.text) == (2, 0, True)


def test_float_duals_serve_where_the_basis_is_too_large_for_fractions(monkeypatch):
    def too_large(*_):
        raise LimitError("too dense")

    monkeypatch.setattr(bound, "ExactBasis", too_large)
    monkeypatch.setattr(bound, "solve_exactly", too_large)
    assert certified(twocut.load_example("knapsack"), "gmi")[0].left_out == 0


def test_names_cannot_break_the_format():
    names = ("a b", "a_b", "%c", "{", "größe", "OBJ", "\n")
    model = replace(WORKSHOP, name="two\nlines", column_names=names, row_names=("%", "", "}", " "))
    made, _ = certified(model, "deepest")
    assert made.text.isascii()
    assert len(set(check(made.text).names)) == len(names)


def test_the_checker_accepts_what_the_formats_own_checker_does():
    assert check(data_path("workshop-triangle.vipr").read_text()).bound == -13


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "fault"),
    [
        (r"(RTP range -inf )167", r"\g<1>166"),  # A stronger claim.
        (r"(cut3_\d+ G )-13", r"\g<1>-12"),  # A stronger cut.
        (r"(part_\d+ G )-13", r"\g<1>0"),  # A stronger leaf.
        (r"(branch_\d+ G )3( 1 0 1)", r"\g<1>4\2"),  # A gap between the branches.
        (r"INT 6\n0 ", "INT 5\n"),  # A branching on a continuous variable.
        (r"(lin 3 6 )1", r"\g<1>2"),  # A wrong multiplier.
        (r"(\nwood_\d+ |\n\w+_7 )L", r"\1G"),  # A row the other way round.
        (r"(cut3_.*\{) uns .*?\}", r"\1 asm }"),  # A cut that is only assumed.
        (r"(cut3_.*uns )(\d+) (\d+) (\d+) (\d+)", r"\1\2 \5 \4 \3"),  # The assumptions swapped.
        (r"(cut3_.*uns )\d+", r"\g<1>39"),  # A step that rests on a later one.
        (r"\nbound_.*\n", "\n"),  # A file that is cut short.
    ],
)
def test_the_checker_rejects_a_planted_fault(pattern, fault):
    text = certified(WORKSHOP, "deepest")[0].text
    spoilt, count = re.subn(pattern, fault, text, count=1)
    assert count == 1
    with pytest.raises(Rejected):
        check(spoilt)


def test_the_checker_rejects_any_changed_number_of_a_combination():
    text = certified(WORKSHOP, "deepest")[0].text
    places = [found.end(1) for found in re.finditer(r"\{ lin .* (\S+) \}", text)]
    assert len(places) > 10
    for place in places:
        with pytest.raises(Rejected):
            check(f"{text[:place]}1{text[place:]}")


def splits(lifted=True, scale=1, exact=False):
    def generator(tableau):
        for name in tableau.fractional_names:
            row, psi = tableau.row(name, exact=exact), {}
            f = row.value % 1
            for s, r in row.coefficients.items():
                whole = lifted and tableau.nonbasics[s].integer
                psi[s] = min(r % 1 / (1 - f), -r % 1 / f) if whole else max(r / (1 - f), -r / f)
            yield psi, scale, {name: 1}

    return generator


def own(function):
    return custom_generator(function, "mine")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["workshop", "lot-sizing", "facility"])
@pytest.mark.parametrize("how", [{}, {"lifted": False}, {"scale": 0.5}, {"exact": True}])
def test_a_cut_that_is_yielded_with_its_split_is_proved(name, how):
    model = twocut.load_example(name)
    made, done = certified(model, own(splits(**how)))
    assert (made.left_out, {one.verdict.status for one in done.verified}) == (0, {"proved"})
    assert all(cut.proved for cut in twocut.root_cuts(model, splits(**how)).cuts)
    first = twocut.cutting_rounds(model, splits(**how), exact=True, max_rounds=1).rounds[0]
    assert {(cut.kind, cut.proved) for cut in first.cuts} == {("custom", True)}


def test_a_split_may_be_on_several_variables():
    model = parse_model("max: x + y; 2 x + 2 y <= 3; x - y <= 0.5; int x, y;")
    made, _ = certified(model, own(lambda _: ({"x": -1, "y": -1}, -1, {"x": 1, "y": 1})))
    assert (made.cuts, made.bound) == (1, 1)


TRIANGLE = [({"x": 1}, 0), ({"y": 1}, 0), ({"x": -1, "y": -1}, -2)]
PYRAMID = "max: h; h - x <= 0; h - y <= 0; x + y + 2 h <= 2; int x, y;"


def test_a_cut_that_is_yielded_with_its_body_is_proved(tmp_path):
    def flat(_):
        yield {"h": -1}, 0, TRIANGLE

    made, _ = certified(model := parse_model(PYRAMID), own(flat))
    assert (made.cuts, made.bound) == (1, 0)
    twocut.dive(model, flat).save(tmp_path / "dive.json")
    assert twocut.read_dive(tmp_path / "dive.json").gap_closed == [100]


@pytest.mark.parametrize(
    "cut",
    [
        ({"h": -1}, 0.01, TRIANGLE),  # Stronger than its body allows.
        ({"h": -1}, 0.5, [*TRIANGLE[:2], ({"x": -1, "y": -1}, -3)]),  # (1, 1) is inside.
        ({"h": -1}, 0, {"x": 1}),  # It is valid, but no split gives it.
        ({"h": -1}, 0, TRIANGLE[:2]),
        ({"h": -1}, 0),
    ],
)
def test_a_false_reason_proves_nothing_and_the_bound_does_without(cut):
    made, done = certified(parse_model(PYRAMID), own(lambda _: [cut]))
    assert done.verified[0].verdict.status == ("invalid" if cut[1] else "unproved")
    assert (made.cuts, made.left_out, made.bound) == (0, 1, Fraction(1, 2))
    assert "does without 1 cut" in made.sentence


@pytest.mark.parametrize(
    ("reason", "said"),
    [
        ({"h": 1}, "its split names 'h', which is not an integer variable"),
        ({"x": 0.5}, "not a whole number"),
        ("x", "its third part is 'x'"),
        ([({"z": 1}, 0)], "its body names 'z'"),
        ([3], "an edge of its body is unusable"),
        ([], "its body has 0 variables"),
    ],
)
def test_an_unusable_split_or_body_is_refused(reason, said):
    with pytest.raises(twocut.InputError, match=said):
        twocut.root_cuts(parse_model(PYRAMID), lambda _: [({"h": -1}, 0, reason)])


def test_the_command_writes_it(command, tmp_path):
    finished = command("verify", "workshop", "--certificate", path := tmp_path / "a.vipr", "--json")
    assert finished.json["certificate"] == {"cuts": 4, "left_out": 0, "bound": 167}
    assert check(path.read_text()).bound == 167
    assert (
        "no solution is better than 167" in command("verify", "workshop", "--certificate", path).out
    )


def test_the_verdicts_outlive_a_certificate_that_cannot_be_written(command, tmp_path, monkeypatch):
    (model := tmp_path / "endless.lp").write_text("max: x; x - y <= 1; int x;")
    monkeypatch.setattr(vipr, "MAX_CERTIFICATE_BYTES", 2000)
    for name, file, said in [
        (model, "a.vipr", "is unbounded"),
        ("textbook", "missing/a.vipr", "folder does not exist"),
        ("lot-sizing", "a.vipr", "would pass"),
    ]:
        finished = command("verify", name, "--certificate", tmp_path / file)
        assert (finished.status, "Proved" in finished.out, said in finished.err) == (2, True, True)
    assert not list(tmp_path.glob("*.vipr"))


def test_the_sample_with_a_split_and_a_body_opens():
    dive = read_dive(PROJECT / "tests/samples/dive-3-origins.json")
    split, body = (cut.origin for cut in dive.nodes[0].rounds[0].cuts)
    assert (split.weights, split.level, body.edges) == (((0, 1),), 2, ((-1, -2), (1, 3)))

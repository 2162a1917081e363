import json
import random
from pathlib import Path

import pytest

from support.exercises import lp_model
from support.stored_nodes import read_nodes, stored_and_read
from twocut.nodes.rounds import Rounds

pytestmark = pytest.mark.slow

SAMPLE = Path(__file__).parents[1] / "samples/rounds-2.jsonl"


def story(rounds):
    cuts = [[str(cut) for cut in cuts] for cuts in rounds.cuts]
    return [str(lp.value) for lp in rounds.lps], cuts


def test_rounds_that_a_release_stored_open_as_they_were_and_can_be_stored_again():
    for case in map(json.loads, SAMPLE.read_text().splitlines()):
        model = lp_model(case["model"])
        stored = [{"model": 0, "exact": case["rounds"]["exact"]}]
        for parent, move in enumerate(case["rounds"]["moves"]):
            stored.append({"parent": parent, "move": move | {"coprime": True}})
        rounds = Rounds(read_nodes(model, stored))
        again = Rounds(stored_and_read(model, rounds.lps))
        assert story(rounds) == story(again) == (case["values"], case["cuts"])


def three_ways(seed):
    """One exercise with inequalities, with slacks, and as its optimal tableau."""
    draw = random.Random(seed)
    rows = [(draw.randint(1, 9), draw.randint(1, 9), draw.randint(10, 40)) for _ in range(2)]
    head = f"max {draw.randint(1, 9)} x1 + {draw.randint(1, 9)} x2\nst\n"
    plain = head + "".join(f"{a} x1 + {b} x2 <= {c}\n" for a, b, c in rows) + "general x1 x2\nend"
    ending = "general x1 x2 x3 x4\nend"
    lines = (f"{a} x1 + {b} x2 + x{k} = {c}\n" for k, (a, b, c) in enumerate(rows, 3))
    standard = lp_model(head + "".join(lines) + ending)
    whole = Rounds.start(standard).current.whole
    if len(whole.objective.coefficients) < 2 or any(row.degenerate for row in whole.basics):
        return []  # Which optimal basis comes first is then the solver's choice.

    def terms(row, sign):
        pairs = ((sign * value, name) for name, value in row.coefficients.items())
        return " ".join(f"{'-' if a < 0 else '+'} {abs(a)} {name}" for a, name in pairs)

    tableau = f"max {whole.objective.value} {terms(whole.objective, 1)}\nst\n"
    for row in whole.rows([one.basic for one in whole.basics]):
        tableau += f"{row.basic} {terms(row, -1)} = {row.value}\n"
    return [lp_model(plain), standard, lp_model(tableau + ending)]


@pytest.mark.parametrize("generator", ["gomory", "gmi"])
def test_an_exercise_runs_alike_however_it_is_typed(generator):
    lengths = set()
    for seed in range(25):
        runs = [Rounds.start(model).run(generator, 7) for model in three_ways(seed)]
        paths = [[(lp.value, lp.point["x1"], lp.point["x2"]) for lp in run.lps] for run in runs]
        assert all(path == paths[0] for path in paths), seed
        lengths |= {len(path) for path in paths}
    assert len(lengths) >= 3

"""Whatever is done to a valid input, each parser gives a sound result or a clear error."""

import gzip
import json
import random
import re

import numpy as np
import pytest

from support.model_files import BAKERY_LP, BAKERY_MPS, edited
from support.needs import PROJECT
from support.solution_files import STYLES
from twocut.errors import InputError
from twocut.formats.bases import highs_basis_text, mps_basis_text, parse_basis
from twocut.formats.inequality import parse_inequality
from twocut.formats.models import parse_model
from twocut.formats.solutions import parse_solution
from twocut.formats.stored import documents, embedded
from twocut.formats.stored.scenes import parse_scene, scene_document, scene_from_document
from twocut.formats.text.numbers import parse_number
from twocut.formats.writers import lp_text, mps_text
from twocut.safeguards import PAPER

pytestmark = pytest.mark.slow

MUTANTS = 1000
MODEL = parse_model(edited(BAKERY_LP, "6 loaf", "1/3 <= 6 loaf", "oven", "x[1]"))
BASIS = embedded.basis_from_document("BBUUBL", 3, 3)
PIECES = [
    *"+-*/^<>=:;,.()[]{}\\\"'$#\n\t\r\0 ≤−²٣\ufeff",
    *("0", "-1", "1e19", "1e308", "1e-320", "1e999999999", "9" * 450, "9" * 5000, "1/0", "1,000"),
    *("inf", "-inf", "nan", "NaN", "null", "true", "[]", "{}", '""', "(" * 2000, "[" * 2000),
    *("End", "free", "st", "bin", "max", "ENDATA", "RANGES", "OBJNAME", "'MARKER'", "FR", "N"),
]


def sound_model(data):
    model = parse_model(data)
    # The document's checks cover shapes, indices, finite coefficients and exact numbers.
    embedded.model_from_document(embedded.model_document(model))
    assert not np.isnan([*model.variable_lower, *model.variable_upper]).any()


def sound_scene(data):
    scene_from_document(scene_document(parse_scene(data).as_float()))


def sound_solution(data):
    assert np.isfinite(parse_solution(data, MODEL)).all()


def sound_basis(data):
    embedded.basis_from_document(embedded.basis_document(parse_basis(data, MODEL)), 3, 3)


def sound_inequality(data):
    assert np.isfinite(
        parse_inequality(data.decode(errors="replace"), MODEL).values.astype(float)
    ).all()


def sound_document(data):
    document = documents.load_document(data, "twocut_test", 1)
    model = embedded.model_from_document(document.get("model"))
    embedded.basis_from_document(document.get("basis"), model.column_count, model.row_count)
    embedded.safeguards_from_document(document.get("safeguards"))
    lp_text(model)


DOCUMENT = {
    "twocut_test": 1,
    "model": embedded.model_document(MODEL),
    "basis": "BBUUBL",
    "safeguards": embedded.safeguards_document(PAPER),
}
HIGHS_SOLUTION = "# Primal solution values\nFeasible\n# Columns 3\nloaf 1\nbun 2\nx[1] 0.5\n"
GLPK_BASIS = (
    "s bas 3 3 f f 0\ni 1 u 25 0\ni 2 b 3 0\ni 3 l 1 0\nj 1 b 3.5 0\nj 2 b 1 0\nj 3 u 2.5 0"
)
TYPED = """Max z = 7x1 + ½x₂ + x3
s.t. (1) 5x1 + 3(x2 - 1) ≤ 23 ---(wood)
(2) 1 <= x1/2 + x3 <= 9, x1, ..., x3 ≥ 0
xj ∈ {0, 1, ..., 5}, j = 1, 2
x3 free and integer"""
LATEX = r"\max & \frac{1}{2} x_{1} + x_2 \\ \text{s.t.} & x_1 \le 4 \\ & x \in \mathbb{Z}^2_+"
CASES = {
    "lp": (sound_model, BAKERY_LP),
    "written lp": (sound_model, lp_text(MODEL)),
    "lp_solve": (sound_model, "/* a */ max: 2 x + y;\nc: 3 (x + y) <= 4;\n2 x <= 3;\nint x, y;"),
    "typed": (sound_model, TYPED),
    "latex": (sound_model, LATEX),
    "fixed mps": (sound_model, BAKERY_MPS.replace("time", "t me")),
    "free mps": (sound_model, mps_text(MODEL)),
    "scene": (sound_scene, (PROJECT / "tests/samples/scene-1.json").read_text()),
    "document": (sound_document, json.dumps(DOCUMENT, indent=0)),
    "listed solution": (sound_solution, "objective value: 3\nloaf 1 (obj:5)\nbun 2\n"),
    "highs solution": (sound_solution, HIGHS_SOLUTION),
    "cbc solution": (sound_solution, "Optimal - objective value 3\n0 loaf 1 5\n1 bun 2 4\n"),
    **{name: (sound_solution, text.replace("oven", "x[1]")) for name, text in STYLES.items()},
    "glpk basis": (sound_basis, GLPK_BASIS),
    "highs basis": (sound_basis, highs_basis_text(MODEL, BASIS)),
    "mps basis": (sound_basis, mps_basis_text(MODEL, BASIS)),
    "inequality": (sound_inequality, 'c: 2 (loaf - 1/3 x[1]) <= 7.5 - "bun"'),
    "number": (lambda data: parse_number(data.decode(errors="replace")), "-1,5e3/7"),
}


def mutant(text, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        parts = re.findall(chance.choice([r"(?s).", r"[\w.]+|\W", r".*\n|.+"]), text) or [""]
        place = chance.randrange(len(parts))
        other = chance.choice(chance.choice([parts, PIECES]))
        parts[place] = chance.choice(["", other, other, parts[place] + other, f" {other} "])
        text = "".join(parts[: place + 1] if chance.random() < 0.05 else parts)
    data = text.encode(chance.choice(["utf-8"] * 20 + ["utf-16"]))
    data = bytearray(gzip.compress(data, mtime=0) if chance.random() < 0.03 else data)
    if data and chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data)


@pytest.mark.parametrize("case", CASES)
def test_a_mutant_gives_a_result_or_a_clear_error(case):
    parse, text = CASES[case]
    parse(text.encode())
    chance, refused = random.Random(case), 0
    for _ in range(MUTANTS):
        try:
            parse(mutant(text, chance))
        except InputError as error:
            refused += 1
            assert str(error).isprintable()
            assert 10 < len(str(error)) < 1000
    assert 0 < refused < MUTANTS


@pytest.mark.parametrize(
    "piece", ["a[", "a(", "a[]", "1,", "1.", "\\*", "/*", '"', " ", "\n", "*\n", "ROWS\n", "1/3*"]
)
def test_long_repetitions_end(piece):
    """A pattern that backtracks would take hours on these."""
    for case in ("lp", "lp_solve", "free mps", "listed solution", "inequality"):
        parse, text = CASES[case]
        with pytest.raises(InputError):
            parse((text[: len(text) // 4] + piece * 30_000 + "\n(").encode())

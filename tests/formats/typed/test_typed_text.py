"""Typed text is read as its author means it, or refused with its line and cause."""

from pathlib import Path

import pytest

from twocut.errors import InputError
from twocut.formats.as_read import as_read
from twocut.formats.models import parse_model

START = "max 7x1 + 5x2\ns.t.\n"
ROWS = START + "5x1 + 3x2 <= 23\nx1 + 2x2 <= 10\n"


def forms():
    """Each text of forms.txt, with the numbers that it must give."""
    for case in Path(__file__).with_name("forms.txt").read_text("utf-8").split("\n==")[1:]:
        wanted, text = case.split("\n", 1)
        yield text.replace("@R\n", ROWS).replace("@O\n", START), wanted or "Z+ Z+"


def numbers(model):
    """`max 7,5 | 5,3<23 ; 1,2<10 | Z+ R0:1`, with the columns sorted by name."""
    order = sorted(range(model.column_count), key=model.column_names.__getitem__)

    def listed(values):
        return ",".join(f"{value:g}" for value in values[order])

    sides = zip(model.matrix.toarray(), model.row_lower, model.row_upper, strict=True)
    rows = " ; ".join(f"{lower:g}<{listed(row)}<{upper:g}" for row, lower, upper in sides)
    domains = " ".join(
        f"{'Z' if model.integer[j] else 'R'}{model.lower[j]:g}:{model.upper[j]:g}" for j in order
    )
    objective = f"{model.sense} {listed(model.cost)}" + f"{model.offset:+g}" * bool(model.offset)
    rows = rows.replace("-inf<", "").replace("<inf", "")
    return f"{objective} | {rows} | {domains.replace('0:inf', '+').replace('-inf:inf', '')}"


@pytest.mark.slow
@pytest.mark.parametrize(("text", "wanted"), list(forms()), ids=lambda text: ascii(text[-30:]))
def test_forms_from_course_notes(text, wanted):
    if wanted == "refuse":
        with pytest.raises(InputError, match=r"line \d+: "):
            parse_model(text)
        return
    model = parse_model(text)
    assert numbers(model) == (wanted if "|" in wanted else f"max 7,5 | 5,3<23 ; 1,2<10 | {wanted}")
    assert numbers(parse_model(as_read(model).text())) == numbers(model)


@pytest.mark.slow
@pytest.mark.parametrize("ending", [" # note", "   // note", "  ", "\t"])
def test_a_remark_or_blanks_at_the_end_of_any_line_change_nothing(ending):
    def read(text):
        try:
            model = parse_model(text)
        except InputError:
            return None
        return numbers(model), model.row_names

    rows = (
        "max 5x + 4y\n1. 6x + 4y <= 25\n2. x + 2y <= 6\n3. x - y <= 2\nx >= 0\ny >= 0 and integer"
    )
    named = "max 5x + 4y\nwood: 6x + 4y <= 25\nglue: x + 2y <= 6\nx <= 9\nint x, y"
    changed = []
    for text in (rows, named, *(text for text, wanted in forms() if "\\" not in text)):
        lines, before = text.split("\n"), read(text)
        for k in range(len(lines) if before else 0):
            if read(other := "\n".join([*lines[:k], lines[k] + ending, *lines[k + 1 :]])) != before:
                changed.append(other)
    assert changed == []


@pytest.mark.parametrize(
    ("rows", "understood"),
    [
        ("1. x + 3 y <= 10\n2. x + y <= 3", "R1: x + 3 y <= 10\nR2: x + y <= 3"),
        ("2. x + y <= 3", "R1: 2 x + y <= 3"),
        ("(2) x + (3) y <= 3", "R1: 2 x + 3 y <= 3"),
        ("x,y,z <= 2\nx + y + z <= 4", "0 <= x, y, z <= 2, continuous"),
        ("x,y,z binary\nx + y + z <= 4", "0 <= x, y, z <= 1, integer"),
        (r"x + y \le 6" "\n-x + y <= 1", "R1: x + y <= 6\nR2: - x + y <= 1"),
        (r"x, y >= 0 \text{ and integer}", "x, y >= 0, integer"),
        (r"\frac{1}{2} x + y <= 1\,000", "R1: 0.5 x + y <= 1000"),
        ("z1 + z2 <= 4\nz >= 0, z integer", "\nz1, z2 >= 0, integer"),
        ("z_1 + z_2 <= 4\n0 <= z_j <= 1", "0 <= z_1, z_2 <= 1, continuous"),
        ("z11 + z12 <= 4\nzij binary", "0 <= z11, z12 <= 1, integer"),
        ("z11 + z21 <= 4\nzij binary, i = 2", "0 <= z21 <= 1, integer"),
        ("x + y <= 4\nGeneral\n x\n y binary", "\nx >= 0, integer\n0 <= y <= 1, integer"),
        ("x, y = 0/1", "0 <= x, y <= 1, integer"),
        ("x >= -3", "x + y\nx >= -3, continuous"),
        ("x >= -3\nbounds\nx free", "x + y\nx >= -3, continuous"),
        ("-inf <= x <= 4", "x + y\nx <= 4, continuous"),
        ("x, y <= 0", "x + y\nx, y <= 0, continuous"),
        ("x >= 0\n-y <= 0", "x + y\nx, y >= 0, continuous"),
        ("x <= 3\ny >= 2\nc: x >= 0", "R1: x <= 3\nR2: y >= 2\nc: x >= 0"),
        ("$3x + y <= 4\n•x + y <= 4", "R1: 3 x + y <= 4\nR2: x + y <= 4"),
        ("&x + y <= 4\n2{x + y} <= 4", "R1: x + y <= 4\nR2: 2 x + 2 y <= 4"),
        ("x + z_1 <= 4\nx + z1 <= 3", "R2: x + z_1 <= 3"),
        ("x + y <= 4 (wood)\n1/3 x - y = 11½", "wood: x + y <= 4\nR2: 1/3 x - y = 11.5"),
    ],
)
def test_what_is_understood(rows, understood):
    assert understood in as_read(parse_model(f"max x + y\nst\n{rows}")).text()


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("|x - y| <= 4", "Nonlinear"),
        ("x + y <= 10^3", "Write a power of a number in full"),
        ("x + y <= 4\n(x, y) ∈ Z_+ × R_+", "Give the variables of each set on their own"),
        ("2. x + y <= 4\n4. x <= 3", "could name the row .* leave out the point"),
        ("c: 2 <= x + y\n + z <= 5", "line 4: .* rest of the two-sided row"),
        ("5 >= x + y\n + z >= 2", "line 4: .* rest of the two-sided row"),
        ("z1 + z2 <= 4\nΣzi <= 3", "line 4: .* Write out every one"),
        ("∑x <= 3", "Write out every one"),
        ("sum(x, y) <= 3", "Nonlinear"),
        ("x/y <= 4", "Nonlinear"),
        ("x + … + y <= 4", "line 3: .* Write out every one"),
        ("x + y <= 4\nx, ⋯, y integer", "line 4: .* Write out every one"),
        ("x + y <= 5 - (3)", "could name the row or be subtracted"),
        ("x + y <= 5 (y)", "could name the row"),
        ("x + y <= 4\nx >= 0, y >= 0, integer", "line 4: Name the variables"),
        ("x + y <= 4\nx, y ∈ Z^3", "for 3 variables, but 2"),
        ("x + y <= 4\nx, y positive", "may or may not allow 0"),
        ("x + y <= 4\nx, why integer", "line 4: Unknown column 'why'"),
        (r"x \le 4 \\ y \oplus x \le 2", "LaTeX command .*oplus"),
        ("\\begin{align}\nx &\\le 4 \\\\\ny &\\le ? \\\\\n\\end{align}", "line 5: .*'\\?'"),
    ],
)
def test_notation_from_a_slide_is_not_read_as_another_model(rows, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(f"max x + y\nst\n{rows}\nend")


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("y <= 0", "'y' cannot be negative"),
        ("x >= 0", "'y' cannot be negative"),
        ("x, y ∈ Z", "'x' may be negative"),
        ("2xy <= 4", "'xy' was read as one variable"),
        ("x + yy <= 4", "'yy' was read as one variable"),
        ("x + w <= 4", "'w' occurs only once"),
        ("x + Y <= 4", "'y' and 'Y' look alike"),
        ("integer", "No variable is integer"),
        ("0 <= x, 0 <= y\nx <= 1, y <= 1", None),
        ("x >= -3\nbounds\nx free", None),
        ("x, y >= 0\nx free", "'x' is both free and >= 0"),
        ("2. x + y <= 3\nx, y >= 0", "'2.' was read as a coefficient"),
        ("2 <= x + y\n- x <= 5", "read as a new row"),
        ("c: x <= 0", None),
        ("c: x >= -3", "'x' cannot be negative"),
        ("z1_11 + z11_1 <= 4\nz1_11 - z11_1 <= 4", None),
        ("x + y <= z\nz <= 4", "moved to the left"),
        (r"\times are in hours" "\n" r"x + y <= 4 \ in hours \le 5" "\n" r"x <= 1 \inside", None),
        ("2 <= x + y\nc: + x <= 5", None),
        ("2 <= x + y;\n+ x <= 5", None),
        ("x + y >= 2\n+ x <= 5", None),
        ("2 <= x + y\n+ x >= 1", None),
        ("x+6e+7y <= 4\ne + x <= 1\ne <= 1", "'6e+7' was read as a number"),
        ("x + 6e+7 y <= 4\ne + x <= 1\ne <= 1", None),
        ("x >= 0; y >= 0 and integer", "'integer' was applied to 'y' alone"),
        ("y <= -1\nx >= 0", "'y' has no lower bound"),
    ],
)
def test_a_legal_row_that_probably_means_something_else_gets_a_note(rows, note):
    notes = parse_model(f"max x + y\nst\nx + 2y <= 9\n{rows}\nend").notes
    assert [note in sentence for sentence in notes] == ([True] if note else [])

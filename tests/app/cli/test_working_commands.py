import csv
import itertools
import re
import subprocess
from fractions import Fraction

import pytest

from support.books import TAHA, TAHA_TEXTS, WOLSEY, table
from support.needs import program
from twocut.formats.models import parse_model
from twocut.nodes.rounds import Rounds
from twocut.working.pivots import stages_to


def compiles(path):
    latex = [program("pdflatex"), "-halt-on-error", "-interaction=batchmode", "-draftmode"]
    done = subprocess.run([*latex, path.name], cwd=path.parent, capture_output=True, check=False)
    return done.returncode == 0 and "Overfull \\hbox" not in path.with_suffix(".log").read_text()


def words(text):
    rows = (line.replace("|", " ").split() for line in text.splitlines())
    return [row for row in rows if row and set(row[0]) != {"-"}]


def test_the_tableau_is_printed_and_written_as_the_book_has_it(command, tmp_path):
    book = "tableau", "textbook", "--exact", "--notation", "book"
    done = command(*book, "--out", tmp_path / "t.csv")
    assert words(done.out) == table(WOLSEY[0])
    written = csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert [[cell.lstrip("+") for cell in row] for row in written] == table(WOLSEY[0])
    assert [row[0] for row in words(command(*book, "--rows", "x5").out)] == ["basic", "z", "x5"]
    assert command(*book, "--json").json == command(*book[:3], "--json").json


def test_the_working_has_each_tableau_and_the_json_each_pivot(command, tmp_path):
    (tmp_path / "taha.lp").write_text(TAHA_TEXTS[1])
    line = "rounds", tmp_path / "taha.lp", "--exact", "--generator", "gomory", "--rows", "x2"
    printed = words(re.sub(r"[\[\]]", "", command(*line, "--working").out))
    for expected in map(table, TAHA):
        assert any(printed[k : k + len(expected)] == expected for k in range(len(printed)))
    assert [one["pivots"] for one in command(*line, "--working", "--json").json["rounds"]] == [
        [{"leaving": "s[cut1]", "entering": "x3"}],
        [{"leaving": "s[cut2]", "entering": "x4"}],
        [],
    ]
    assert table(TAHA[2])[3] in words(command(*line, "--notation", "book").out)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rounds textbook --rows x2", "Round 1 cannot cut from x2. x2 is at an integer value"),
        ("rounds textbook --working --out a.pdf", "must end in .tex or .html"),
        ("rounds textbook --beamer", "--beamer needs --out"),
        ("rounds lot-sizing --working", "up to 12 variables"),
        ("exercises --count 0 --out a", "at least 1"),
        ("exercises --kind x --out a", "Choose from: gomory"),
    ],
)
def test_what_cannot_be_worked_is_refused(command, tmp_path, monkeypatch, line, message):
    monkeypatch.chdir(tmp_path)
    done = command(*line.split())
    assert (done.status, message in done.err, [*tmp_path.iterdir()]) == (2, True, [])


@pytest.mark.slow
def test_odd_names_stay_text_in_sheets_and_slides_that_compile(command, tmp_path):
    rows = " r%1: 2 a_b + 2 c&d# <= 7\n q: 4 a_b - c&d# <= 5\nGeneral\n a_b c&d#\nEnd\n"
    (tmp_path / "<b>$.lp").write_text("Maximize\n obj: 3 a_b + 2 c&d#\nSubject To\n" + rows)
    line = "rounds", tmp_path / "<b>$.lp", "--max-rounds", 1, "--notation", "dictionary", "--out"
    for name, *more in (["a.tex"], ["b.tex", "--beamer"], ["c.html"]):
        assert command(*line, tmp_path / name, *more).status == 0
    assert compiles(tmp_path / "a.tex")
    assert compiles(tmp_path / "b.tex")
    page = (tmp_path / "c.html").read_text("utf-8")
    assert ("<b>" in page, "<script" in page, page.count("<svg")) == (False, False, 1)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["gomory", "two-row"])
def test_exercises_differ_are_short_and_have_the_optimum_of_enumeration(command, tmp_path, kind):
    line = "exercises", "--kind", kind, "--seed", 7, "--json", "--out"
    made = command(*line, tmp_path / "many", "--count", 9).json["exercises"]
    texts = [(tmp_path / "many" / f"exercise-{k}.lp").read_text() for k in range(1, 10)]
    assert len(set(texts)) == len(made) == 9
    for text, document in zip(texts, made, strict=True):
        model = parse_model(text)
        box = itertools.product(range(60), repeat=2)
        rows = list(zip(model.matrix.toarray().tolist(), model.row_upper, strict=True))
        points = [(x, y) for x, y in box if all(a * x + b * y <= c for (a, b), c in rows)]
        assert Fraction(document["value"]) == max(model.cost @ point for point in points)
        if kind == "gomory":
            rounds = Rounds.start(model).run("gomory")
            assert 1 <= sum(map(len, rounds.cuts)) == len(rounds.moves) <= 3
            for stage in (stage for lp in rounds.lps[1:] for stage in stages_to(lp, "book")):
                tableau = stage.tableau
                entries = itertools.product(tableau.rows, tableau.columns)
                assert max(tableau.entry(*at).denominator for at in entries) <= 12
                if stage.pivot:
                    ratios = sorted(stage.ratios(stage.pivot.leaving).values())
                    assert ratios.count(ratios[0]) == 1
    command(*line, tmp_path / "few", "--count", 2)
    assert (tmp_path / "few/exercise-2.lp").read_text() == texts[1]
    assert compiles(tmp_path / "few/solutions.tex")
    sheet = (tmp_path / "few/sheet.html").read_text("utf-8")
    assert ("Exercise 2" in sheet, "optimum is" in sheet) == (True, False)
    assert "from another sheet" in command(*line, tmp_path / "many", "--count", 2).err

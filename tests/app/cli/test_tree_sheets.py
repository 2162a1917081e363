"""A tree's working as LaTeX and HTML, and exercises on branch and bound."""

import itertools
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import twocut
from support.needs import program

pytestmark = pytest.mark.slow

PARITY = "min y\nst\n {} + y = 9\nbinary\n {} y\nend".format(
    " + ".join(f"2 x_{k}" for k in range(8)), " ".join(f"x_{k}" for k in range(8))
)


def compile_latex(path):
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]


def test_the_sheet_works_each_node_of_the_textbooks_tree(command, tmp_path):
    assert command("tree", "textbook", "--out", tmp_path / "tree.html").status == 0
    html = (tmp_path / "tree.html").read_text("utf-8")
    assert [re.sub("<[^>]*>", "", title) for title in re.findall(r"Node \d: .*", html)] == [
        "Node 0: the root",
        "Node 1: node 0 with x1≤2",
        "Node 2: node 0 with x1≥3",
        "Node 3: node 1 with x2≤0",
        "Node 4: node 1 with x2≥1",
    ]
    assert html.count("<svg") == 3 and html.count("<table") >= 5
    assert "The LP is infeasible" in html and "does not beat the incumbent, 7" in html
    assert command("tree", "textbook", "--out", tmp_path / "tree.doc").status == 2


def test_a_worked_tree_with_cuts_and_a_listed_one_compile(command, tmp_path):
    (tmp_path / "parity.lp").write_text(PARITY)
    command("tree", "pyramid", "--generator", "gmi", "--max-nodes", 3, "--out", tmp_path / "a.tex")
    command("tree", tmp_path / "parity.lp", "--max-nodes", 65, "--out", tmp_path / "b.tex")
    assert "only listed" in (tmp_path / "b.tex").read_text()
    for name in ("a.tex", "b.tex"):
        compile_latex(tmp_path / name)


def test_exercises_have_few_nodes_and_the_optimum_of_enumeration(command, tmp_path):
    made = command("exercises", "--kind", "tree", "--count", 4, "--out", tmp_path, "--json").json
    for exercise in made["exercises"]:
        model = twocut.read_model(Path(exercise["file"]))
        points = itertools.product(range(60), repeat=2)
        matrix = model.matrix.toarray()
        best = max(model.cost @ x for x in points if (matrix @ x <= model.row_upper).all())
        assert Fraction(exercise["value"]) == best
        assert 5 <= len(twocut.branch_and_bound(model, order="best").nodes) <= 9
    assert (tmp_path / "solutions.html").read_text("utf-8").count("the root") == 4

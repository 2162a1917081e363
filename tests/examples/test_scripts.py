"""Everything in the top-level examples folder runs, on the public API alone."""

import ast
import runpy
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import twocut
import twocut_app
from support.needs import library

pytestmark = pytest.mark.slow

FOLDER = Path(__file__).parents[2] / "examples"
NOTEBOOK = FOLDER / "tour.ipynb"
# These two only define generators, and are tested where those are used.
MODULES = {FOLDER / "generators.py", FOLDER / "faulty_generators.py"}
SCRIPTS = sorted(set(FOLDER.glob("*.py")) - MODULES)
PRINTS = {
    "compare_generators.py": "knapsack          201.50      200.66      198.55",
    "exact_scene.py": "triangle  1/2 s1 + 3/4 s2 + 1/3 s3 >= 1",
    "from_arrays.py": "gmi      0.667 0.500 0.400 0.333 0.286\ndeepest  0.000\n",
    "panel_app.py": "run: panel serve",  # tests/browser/test_embedded.py serves it.
    "pair_cuts.py": "-3 cider - 2 juice + 3 bought >= -8",
}


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_runs_from_any_folder(script, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [str(script)])
    runpy.run_path(str(script), run_name="__main__")
    assert PRINTS[script.name] in capsys.readouterr().out


def outputs_of(path, tmp_path, monkeypatch):
    """What a notebook, which is kept without outputs, shows when it is run."""
    for variable in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.outputs or cell.execution_count for cell in code_cells(notebook))
    NotebookClient(notebook, timeout=300, startup_timeout=300).execute(cwd=tmp_path)
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def test_the_notebook_runs_and_shows_the_app(tmp_path, monkeypatch):
    outputs = outputs_of(NOTEBOOK, tmp_path, monkeypatch)
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert "benches      unlifted 8/3, lifted 2/3" in printed
    assert "deepest      172.00 -> 167.00" in printed
    pages = [
        out.data.get("text/html", "") for out in outputs if out.output_type == "execute_result"
    ]
    assert sum("Type 2 triangle" in page for page in pages) == 2


def test_the_worked_case_catches_shrinks_draws_and_mends_a_bug(tmp_path, monkeypatch):
    library("pyomo")
    outputs = outputs_of(FOLDER / "debugging.ipynb", tmp_path, monkeypatch)
    shown = [output.get("data") or {"text/plain": output.text} for output in outputs]
    _, row, root, dive, cut, small, picture, slacks, fixed, again, study = shown
    assert all("<math" in one["text/html"] for one in (row, cut))
    assert all("0 invalid" in one["text/plain"] for one in (root, fixed))
    assert "an invalid cut" in dive["text/html"]
    assert "<img" in dive["text/html"]
    assert "no step makes it simpler" in small["text/plain"]
    assert "known solution" in picture["image/svg+xml"]
    assert "(continuous)" in slacks["text/plain"]
    assert "Integral after" in again["text/html"]
    assert "10 dives: 0 invalid cuts, 0 other failures" in study["text/html"]


def test_only_the_public_api_is_used():
    sources = [path.read_text(encoding="utf-8") for path in FOLDER.glob("*.py")]
    for path in FOLDER.glob("*.ipynb"):
        sources += [cell.source for cell in code_cells(nbformat.read(path, as_version=4))]
    public = {"twocut": twocut.__all__, "twocut_app": twocut_app.__all__}
    for node in ast.walk(ast.parse("\n".join(sources))):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in public:
            assert node.attr in public[node.value.id]
        assert not (isinstance(node, ast.ImportFrom) and node.module.startswith("twocut"))

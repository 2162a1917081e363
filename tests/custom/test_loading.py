"""Loading a generator by name, sending it to a worker, and noticing that its source has changed."""

import pickle
import subprocess
import sys
import threading
from functools import partial

import pytest

import twocut
from support.generators import EXAMPLE_FILE
from twocut.custom.digest import generator_digest
from twocut.custom.loading import load_generator, load_generators
from twocut.custom.sending import packed, unpacked

MODEL = twocut.load_example("workshop")
USES_NEIGHBOUR = "def mine(tableau):\n    import {0}\n    yield {{'tables': -1}}, {0}.RHS\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield tmp_path
    for name in ("neighbour", "own_cuts"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize("name", ["own_cuts.py:mine", "own_cuts:mine"])
def test_a_file_or_a_module_is_loaded_and_its_neighbours_count_as_its_source(folder, name):
    (folder / "own_cuts.py").write_text(USES_NEIGHBOUR.format("neighbour"))
    (folder / "neighbour.py").write_text("RHS = -2\n")
    first = generator_digest(load_generator(name))
    assert twocut.root_cuts(MODEL, name).cuts[0].rhs == -2
    assert generator_digest(load_generator(name)) == first
    (folder / "neighbour.py").write_text("RHS = -1\n")
    assert generator_digest(load_generator(name)) != first


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("missing.py:mine", "missing.py"),
        ("broken.py:mine", "SyntaxError.*line 1"),
        ("exits.py:mine", r"SystemExit: 1 \(exits.py, line 1"),
        (f"{EXAMPLE_FILE}:gomory", "has no function gomory. It has gmi, triangles"),
        (str(EXAMPLE_FILE), "FILE.py:FUNCTION"),
        ("math:pi", "is not a function"),
        ("asyncio:sleep", "not an async one"),
        ("no_such_module_here:mine", "ModuleNotFoundError"),
        ("some/folder:mine", "neither a module's name nor a file"),
    ],
)
def test_a_name_that_gives_no_function_is_refused(folder, name, message):
    (folder / "broken.py").write_text("def mine(:\n")
    (folder / "exits.py").write_text("raise SystemExit(1)\n")
    with pytest.raises(twocut.InputError, match=message):
        twocut.root_cuts(MODEL, name)


def test_a_function_never_takes_a_built_in_name_and_the_page_shows_no_folder():
    def gmi(_):
        return []

    assert list(load_generators([gmi, f"{EXAMPLE_FILE}:gmi"])) == [
        f"{__name__}:gmi",
        "generators.py:gmi",
    ]


def test_a_notebooks_function_counts_by_its_code_and_its_variables():
    def digest(cell):
        names = {"__name__": "__main__", "partial": partial}
        exec(cell, names)
        return generator_digest(load_generator(names["mine"]))

    cell = "K = 2\ndef rhs(): return -K\ndef mine(t, a=-1): yield {'tables': a}, rhs()\n"
    assert digest(cell) == digest(f"# Moved down.\nunused = 1\n{cell}")
    changes = ("K = 2", "K = 3"), ("-K", "+K"), ("a=-1", "a=-2"), ("tables", "chairs")
    changed = [cell.replace(*change) for change in changes]
    changed += [f"{cell}mine = partial(mine, a={a})" for a in (1, 2)]
    assert len(set(map(digest, [cell, *changed]))) == 1 + len(changed)


def test_a_worker_needs_neither_the_file_nor_the_module(folder):
    source = folder / "own_cuts.py"
    source.write_text("RHS = -2\ndef mine(tableau):\n    yield {'tables': -1}, RHS\n")
    of_file = pickle.dumps(load_generator("own_cuts.py:mine").separate.function)
    of_module = packed(load_generator("own_cuts:mine").separate.function, "mine")
    source.unlink()
    del sys.modules["own_cuts"]
    for function in (pickle.loads(of_file), unpacked(*of_module)):
        assert twocut.root_cuts(MODEL, function).cuts[0].rhs == -2


def test_a_function_that_cannot_be_sent_is_refused_before_the_study_starts(folder):
    lock = threading.Lock()
    with pytest.raises(twocut.InputError, match="cannot be sent to a worker"):
        twocut.study([MODEL], [lambda _: lock and []], out=folder / "study")
    assert not (folder / "study").exists()


@pytest.mark.slow
def test_a_script_without_a_main_guard_runs_a_study_and_resumes_it(folder):
    script = f"""
import runpy, twocut
gmi = runpy.run_path({str(EXAMPLE_FILE)!r})["gmi"]
print("once")
SHARE = 1
def mine(tableau):
    return [(psi, SHARE * rhs) for psi, rhs in gmi(tableau)]
def run():
    model = twocut.load_example("knapsack")
    return twocut.study([model], [mine, "gmi"], out="study", dives=3, max_depth=4, jobs=1)
first = run()
print(first.dives, first.failures, first.quade[4]["pairwise"][0]["generators"], run().resumed)
SHARE = 0.5
run()
"""
    (folder / "script.py").write_text(script)
    ran = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=300)
    assert ran.stdout == "once\n6 0 ['mine', 'gmi'] 6\n", ran.stderr
    assert "the source of the generator mine has changed" in ran.stderr
    assert "mine" in (folder / "study" / "report.html").read_text("utf-8")

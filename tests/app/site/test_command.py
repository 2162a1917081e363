"""`twocut site` where it must refuse: it says why, and leaves the folder as it was."""

import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from support.needs import PROJECT
from twocut.browser import MAX_ROWS
from twocut_app.site import runtime

# The site has HiGHS's WebAssembly build and stand-ins for the first three, and no use for the rest.
NOT_SHIPPED = {"highspy", "scipy", "shapely", "cloudpickle", "psutil", "rich", "tornado", "typer"}
NOT_SHIPPED.add("markdown-it-py")  # The app has no Markdown pane; a page that embeds it may.


@pytest.fixture
def refused(command, tmp_path, monkeypatch):
    """Runs the command with an empty cache into a folder with a file, and gives its message."""
    monkeypatch.setenv("TWOCUT_CACHE", str(tmp_path / "cache"))
    (out := tmp_path / "out").mkdir()
    (out / "notes.txt").write_text("mine")

    def run(*arguments):
        before = {path: path.read_bytes() for path in out.iterdir()}
        finished = command("site", "--out", out, *arguments)
        assert finished.status == 2
        assert {path: path.read_bytes() for path in out.iterdir()} == before
        return finished.err

    return run


def use_tool(monkeypatch, code):
    """Puts a small Python program in the place of npm."""
    monkeypatch.setattr(runtime.shutil, "which", lambda name: name)
    monkeypatch.setattr(runtime, "_npm", lambda _: [sys.executable, "-c", code])


def test_a_missing_node_is_named(refused, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "Install Node.js" in refused()


def test_a_failed_download_is_told_in_the_tools_words(refused, monkeypatch):
    use_tool(monkeypatch, "raise SystemExit('npm error code ENOTFOUND')")
    message = refused()
    assert "needs the network" in message and "ENOTFOUND" in message


def test_a_file_with_another_hash_is_not_used_or_kept(refused, monkeypatch, tmp_path):
    use_tool(monkeypatch, "open('pyodide.tgz', 'w').write('something else')")
    assert "SHA-256 differs" in refused()
    assert not list((tmp_path / "cache" / "packages").iterdir())


def test_somebody_elses_page_is_not_replaced(refused, tmp_path):
    (tmp_path / "out" / "index.html").write_text("my home page")
    assert "--force" in refused()


@pytest.mark.slow
def test_what_the_site_could_not_open_is_refused_before_any_download(refused, tmp_path):
    rows = "".join(f" x + {row} y <= {row}\n" for row in range(1, MAX_ROWS + 2))
    (tmp_path / "large.lp").write_text(f"max x + y\nst\n{rows}end\n")
    (tmp_path / "lessons").mkdir()
    (tmp_path / "lessons" / "bad.toml").write_text("twocut_lesson = 1\n")
    assert "too large to work on in a browser" in refused(tmp_path / "large.lp")
    assert "no file or example" in refused("no-such-model")
    assert "Two of the models" in refused("workshop", "workshop")
    assert "bad.toml" in refused("--lessons", tmp_path / "lessons")
    assert not (tmp_path / "cache").exists()


def test_each_dependency_is_pinned_within_its_range_or_known_to_be_left_out():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]
    pinned = runtime.pinned_packages()
    for wanted in map(Requirement, project["dependencies"]):
        if wanted.name not in NOT_SHIPPED:
            assert wanted.name in pinned, "Pin it in app/twocut_app/site/runtime.toml."
            assert wanted.specifier.contains(pinned[wanted.name].version, prereleases=True)

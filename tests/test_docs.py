"""The manual's commands and snippets run, its links lead somewhere, and its reference is fresh."""

import re
import runpy
import shlex
import shutil

import pytest

from support.needs import PROJECT

PAGES = [
    PROJECT / "README.md",
    PROJECT / "CONTRIBUTING.md",
    *sorted((PROJECT / "docs").glob("*.md")),
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    found = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", found, ids=[page.name for page in found])


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(PROJECT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pages_with("console")
def test_commands_run(page, command):
    lines = [line for block in blocks(page, "console") for line in block.splitlines()]
    commands = [shlex.split(line[2:], comments=True) for line in lines if line.startswith("$ ")]
    assert commands
    for program, *arguments in commands:
        assert program == "twocut"
        finished = command(*arguments)
        found_invalid = arguments[0] == "check" and "invalid" in finished.out.lower()
        found_invalid |= any("faulty_generators.py" in argument for argument in arguments)
        assert finished.status == int(found_invalid), finished.err


@pages_with("python")
def test_snippets_run_and_print_what_they_say(page, capsys):
    names = {}
    for block in blocks(page, "python"):
        exec(compile(block, str(page), "exec"), names)
        printed = capsys.readouterr().out
        for promised in re.findall(r"^# → (.*)", block, re.M):
            assert promised in printed
    assert names


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings
            ]


def test_the_code_names_only_pages_that_exist():
    folders = ("twocut", "app", "examples", "tests")
    sources = [
        path
        for folder in folders
        for ending in ("py", "toml", "ipynb")
        for path in (PROJECT / folder).rglob(f"*.{ending}")
    ]
    named = {
        (page, str(path))
        for path in sources
        for page in re.findall(r"docs/[\w-]+\.md", path.read_text("utf-8"))
    }
    assert named
    assert [(page, path) for page, path in named if not (PROJECT / page).exists()] == []


def test_the_reference_is_what_the_code_gives():
    pages = runpy.run_path(PROJECT / "docs" / "make_reference.py")["pages"]()
    stale = [page.name for page, text in pages.items() if page.read_text("utf-8") != text]
    assert not stale, "Run `python docs/make_reference.py`, and commit what it writes."


def test_ci_runs_the_readmes_test_command():
    [line] = [
        line for block in blocks(PAGES[0], "sh") for line in block.splitlines() if "pytest" in line
    ]
    assert line in (PROJECT / ".ci" / "run").read_text().splitlines()

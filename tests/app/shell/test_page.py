from dataclasses import replace

import pytest

from support.needs import PROJECT
from twocut.errors import InputError
from twocut.examples import EXAMPLES, load_example
from twocut_app.lessons.library import builtin_lessons
from twocut_app.shell.address import current_link
from twocut_app.shell.page import Page
from twocut_app.shell.registry import VIEWS
from twocut_app.shell.share import share_content
from twocut_app.shell.sources import read_source
from twocut_app.state.links import link_text, parse_link
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.markup import to_html

LINKS = (PROJECT / "tests/samples/links-1.txt").read_text().splitlines()
LESSON = PROJECT / "tests/samples/lesson-1.toml"


def opened(source, link=""):
    """With a height, so that no address bar is written to."""
    page = Page(Workspace(), height=600)
    page.start(source, link)
    assert page.workspace.message is None
    return page


@pytest.mark.slow
def test_the_frozen_links_open_in_their_views():
    workshop = load_example("workshop")
    names = ("x[1,2]", "a&b=ψ", *workshop.column_names[2:])
    served = replace(workshop, name="week 3", column_names=names)
    explore, own, learn, sandbox = (opened(served, link) for link in LINKS)

    workspace = explore.workspace
    assert (list(explore.views), workspace.example, workspace.pair) == (
        ["explore"],
        "workshop",
        (0, 1),
    )
    assert (workspace.cut_choice.lifted, workspace.cut_choice.canonical) == (False, True)
    assert (list(own.views), own.workspace.pair) == (["diagnose"], (0, 1))
    assert own.workspace.model is served
    assert learn.views["learn"].live.state.step is builtin_lessons()["lifting"].steps[2]
    assert sandbox.views["sandbox"].live.scene.f.tolist() == parse_link(LINKS[3]).scene.f.tolist()


def test_the_names_that_links_of_version_1_hold_stay():
    assert set(VIEWS) >= {"explore", "sandbox", "dive", "diagnose", "learn"}
    lessons = "cone gmi cases lifting wedges beating-splits zoo dives"
    assert set(builtin_lessons()) >= set(lessons.split())
    examples = "workshop type1 lopsided split wedge lifting beats-gmi knapsack facility lot-sizing"
    assert set(EXAMPLES) >= set(examples.split())
    for kind in ("triangle", "wedge", "split", "gmi", "body", "best"):
        assert parse_link(f"twocut=1&kind={kind}").cut.kind == kind


@pytest.mark.parametrize(
    ("source", "link", "offered"),
    [
        (None, "", True),
        (None, "twocut=1&view=explore&example=simple", True),
        ("wedge", "", False),
        (None, "twocut=1&view=dive", False),
    ],
)
def test_the_three_ways_on_stand_above_the_first_picture_only(source, link, offered):
    page = Page(Workspace(), height=600)
    page.start(source, link)
    for way in ("Learn how", "Type a model", "Open a file"):
        assert (way in page.welcome.html) == offered


@pytest.mark.slow
def test_a_served_lesson_survives_a_reload_and_can_be_shared():
    source = read_source(LESSON)
    workspace = opened(source).workspace
    assert (workspace.view, workspace.lesson) == ("learn", ("lesson-1", 0))
    workspace.lesson = ("lesson-1", 2)
    assert "lesson=lesson-1" in to_html(share_content(workspace, "http://host/", None))
    again = opened(source, link_text(current_link(workspace)))
    assert again.views["learn"].live.state.step.title == "A built-in model"


def test_a_faulty_lesson_is_not_served(tmp_path):
    (tmp_path / "mine.toml").write_bytes(LESSON.read_bytes().replace(b"hint", b"hnit"))
    with pytest.raises(InputError, match=r"mine\.toml, step 1"):
        read_source(tmp_path / "mine.toml")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("host", "local"), [("127.0.0.1", True), ("[::1]", True), ("lab-7", False)]
)
def test_share_says_when_a_class_cannot_use_the_address(host, local):
    box = to_html(share_content(opened(None).workspace, f"http://{host}:5006/", None))
    assert ("--address 0.0.0.0" in box) == local

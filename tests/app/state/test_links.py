import random
import zlib
from base64 import urlsafe_b64encode
from contextlib import suppress
from fractions import Fraction

import pytest

from support.needs import PROJECT
from twocut.errors import InputError, LimitError
from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut_app.state.links import Link, link_text, parse_link

SAMPLES = (PROJECT / "tests/samples/links-1.txt").read_text().splitlines()


def test_the_frozen_links_open_whole():
    explore, own, learn, sandbox = map(parse_link, SAMPLES)
    choice = CutChoice("left", "wedge", lifted=False, canonical=True)
    assert explore == Link("explore", "workshop", pair=("tables", "chairs"), cut=choice)
    assert own == Link("diagnose", model="week 3", pair=("x[1,2]", "a&b=ψ"))
    assert learn == Link("learn", "workshop", lesson=("lifting", 2))
    scene = sandbox.scene
    assert (sandbox.view, sandbox.cut) == ("sandbox", CutChoice(kind="body"))
    assert scene.f.tolist() == [0, Fraction(1, 3)]
    assert scene.rays.tolist() == [[Fraction(1, 2), 0], [-1, Fraction(3, 2)]]
    assert (scene.integer.tolist(), scene.names) == ([False, True], ("s1", "s2"))
    assert scene.bounds == ((0, None), (None, None))
    assert scene.vertices.tolist() == [[-1, 2], [-1, 0], [1, 0]]


def test_a_link_of_version_2_holds_the_sense():
    [text] = (PROJECT / "tests/samples/links-2.txt").read_text().splitlines()
    link = Link("diagnose", "workshop", sense="min")
    assert (parse_link(text), link_text(link)) == (link, text)


def test_a_link_reads_back_as_it_was_written():
    for text in SAMPLES[:3]:
        assert link_text(parse_link(text)) == text
    scene = parse_link(SAMPLES[3]).scene
    again = parse_link(link_text(Link("sandbox", scene=scene))).scene
    assert (again.rays == scene.rays).all() and (again.vertices == scene.vertices).all()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("twocut=4&view=explore", "newer twocut"),
        ("twocut=2&sense=up", "sense must be one of min, max"),
        ("view=explore", "needs twocut="),
        ("twocut=1&side=up", "side must be one of left, right"),
        ("twocut=1&lesson=a&step=0", "needs step="),
        (SAMPLES[3][:-9], "scene"),
        ("twocut=1&scene=é", "cannot be read"),
        ("twocut=1&x=" + "a" * 9000, "longer than"),
    ],
)
def test_a_bad_link_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_link(text)


def test_a_scene_too_large_for_a_link_is_refused_both_ways():
    numbers = random.Random(0)
    scene = Scene.of([0, "1/2"], [[numbers.random(), numbers.random()] for _ in range(500)])
    with pytest.raises(LimitError, match="too large"):
        link_text(Link("sandbox", scene=scene))
    packed = urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode()
    with pytest.raises(LimitError, match="too large"):
        parse_link(f"twocut=1&scene={packed}")


def test_a_mutated_link_gives_a_link_or_a_clear_error():
    numbers, opened = random.Random(1), 0
    for _ in range(2000):
        text = list(numbers.choice(SAMPLES))
        text[numbers.randrange(len(text))] = numbers.choice(["", *"&=%9a-²\0\ud800"])
        with suppress(InputError):
            opened += isinstance(parse_link("".join(text)), Link)
    assert 200 < opened < 1800

import json
from fractions import Fraction as F

import pytest

from support.model_files import edited
from support.needs import PROJECT
from twocut import limits
from twocut.errors import InputError, LimitError
from twocut.formats.stored.scenes import parse_scene, read_scene, scene_document
from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut.separation.choose import choose_cut

SAMPLE = PROJECT / "tests/samples/scene-1.json"
SCENE = SAMPLE.read_text()


def contents(scene):
    arrays = (scene.f, scene.rays, scene.integer, scene.vertices)
    return [array.tolist() for array in arrays], scene.names, scene.bounds, scene.axis_names


def test_the_frozen_sample_opens_whole():
    f, rays = [2, F(1, 3)], [[F(1, 4), F(1, 10)], [-1, F(5, 2)]]
    assert contents(read_scene(SAMPLE)) == (
        [f, rays, [False, True], [[1, 2], [1, -1], [F(5, 2), F(1, 2)]]],
        ("slack", "s2"),
        ((2, None), (None, F(7, 2))),
        ("loaf", "bun"),
    )


@pytest.mark.parametrize("convert", [Scene.as_exact, Scene.as_float])
def test_a_scene_comes_back_from_its_document(convert):
    scene = convert(parse_scene(SCENE))
    back = parse_scene(json.dumps(scene_document(scene), allow_nan=False))
    assert back.exact
    assert contents(convert(back)) == contents(scene)


def test_zero_rays_are_read_but_not_written():
    scene = parse_scene(edited(SCENE, '["1/4", 0.1]', "[0, 0.0]", '"1/3"', "1"))
    assert (len(scene.rays), scene.f.tolist()) == (2, [2, 1])
    assert [ray["name"] for ray in scene_document(scene)["rays"]] == ["s2"]


def test_scenes_as_people_save_them():
    pasted = edited(SCENE, '"1/4"', "“0,25”", "-1", "−1", "\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        assert contents(parse_scene(pasted.encode(encoding))) == contents(parse_scene(SCENE))


def test_a_json_number_is_exact_however_long():
    digits = "0.12345678901234567890123"
    assert parse_scene(edited(SCENE, "0.1", digits)).rays[0, 1] == F(digits)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (('scene": 1', 'scene": 3'), "version 3, which is newer"),
        (('scene": 1', 'scene": true'), "version number"),
        (("twocut_scene", "twocut_dive"), "not a twocut scene.*twocut_dive"),
        (('"integer": true', '"interger": true'), "'interger' in ray 2. Did you mean 'integer'"),
        (('"bounds"', '"Bounds"'), "Did you mean 'bounds'"),
        (('"axes"', '"f"'), "'f' is given twice"),
        (('"f": ["2", "1/3"],', ""), "'f' is missing"),
        (("true", '"false"'), "true or false"),
        (("0.1", "NaN"), "finite number for ray 1, but found NaN"),
        (("0.1", "true"), "a number for ray 1"),
        (("0.1", "0,1"), "decimal comma"),
        (("0.1", '"1/0"'), "ray 1.*zero"),
        (("0.1", "1e999999999"), "limit"),
        (("0.1", "1" * 5000), "limit"),
        (("0.1", "[" * 100_000), "nested too deeply"),
        (("0.1", "1/3"), "line 3: This is not valid JSON.*needs quotes.*1/3"),
        (("true}", "true, }"), "line 4: .*comma must be followed"),
        (("[2, null]", "[2, 1]"), "lower bound is above"),
        (("[1, 2], ", ""), "at least 3 vertices"),
        (("slack", "\\ud800"), "text for the name of ray 1"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_faulty_scene_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_scene(edited(SCENE, *changes))
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize("limit", ["MAX_SCENE_RAYS", "MAX_BODY_VERTICES", "MAX_JSON_VALUES"])
def test_limits_on_a_scene(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(LimitError, match="limit of 1"):
        parse_scene(SCENE)


def test_a_scene_of_version_2_opens_on_its_own_cut():
    text = (PROJECT / "tests/samples/scene-2.json").read_text()
    scene = parse_scene(text)
    cut = choose_cut(scene, CutChoice()).cut
    assert (cut.side, cut.kind, scene.choice.lifted) == ("left", "wedge", False)
    assert choose_cut(scene, CutChoice(kind="triangle")).cut.kind == "triangle"
    assert scene_document(scene) == json.loads(text)

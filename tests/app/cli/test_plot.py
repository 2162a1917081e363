import json
import re

import pytest

from twocut.examples import EXAMPLES

RAYS = [{"r": ["3/4", "1/4"]}, {"r": ["-1/2", "1/2"]}, {"r": ["-2/3", "-2/3"]}]


@pytest.fixture
def plot(command, tmp_path):
    def run(*options, out="a.svg", **parts):
        scene = tmp_path / "scene.json"
        scene.write_text(json.dumps({"twocut_scene": 1, "f": [0, "1/2"], "rays": RAYS, **parts}))
        return command("plot", scene, "--out", tmp_path / out, *options)

    return run


@pytest.mark.parametrize(
    ("out", "start"), [("a.svg", "<svg"), ("a.tex", r"\documentclass"), ("a.HTML", "<!doctype")]
)
def test_the_ending_chooses_the_format(plot, tmp_path, out, start):
    assert "Type 2 triangle, left side" in plot(out=out).out
    assert (tmp_path / out).read_text(encoding="utf-8").startswith(start)


@pytest.mark.parametrize(
    ("flag", "words"), [("--no-legend", "lattice"), ("--no-remarks", "whole plane")]
)
def test_the_legend_and_the_remarks_can_be_left_out(plot, tmp_path, flag, words):
    plot(out="with.svg")
    plot(flag, out="without.svg")
    texts = [(tmp_path / name).read_text(encoding="utf-8") for name in ("with.svg", "without.svg")]
    assert [bool(re.search(f">[^<]*{words}", text)) for text in texts] == [True, False]


def test_the_kind_of_cut_follows_the_scene_and_the_options(plot):
    def kind(*options, **parts):
        return plot("--json", *options, **parts).json["kind"]

    assert kind("--kind", "gmi") == "gmi"
    assert kind("--kind", "wedge", bounds=[[0, None], None]) == "wedge"
    assert kind(f=["1/2", "1/2"]) == "best"
    assert kind(body={"vertices": [[-1, 0], [-1, 2], [1, 0]]}) == "body"


def test_what_cannot_be_had_is_drawn_without_it_and_explained(plot):
    assert "A wedge needs the horizontal variable to be at a bound" in plot("--kind", "wedge").out
    assert "no cut. The rays on this side all point one way" in plot("--side", "right").out
    swallowing = plot(body={"vertices": [[-1, 0], [-1, 3], [1, 0]]})
    assert "no cut. The lattice point (0, 1) lies inside" in swallowing.out


@pytest.mark.parametrize("name", [name for name in EXAMPLES if EXAMPLES[name].pair])
def test_an_example_is_drawn_on_its_own_pair(command, tmp_path, name):
    done = command("plot", name, "--out", tmp_path / "a.svg", "--json")
    assert done.json["kind"] is not None
    assert f"{EXAMPLES[name].pair[0]} →" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_any_pair_of_a_model(command, tmp_path):
    first, second = EXAMPLES["workshop"].pair
    done = command("plot", "workshop", "--pair", second, first, "--out", tmp_path / "a.svg")
    assert "Best cut" in done.out


def test_bad_input_is_refused_and_nothing_is_written(plot, command, tmp_path):
    model = tmp_path / "model.lp"
    model.write_text("min x\nst x >= 1\nend\n")
    out = ("--out", tmp_path / "a.svg")
    for done, words in [
        (plot(out="a.png"), "must end in .svg"),
        (plot(f=[1e30, 0.5]), "f must be within"),
        (command("plot", model, *out), "--pair X Y"),
        (command("plot", "workshop", "--pair", "no", "such", *out), "no variable named 'no'"),
    ]:
        assert done.status == 2
        assert words in done.err
    assert not list(tmp_path.glob("a.*"))

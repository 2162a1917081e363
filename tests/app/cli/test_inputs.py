"""What every command takes as MODEL, and what --sense does to it."""

import gzip
import json

import pytest

import twocut
from support.diving import InProcess
from support.model_files import BAKERY_MPS
from support.needs import PROJECT
from twocut import limits
from twocut.errors import LimitError
from twocut.examples import load_example
from twocut_app.cli.commands.serve import _source
from twocut_app.shell.sources import ViewDocument, parse_source

# Its LP has the value 1.5 as a minimisation and 9.5 as a maximisation; its MILP has 2 and 9.
TEXT = (
    "{}\n x + y\nst\n a: 2 x + 2 y >= 3\n b: 2 x + 2 y <= 19\nbounds\n y <= 4\ngeneral\n x y\nend"
)
COMMANDS = [
    "info",
    "cuts",
    "diagnose",
    "verify",
    "check --cut x>=2",
    "dive",
    "study --generators gmi --dives 1",
]
TIMES = ("seconds", "separation_seconds")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess())
    for sense in ("min", "max"):
        (tmp_path / sense).mkdir()
        (tmp_path / sense / "m.lp").write_text(TEXT.format(sense))


def answer(command, line, model, *options):
    name, *words = line.split()
    if name == "study":
        words += ["--out", f"{model}{len(options)}-study"]
    done = command(name, model, *words, *options, "--json")
    assert done.status in (0, 1), done.err
    return {key: value for key, value in done.json.items() if key not in (*TIMES, "notes")}


@pytest.mark.parametrize("line", COMMANDS)
def test_sense_gives_what_a_file_with_that_sense_gives(command, line):
    wanted = answer(command, line, "max/m.lp")
    assert answer(command, line, "min/m.lp", "--sense", "max") == wanted


def test_a_change_of_sense_is_noted(command):
    found = command("info", "min/m.lp", "--sense", "max", "--json").json
    assert (found["sense"], found["lp_value"]) == ("max", 9.5)
    assert found["notes"] == ["The sense was changed from minimise to maximise."]
    assert command("info", "min/m.lp", "--sense", "min", "--json").json["notes"] == []
    assert command("info", "min/m.lp", "--sense", "up").status == 2


def test_read_model_takes_a_sense():
    assert twocut.root_cuts(twocut.read_model("min/m.lp", sense="max")).lp_value == 9.5
    with pytest.raises(twocut.InputError, match="'min', 'max' or None"):
        twocut.read_model("min/m.lp", sense="maximise")


@pytest.mark.slow
@pytest.mark.parametrize("saving", ["dive --out", "diagnose --save-report"])
@pytest.mark.parametrize("line", COMMANDS)
def test_a_saved_file_is_a_model_whatever_its_name(command, tmp_path, saving, line):
    name, flag = saving.split()
    command(name, "max/m.lp", flag, "saved")
    (tmp_path / "saved.lp").write_bytes(gzip.compress((tmp_path / "saved").read_bytes()))
    assert answer(command, line, "saved.lp") == answer(command, line, "max/m.lp")


def test_a_model_may_have_a_name_that_ends_in_json(command, tmp_path):
    (tmp_path / "m.json").write_text(TEXT.format("max"))
    assert command("dive", "m.json", "--json").json["target_value"] == 9


def test_a_scene_is_named_as_such(command):
    done = command("info", PROJECT / "examples/triangle.json")
    assert (done.status, "is a scene" in done.err) == (2, True)


def test_what_is_stored_for_one_sense_is_not_used_for_the_other(command):
    command("dive", "max/m.lp", "--out", "dive")
    command("diagnose", "max/m.lp", "--save-report", "report", "--save-basis", "basis")
    for saved in ("dive", "report"):
        assert command("cuts", saved, "--sense", "min", "--json").json["lp_value"] == 1.5
    assert command("dive", "report", "--sense", "min", "--json").json["target_value"] == 2
    assert "no other sense" in command("dive", "dive", "--sense", "min").err
    assert command("dive", "dive", "--sense", "max").status == 0
    assert "optimal with --sense max" in command("cuts", "min/m.lp", "--basis", "basis").err
    assert command("cuts", "min/m.lp", "--basis", "basis", "--sense", "max").status == 0


def test_a_study_resumes_only_in_its_own_sense(command):
    line = ["study", "min/m.lp", "--generators", "gmi", "--dives", "1", "--out", "s", "--json"]
    assert command(*line, "--sense", "max").json["resumed"] == 0
    assert command(*line, "--sense", "max").json["resumed"] == 1
    assert "or its sense" in command(*line).err


def test_stored_safeguards_hold_unless_others_are_given(command):
    command("diagnose", "lot-sizing", "--safeguards", "away=0.499", "--save-report", "report")
    usual = len(command("cuts", "lot-sizing", "--json").json["cuts"])
    assert len(command("cuts", "report", "--json").json["cuts"]) < usual
    assert len(command("cuts", "report", "--safeguards", "paper", "--json").json["cuts"]) == usual


@pytest.mark.parametrize(("point", "value"), [([3, 2], 5), ([30, 2], 9)])
def test_a_dive_heads_for_a_reports_solution_if_it_is_one(command, tmp_path, point, value):
    command("diagnose", "max/m.lp", "--save-report", "report")
    report = tmp_path / "report"
    report.write_text(json.dumps(json.loads(report.read_text()) | {"solution": point}))
    done = command("dive", "report", "--json")
    assert (done.json["target_value"], "is not used" in done.err) == (value, value == 9)


def test_plot_draws_the_pair_of_a_report_or_of_a_dives_model(command, tmp_path):
    pair = twocut.pairs(twocut.optimal_tableau(load_example("wedge")))[0]
    command("diagnose", "wedge", "--save-report", "report", "--pair", *pair)
    command("dive", "wedge", "--out", "dive")
    command("plot", "wedge", "--pair", *pair, "--out", "a.svg")
    command("plot", "report", "--out", "b.svg")
    command("plot", "dive", "--pair", *pair, "--out", "c.svg")
    assert len({(tmp_path / f"{name}.svg").read_text() for name in "abc"}) == 1
    other = "min" if load_example("wedge").sense == "max" else "max"
    for words in (["dive"], ["report", "--sense", other], ["wedge", "--sense", other]):
        assert "--pair X Y" in command("plot", *words, "--out", "d.svg").err


@pytest.mark.parametrize("name", ["cuts", "diagnose", "verify"])
def test_a_fractional_bound_is_named(command, data, name):
    done = command(name, data / "fractional-bound.mps", "--json")
    assert "crews is at its lower bound 2.25" in done.out


@pytest.mark.parametrize("kind", ["dive", "report"])
def test_the_files_of_version_1_are_models(command, kind):
    [sample] = (PROJECT / "tests/samples").glob(f"*{kind}-1.json")
    stored = json.loads(sample.read_text())["model"]
    assert command("info", sample, "--json").json["columns"] == len(stored["column_names"])
    assert command("cuts", sample, "--json").json["status"] == "optimal"
    assert command("dive", sample, "--json").json["nodes"]


def test_what_serve_starts_with(command):
    command("dive", "max/m.lp", "--out", "dive")
    assert isinstance(_source("dive", "max"), ViewDocument)
    assert _source("dive", "min").sense == _source("max/m.lp", "min").sense == "min"
    assert _source("wedge", load_example("wedge").sense) == "wedge"
    assert "needs MODEL" in command("serve", "--sense", "max").err


def test_an_mps_file_too_large_to_upload_opens_by_its_path(command, tmp_path, monkeypatch):
    (tmp_path / "large.mps").write_text(BAKERY_MPS)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    with pytest.raises(LimitError, match="opened by its path, as in: twocut serve"):
        parse_source(BAKERY_MPS.encode(), "large.mps")
    assert _source("large.mps", None).row_count == 3
    assert command("info", "large.mps", "--json").json["rows"] == 3
    assert "--pair X Y" in command("plot", "large.mps", "--out", "plot.svg").err

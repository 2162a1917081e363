import json
import shutil
import warnings
from dataclasses import replace

import pytest

import twocut
from support.diving import InProcess, removing
from support.needs import PROJECT
from twocut import provenance
from twocut.diagnosis.bug_report import parse_report
from twocut.errors import CancelledError, InputError
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.outcome import node_figures
from twocut.experiments.dive.saved import read_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import find_target
from twocut.experiments.study.documents import study_csv
from twocut.experiments.study.folder import StudyFolder
from twocut.experiments.study.known_values import read_known_values
from twocut.experiments.study.plan import DiveKey, Instance, Plan
from twocut.experiments.study.runner import run_study
from twocut.experiments.study.workers import Lost
from twocut.formats.models import parse_model, read_model
from twocut.progress import Progress
from twocut.safeguards import CGLGMI
from twocut.separation.generators.registry import GENERATORS

KNAPSACK, LOTS = Instance(load_example("knapsack")), Instance(load_example("lot-sizing"))
PLAN = Plan((KNAPSACK, LOTS), ("gmi", "deepest"), 2, DiveSettings(seed=5, max_depth=3))


def run(path, plan=PLAN, workers=None, progress=None):
    return run_study(plan, StudyFolder(path, plan), workers or InProcess(), progress)


@pytest.mark.slow
def test_each_dive_is_the_one_that_its_seed_gives_alone(tmp_path):
    study = run(tmp_path)
    assert [dive.seed for dive in study.outcomes] == [5, 6] * 4
    for dive in study.outcomes:
        settings = replace(PLAN.settings, generator=dive.generator, seed=dive.seed)
        assert dive.nodes == node_figures(run_dive(load_example(dive.instance), settings=settings))


@pytest.mark.slow
def test_a_stopped_study_resumes_without_losing_or_repeating_a_dive(tmp_path):
    first, second = InProcess(), InProcess()
    progress = Progress(lambda message, _: message == "3 of 8 dives" and progress.cancel())
    with pytest.raises(CancelledError):
        run(tmp_path / "a", workers=first, progress=progress)
    resumed = run(tmp_path / "a", workers=second)
    assert first.ran + second.ran == [0, 1, *PLAN.dive_keys()]
    assert (resumed.resumed, study_csv(resumed)) == (3, study_csv(run(tmp_path / "b")))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"dives": 1}, "dives was 2, not 1"),
        ({"generators": ("gmi",)}, "generators was"),
        ({"instances": (KNAPSACK,)}, "instances was"),
        ({"settings": replace(PLAN.settings, seed=6)}, "seed was 5, not 6"),
        ({"settings": replace(PLAN.settings, max_depth=None)}, "max_depth was 3, not null"),
        ({"settings": replace(PLAN.settings, safeguards=CGLGMI)}, "away was 0.01, not 0.005"),
        (
            {"instances": (KNAPSACK, Instance(replace(LOTS.model, cost=2 * LOTS.model.cost)))},
            "the model or the solution of lot-sizing has changed",
        ),
    ],
)
def test_it_refuses_to_resume_under_other_settings(tmp_path, changes, said):
    StudyFolder(tmp_path, PLAN)
    with pytest.raises(InputError, match=said):
        StudyFolder(tmp_path, replace(PLAN, **changes))


def test_it_replaces_no_file_that_is_not_its_own(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(InputError, match="Choose another folder"):
        StudyFolder(tmp_path, PLAN)
    with pytest.raises(InputError, match="Cannot use"):
        StudyFolder(tmp_path / "report.html", PLAN)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_crash_costs_one_dive(tmp_path):
    doomed = DiveKey(1, "deepest", 5)
    study = run(tmp_path, workers=InProcess(lambda key: key == doomed and Lost("crash", "Gone.")))
    [(dive, failure)] = study.failures
    assert (dive.instance, dive.seed, failure.kind, study.invalid_cuts) == (
        "lot-sizing",
        5,
        "crash",
        0,
    )
    assert sum(dive.finished for dive in study.outcomes) == 7
    assert [len(trials) for trials in study.comparison.trials.values()] == [2, 1]
    assert study.comparison.failed_seeds == {"lot-sizing": {5: ["deepest"]}}
    assert not study.always_failed


def test_a_dive_with_an_invalid_cut_is_saved_whole(tmp_path, monkeypatch):
    monkeypatch.setitem(GENERATORS, "wrong", removing(find_target(LOTS.model).point, 0.1))
    plan = Plan((LOTS,), ("gmi", "wrong"), 1)
    assert run(tmp_path, plan).invalid_cuts == 1
    [(_, failure)] = run(tmp_path, plan).failures
    [saved] = (tmp_path / "failures").iterdir()
    assert read_dive(saved).failures[0].cut.coefficients == failure.cut.coefficients


def test_an_instance_with_no_solution_is_left_out_by_name(tmp_path):
    hopeless = Instance(parse_model("max\n x\nst\n c: 2 x = 1\ngeneral\n x\nend", "odd"))
    study = run(tmp_path, replace(PLAN, instances=(hopeless, KNAPSACK)))
    assert "no integer solution" in study.comparison.left_out["odd"]
    assert (len(study.outcomes), list(study.comparison.trials)) == (4, ["knapsack"])


def test_a_folder_of_the_first_version_resumes_whole(tmp_path):
    folder = shutil.copytree(PROJECT / "tests/samples/study-1", tmp_path / "study")
    instances = tuple(Instance(read_model(folder / f"{name}.lp")) for name in ("crates", "odd"))
    workers = InProcess()
    plan = Plan(instances, ("gmi", "deepest"), 2, DiveSettings(max_depth=4))
    study = run(folder, plan, workers)
    assert (study.resumed, workers.ran) == (4, [])
    assert study_csv(study).splitlines() == (folder / "dives.csv").read_text().splitlines()
    assert study.preparations["crates"].target.source == "optimal"
    assert "no integer solution" in study.comparison.left_out["odd"]
    assert [(dive.seed, failure.kind) for dive, failure in study.failures] == [(1, "crash")]
    plan_file = folder / "study.json"
    plan_file.write_text(json.dumps({**json.loads(plan_file.read_text()), "twocut_study": 4}))
    with pytest.raises(InputError, match="version 4"):
        run(folder, plan)


def test_known_values(tmp_path):
    def read(text):
        (tmp_path / "best.csv").write_text(text, encoding="utf-8-sig")
        return read_known_values(tmp_path / "best.csv")

    assert read("rows,name,best_value\r\n3, a ,-1.5e2\r\n4,b,\r\n") == {"a": -150}
    assert read("\nName ;Best Value\na;1,5\n;\n") == read("name\tbest_value\na\t1.5") == {"a": 1.5}
    for text, said in [
        ("name,value\na,1\n", "best_value"),
        ("name,best_value\na,1\na,2\n", "twice"),
        ("name,best_value\na,1,5\n", "decimal comma"),
        ("name,best_value\na,nan\n", "(?i)line 2"),
    ]:
        with pytest.raises(InputError, match=said):
            read(text)


@pytest.mark.slow
def test_resuming_warns_if_it_mixes_the_best_of_release_1_0_with_a_later_one(tmp_path):
    def run():
        models = [twocut.load_example("workshop")]
        return twocut.study(models, ["best"], dives=2, max_depth=0, jobs=1, out=tmp_path)

    run()
    files = sorted((tmp_path / "dives").iterdir())
    for path in files:
        path.write_text(json.dumps(json.loads(path.read_text()) | {"twocut_study": 1}))
    with warnings.catch_warnings(action="error"):
        assert run().resumed == 2
    files[1].unlink()
    with pytest.warns(UserWarning, match="1 of the dives of best are from twocut 1.0"):
        assert run().resumed == 1


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nname;best_value\nbell5;2,5\n",
        "Best values, March\n\nname\tbest value\nbell5\t2.5\n",
        "Table 1,,,\n,name,,best_value,\n,bell5,,2.5,,\n",
    ],
)
def test_known_values_as_a_spreadsheet_saves_them(tmp_path, text):
    (tmp_path / "values.csv").write_text(text)
    assert read_known_values(tmp_path / "values.csv") == {"bell5": 2.5}


@pytest.mark.slow
def test_a_study_grows_by_dives_generators_and_instances_and_keeps_what_is_done(tmp_path):
    small = replace(PLAN, instances=(LOTS,), generators=("deepest",), dives=1)
    run(tmp_path / "a", small)
    grown = run(tmp_path / "a", workers=(workers := InProcess()))
    assert workers.ran == [0, *(key for key in PLAN.dive_keys() if key != (1, "deepest", 5))]
    assert (grown.resumed, study_csv(grown)) == (1, study_csv(run(tmp_path / "b")))
    assert run(tmp_path / "a", replace(PLAN, instances=(LOTS, KNAPSACK))).resumed == 8
    with pytest.raises(InputError, match="generators was"):
        StudyFolder(tmp_path / "a", small)


def test_a_folder_of_the_first_version_grows_with_a_warning(tmp_path):
    folder = shutil.copytree(PROJECT / "tests/samples/study-1", tmp_path / "study")
    instances = tuple(Instance(read_model(folder / f"{name}.lp")) for name in ("crates", "odd"))
    plan = Plan(instances, ("gmi", "deepest"), 2, DiveSettings(max_depth=4))
    assert StudyFolder(folder, plan).warnings() == []
    plan = replace(plan, instances=(KNAPSACK, *instances), dives=3)
    assert "1.1 or earlier" in StudyFolder(folder, plan).warnings()[0]
    study = run(folder, plan)
    assert (study.resumed, len(study.outcomes)) == (4, 12)
    assert "1.1 or earlier" in study.made_by["twocut"]


def test_resuming_under_another_highs_warns_and_the_result_names_both(tmp_path, monkeypatch):
    small = replace(PLAN, dives=1)
    first = run(tmp_path, small).made_by
    assert (first["generator"], StudyFolder(tmp_path, PLAN).warnings()) == ("gmi, deepest", [])
    monkeypatch.setattr(provenance.highs, "version", lambda: "9.9.9")
    [warning] = StudyFolder(tmp_path, PLAN).warnings()
    assert first["highs"] in warning and "9.9.9" in warning
    assert run(tmp_path).made_by == first | {"highs": f"{first['highs']} and 9.9.9"}


def test_the_command_fails_if_every_dive_of_a_generator_crashed(command, tmp_path, monkeypatch):
    def fate(key):
        return isinstance(key, DiveKey) and key.generator == "deepest" and Lost("crash", "Gone.")

    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess(fate))
    done = command(
        "study", "knapsack", "--generators", "gmi,deepest", "--dives", 2, "--out", tmp_path
    )
    assert done.status == 2 and "Every dive of deepest failed. The first: Gone." in done.err
    assert (tmp_path / "report.html").exists()


def test_the_samples_of_the_third_version_say_what_made_them(command, tmp_path):
    samples = PROJECT / "tests/samples"
    made = read_dive(samples / "dive-3.json").made_by
    assert (made["highs"], made["generator"]) == ("1.16.1", "deepest")
    assert parse_report((samples / "report-3.json").read_bytes()).made_by["scip"] == "10.0.2"
    folder = shutil.copytree(samples / "study-3", tmp_path / "study")
    words = "--solver", "scip", "--generators", "none,gmi", "--seeds", 1, "--json"
    found = command("study", "workshop", *words, "--out", folder).json
    assert (found["resumed"], found["made_by"]["scip"]) == (2, "10.0.2")
    kept = (samples / "study-3/solves.csv").read_text()
    assert (folder / "solves.csv").read_text() == kept

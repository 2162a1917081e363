"""What scripts may rely on: flags, JSON keys and exit statuses. A release may only add to them."""

import io
import os
import re
import subprocess
import sys

import pytest
from typer.main import get_command

from support.diving import InProcess, removing
from support.exactly import UNROUNDABLE_LP
from support.needs import PROJECT
from twocut.examples import load_example
from twocut.experiments.dive.target import find_target
from twocut.separation.generators.registry import GENERATORS
from twocut_app.cli.main import COMMANDS, command_line, main

DIVING = "--seed --rounds --max-depth --time-limit --solve-time-limit --base --safeguards --json"
FLAGS = {
    "serve": "--port --address --password --lessons --no-browser --allow-host --prefix --class-url "
    "--max-tabs --max-memory --generator",
    "info": "--json",
    "cut": "--exact --best --json",
    "cuts": "--generator --safeguards --basis --out --prove --by-bound --json",
    "tableau": "--exact --notation --basis --rows --out --json",
    "rounds": "--generator --max-rounds --rows --exact --working --notation --out --beamer "
    "--safeguards --basis --json",
    "exercises": "--count --seed --out --kind --notation --json",
    "tree": "--order --generator --rounds --max-nodes --exact --out --notation "
    "--safeguards --basis --json",
    "plot": "--out --pair --side --kind --unlifted --canonical --basis --json --no-legend "
    "--no-remarks --region --rounds --generator --beamer",
    "dive": f"--generator --solution --out --save-node --save-report --plot {DIVING}",
    "study": "--out --generators --generator --dives --solutions --values --jobs --scheduler "
    f"--seeds --solver {DIVING}",
    "gap": "--solution --time-limit --out --basis --json",
    "diagnose": "--safeguards --basis --sample-bases --seed --save-basis --save-report --pair "
    "--json",
    "verify": "--generator --safeguards --basis --time-limit --certificate --json",
    "check": "--cut --cut-file --basis --time-limit --json",
    "course": "--out --lessons --title --force --json",
    "site": "--out --lessons --force --json",
    "shrink": "--generator --out --solution --seed --rounds --time-limit --safeguards --json",
    "closure": "--time-limit --safeguards --basis --json",
}
TAKE_NO_MODEL = {"exercises", "cut", "course", "site"}

FAULTY = "faulty_generators.py"
WITNESS = "witness exact_witness violation"
FAILURE = "kind depth message round rows origin coefficients rhs violation tolerance"
# For each command line, the keys found at each path. A * is every item of a list or a map.
KEYS = {
    "info lot-sizing": {
        "": "name columns rows integers sense status lp_value fractional_rows integer_rows notes "
        "as_read"
    },
    "cut triangle.json --best": {
        "": "cuts reasons",
        "cuts.*": "kind side case eta mu axis unlifted coefficients proved",
    },
    "cuts lot-sizing": {
        "": "status lp_value status_after lp_value_after separation_seconds candidates cuts "
        "left_out "
        "rejected reason",
        "cuts.*": "kind rows side coefficients rhs depth proved",
    },
    "tableau lot-sizing": {
        "": "status objective rows reason",
        "objective": "basic value coefficients integer degenerate",
        "rows.*": "basic value coefficients integer degenerate",
    },
    "rounds workshop --max-rounds 1": {
        "": "status reason rounds",
        "rounds.*": "lp_value point cuts",
        "rounds.*.cuts.*": "kind rows side coefficients rhs depth proved",
    },
    "rounds textbook --working": {
        "rounds.*": "lp_value point cuts pivots",
        "rounds.*.pivots.*": "leaving entering",
    },
    "exercises --count 1 --out a": {"": "exercises sheets", "exercises.*": "file lp_value value"},
    "tree textbook": {
        "": "status value point proved nodes",
        "nodes.*": "parent branch lp_value outcome",
    },
    "plot workshop --out a.svg": {"": "file kind reason"},
    "dive lot-sizing --generator wrong": {
        "": "status generator seed lp_value target_value target_proved_optimal gap_closed "
        "failures nodes remarks seconds made_by",
        "failures.*": FAILURE,
    },
    "dive lot-sizing": {
        "nodes.*": "bound gap_closed fixed_variable fixed_value integer_rows fractional_rows "
        "gmi_cuts split_cuts other_two_row_cuts rejected_cuts"
    },
    "study lot-sizing --generators gmi,deepest --dives 2 --out a": {
        "": "dives resumed failures invalid_cuts time_outs instances left_out gap_closed quade "
        "branchings branchings_cut_short branchings_quade depth_ratio failure_details made_by",
        "made_by": "twocut highs platform generator",
        "quade.*": "statistic p_value pairwise",
        "quade.*.pairwise.*": "generators p_value better",
    },
    "study lot-sizing --solver scip --generators none,gmi --seeds 2 --out a": {
        "": "dives resumed failures invalid_cuts time_outs instances left_out solver nodes seconds "
        "quade wrong_optima failure_details made_by",
    },
    "study lot-sizing --generators wrong --dives 1 --out a": {
        "failure_details.*": f"instance generator seed {FAILURE}"
    },
    "diagnose lot-sizing --sample-bases 1 --safeguards away=0.2": {
        "": "status degenerate_basics zero_reduced_costs integer_rows fractional_rows condition "
        "pairs sides two_row_cuts gmi_cuts close_calls gains findings conflict ray bases",
        "gains.*": "rows kind side gain gmi_gain",
        "close_calls.*": "subject setting value threshold",
        "bases": "count bounds",
        "bases.bounds.*": "least median greatest",
    },
    "gap big-m": {
        "": "status lp_value findings families suggestions mended_bound bound_after_cuts "
        "solution_value holding_rows other_optima unfinished",
        "families.*": "name kind count big_m grouped_by tight fractional degenerate dual_share",
        "suggestions.*": "kind family bound safe keeps rows cause evidence change safety before "
        "after",
    },
    "diagnose overbooked.lp": {
        "conflict": "rows bounds gap proved",
        "conflict.rows.*": "name side value weight",
        "conflict.bounds.*": "name side value weight",
    },
    "diagnose endless.lp": {"ray": "direction objective_change proved"},
    "verify lot-sizing --generator wrong": {
        "": "proved repaired unproved invalid reason cuts",
        "cuts.*": f"kind rows side round verdict reason distance coefficients rhs {WITNESS}",
    },
    "verify wedge --certificate a.vipr": {"certificate": "cuts left_out bound"},
    "verify free.lp": {"cuts.*.proved_cut": "coefficients rhs"},
    "course --out site --lessons lesson.toml": {"": "index lessons bytes remarks removed"},
    f"shrink knapsack --generator {FAULTY}:slack_as_integer --out a.lp": {
        "": f"status reason file rows columns cut {WITNESS}",
        "cut": "coefficients rhs",
    },
    "closure wedge": {
        "": "lp_value bound point status largest_entry reason two_row_cuts bound_after best_cuts "
        "bound_with_best split_cuts",
        "split_cuts.*": "coefficients rhs proved split level",
    },
    "check wedge --cut maize<=0": {"": f"cut verdict reason depth gain {WITNESS}"},
}


def undeclared(command, names):
    """The names that the command's own section of the reference lacks."""
    sections = (PROJECT / "docs/commands.md").read_text("utf-8").split("\n## `twocut ")
    [text] = (one for one in sections if re.match(rf"{command}[ `]", one))
    code = " ".join(re.findall(r"`([^`\n]+)`", text.partition("\n")[2]))
    return set(names) - set(re.findall(r"[\w-]+", code))


def keys_at(value, path):
    if not path:
        return set(value)
    step, _, rest = path.partition(".")
    if step != "*":
        return keys_at(value[step], rest) if step in value else set()
    items = value.values() if isinstance(value, dict) else value
    return set().union(*(keys_at(item, rest) for item in items))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A folder with a scene, studies in this process, and a generator that errs."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "triangle.json").write_bytes((PROJECT / "examples/triangle.json").read_bytes())
    (tmp_path / "lesson.toml").write_bytes((PROJECT / "tests/samples/lesson-2.toml").read_bytes())
    for name in (FAULTY, "overbooked.lp", "endless.lp"):
        (tmp_path / name).write_bytes((PROJECT / "examples" / name).read_bytes())
    (tmp_path / "free.lp").write_text(UNROUNDABLE_LP)
    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess())
    point = find_target(load_example("lot-sizing")).point
    monkeypatch.setitem(GENERATORS, "wrong", removing(point, 0.5))


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted({*COMMANDS, *FLAGS}))
def test_flags(name):
    parameters = get_command(command_line(name)).commands[name].params
    flags = {flag for one in parameters for flag in one.opts if flag.startswith("-")}
    sense = set() if name in TAKE_NO_MODEL else {"--sense", "--presolve"}
    assert flags == set(FLAGS[name].split()) | sense
    assert not undeclared(name, flags)


@pytest.mark.slow
@pytest.mark.parametrize("line", KEYS)
def test_json_keys(command, scratch, line):
    found = command(*line.split(), "--json").json
    for path, keys in KEYS[line].items():
        assert keys_at(found, path) == set(keys.split()), path
        assert not undeclared(line.split()[0], keys.split())


@pytest.mark.parametrize(
    "name", ["info", "cuts", "tableau", "rounds", "dive", "diagnose", "verify"]
)
def test_an_infeasible_model_gives_the_same_keys_and_status_0(command, tmp_path, name):
    (tmp_path / "m.lp").write_text("max x\nst\n c: x <= -1\ngeneral\n x\nend")
    done = command(name, tmp_path / "m.lp", "--json")
    assert (done.status, set(done.json)) == (0, set(command(name, "wedge", "--json").json))


def test_a_fault_of_the_program_is_not_taken_for_an_invalid_cut(command, monkeypatch):
    monkeypatch.setattr("twocut.diagnosis.cut_lists.check_inequality", lambda *_: 1 / 0)
    done = command("check", "wedge", "--cut", "maize <= 2")
    assert (done.status, "ZeroDivisionError" in done.err) == (70, True)


@pytest.mark.slow
@pytest.mark.parametrize("line", ["info wedge --json", "cuts wedge"])
def test_nor_is_a_closed_pipe(line):
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "twocut_app", *line.split()]
    done = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_is_one_line(command, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("twocut.diagnosis.cut_lists.check_inequality", interrupted)
    done = command("check", "wedge", "--cut", "maize <= 2")
    assert (done.status, done.err.strip()) == (130, "twocut: Interrupted.")


def test_a_name_that_the_terminal_cannot_show_is_escaped(tmp_path, monkeypatch):
    (tmp_path / "fête.lp").write_text("max x\nst\n c: x <= 1\nend")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(shown := io.BytesIO(), "ascii"))
    assert main(["info", str(tmp_path / "fête.lp")]) == 0
    assert rb"f\xeate" in shown.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("line", ["cut", "plot --out a.svg"])
def test_a_guess_at_a_scenes_encoding_is_noted(command, scratch, tmp_path, line):
    scene = '{"twocut_scene": 1, "f": [0, 0.5], "rays": [{"r": [1, 1], "name": "запас"}]}'
    for encoding in ("utf-8", "cp1251"):
        (tmp_path / "scene.json").write_text(scene, encoding)
        done = command(*line.split(), "scene.json")
        assert (done.status, "save it as UTF-8" in done.err) == (0, encoding == "cp1251")

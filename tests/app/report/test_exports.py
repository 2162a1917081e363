"""A study's and a dive's files for a paper, which must compile and hold the figures."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

from support.diving import InProcess
from support.needs import program
from twocut.examples import example_text


@pytest.mark.slow
def test_tables_and_plots_compile_and_hold_the_figures(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("twocut_app.cli.commands.study.LocalWorkers", lambda _: InProcess())
    models = ["[a]_&%é.lp", "*b#.lp"]
    for name in models:
        (tmp_path / name).write_text(example_text("lot-sizing"))
    (tmp_path / "my_own.py").write_text("def no_cuts(tableau):\n    return []\n")
    words = "--generators", "gmi,my_own.py:no_cuts", "--dives", 2
    found = command("study", *models, *words, "--max-depth", 4, "--out", "a", "--json").json
    command("study", *models, *words, "--solver", "scip", "--time-limit", 1e-9, "--out", "b")
    command("study", *models, *words, "--solver", "scip", "--out", "c")
    for name in ("dive.tex", "dive.svg"):
        gaps = command("dive", "lot-sizing", "--plot", name, "--json").json["gap_closed"]

    mean = found["gap_closed"]["gmi"]["4"]
    assert f"{{{mean:.2f}}}" in (tmp_path / "a/paper/table-gap-closed.tex").read_text()
    assert f"(4,{mean:.6g})" in (tmp_path / "a/paper/plot-gap-closed.tex").read_text()
    assert f"(1,{gaps[1]:.6g})" in (tmp_path / "dive.tex").read_text()
    for picture in ("a/paper/plot-gap-lead.svg", "c/paper/plot-nodes.svg", "dive.svg"):
        assert "var(" not in (tmp_path / picture).read_text()
        words = set(ElementTree.parse(picture).getroot().itertext())
        assert {"my_own.py:no_cuts", "deepest"} & words

    parts = [path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.tex")]
    assert all(found["made_by"]["highs"] in (tmp_path / part).read_text("ascii") for part in parts)
    body = "".join(f"\\input{{{part}}}\\clearpage\n" for part in parts)
    preamble = (
        r"\documentclass{article}\usepackage[margin=1cm]{geometry}\usepackage{booktabs,pgfplots}"
    )
    (tmp_path / "all.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    latex = [program("pdflatex"), "-halt-on-error", "-interaction=batchmode", "all.tex"]
    subprocess.run(latex, capture_output=True, check=False)
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert not re.search(r"^!|Overfull", log, re.MULTILINE), log[-2000:]
    assert f"({len(parts)} pages" in log

import re
import subprocess

import pytest

from support.needs import program


def test_the_region_after_its_rounds(command, tmp_path):
    out = tmp_path / "a.svg"
    done = command(
        "plot", "textbook", "--region", "--rounds", 5, "--pair", "x2", "x1", "--out", out
    )
    assert "After 2 rounds the LP has the value 7, and its optimum is integral." in done.out
    text = out.read_text(encoding="utf-8")
    assert all(part in text for part in ("x2 →", "cut1: x1 ≤ 2", "(1, 2)", "removed-one-row"))


@pytest.mark.parametrize(("model", "ending"), [("workshop", "html"), ("pyramid", "svg")])
def test_a_projection_and_a_solid(command, tmp_path, model, ending):
    out = tmp_path / f"a.{ending}"
    done = command("plot", model, "--region", "--rounds", 1, "--no-legend", "--out", out, "--json")
    assert done.json == {"file": str(out), "kind": "region", "reason": None}
    assert "LP optimum<" not in out.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--rounds 0", "--rounds needs --region"),
        ("--region --kind gmi", "--kind belongs to the picture of a pair"),
        ("--region --beamer", "must end in .tex"),
        ("--region --pair x1 x1", "different variables"),
        ("--region --rounds -1", "must be from 0"),
    ],
)
def test_options_that_do_not_fit_are_refused(command, tmp_path, options, said):
    done = command("plot", "textbook", *options.split(), "--out", tmp_path / "a.svg")
    assert done.status == 2
    assert said in done.err


@pytest.mark.slow
def test_the_overlays_compile_to_a_page_for_each_lp_and_each_cut(command, tmp_path):
    command("plot", "textbook", "--region", "--rounds", 2, "--beamer", "--out", tmp_path / "a.tex")
    latex = [program("pdflatex"), "-halt-on-error", "-interaction=batchmode", "a.tex"]
    subprocess.run(latex, cwd=tmp_path, capture_output=True, check=False)
    log = (tmp_path / "a.log").read_text(errors="replace")
    assert not re.search(r"^!|Overfull", log, re.MULTILINE), log[-2000:]
    assert "(5 pages" in log


def test_a_slide_has_its_legend_beside_the_plane_and_no_overlay_jumps(command, tmp_path):
    command("plot", "textbook", "--region", "--rounds", 2, "--beamer", "--out", tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text()
    assert len(set(re.findall(r"useasboundingbox.*", text))) == 1
    right = float(re.search(r"\\clip .* rectangle \((.*),", text)[1])
    assert float(re.search(r"at \((.*),.*LP region", text)[1]) > right

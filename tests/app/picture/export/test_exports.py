import csv
import io
import itertools
import random
import re
import subprocess
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import twocut
from support.needs import program
from twocut.errors import InputError
from twocut.formats.stored.scenes import parse_scene
from twocut.geometry.paper.cuts import paper_cuts
from twocut.geometry.scene import Scene
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.rounds import Rounds
from twocut.separation.pairs import pair_scene
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.export.latex import ascii_tex, cut_latex
from twocut_app.picture.export.menu import export_menu
from twocut_app.picture.export.page import page_html
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tableau import tableau_latex
from twocut_app.picture.export.tex import label_tex, name_tex
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.shapes import Viewport
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import to_html

NAMES = ("<b>x</b>", "=SUM(A1)", "a_b$%", "é中\\x{^~#&\x01")
PLAIN = Scene.of(
    [0, "1/2"],
    [("3/4", "1/4"), ("-1/2", "1/2"), ("-2/3", "-2/3"), ("5/4", "-3/4")],
    integer=[False, False, False, True],
)
SCENE = replace(PLAIN, names=NAMES, axis_names=(NAMES[0], NAMES[2]))
CUT = paper_cuts(SCENE).cuts[0]


def downloads(scene=SCENE, cut=CUT):
    plane = Plane()
    plane.show(scene, cut)
    return {item.label: item for item in export_menu(plane).items if isinstance(item, Download)}


def test_the_svg_is_well_formed_and_names_are_its_text():
    root = ElementTree.fromstring(downloads()["SVG"].make())
    texts = {element.text for element in root.iter() if element.tag.endswith("text")}
    assert {*NAMES[:3], "<b>x</b> →", "p¹", "triangle"} <= texts


def test_the_csv_has_every_coefficient_and_no_formula():
    rows = list(csv.reader(io.StringIO(downloads()["Coefficients as CSV"].make())))
    assert rows[0] == ["ray", "integer", "r1", "r2", "unlifted", "lifted", "gmi2"]
    assert [row[0] for row in rows[1:4]] == ["<b>x</b>", "'=SUM(A1)", "a_b$%"]
    assert rows[4][1:] == ["1", "1.25", "-0.75", "2.75", "0.75", "0.5"]


def test_the_scene_file_reads_back():
    scene = replace(PLAIN, names=(*NAMES[:3], "s4"))
    back = parse_scene(downloads(scene)["Scene as JSON"].make())
    assert (back.rays == scene.rays).all()
    assert back.names == scene.names


def test_the_scene_file_of_a_small_pair_holds_its_exact_fractions():
    tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    back = parse_scene(downloads(pair_scene(tableau, 0, 1), None)["Scene as JSON"].make())
    exact = twocut.exact_pair_scene(tableau, "tables", "chairs")
    assert (back.f.tolist(), back.rays.tolist()) == (exact.f.tolist(), exact.rays.tolist())


def test_the_scene_file_of_any_other_pair_keeps_every_digit():
    scene = replace(PLAIN.as_float(), rays=PLAIN.as_float().rays * 1.0123456789)
    back = parse_scene(downloads(scene, None)["Scene as JSON"].make())
    assert back.as_float().rays.tolist() == scene.rays.tolist()


def test_file_names_are_plain_whatever_the_variables_are_called():
    assert downloads()["TikZ"].file_name() == "twocut-b-x-b-a-b.tex"


def test_there_is_no_latex_without_a_cut():
    with pytest.raises(InputError, match="no cut"):
        downloads(cut=None)["Cut as LaTeX"].make()


def test_exported_cuts_are_safe_as_printed():
    scene = replace(PLAIN, rays=PLAIN.rays * Fraction(10007, 30011))
    exact, files = paper_cuts(scene).cuts[0], downloads(scene, paper_cuts(scene.as_float()).cuts[0])
    latex, table = files["Cut as LaTeX"].make(), files["Coefficients as CSV"].make()
    assert "proved: true" in latex
    in_csv = [row["lifted"] for row in csv.DictReader(io.StringIO(table))]
    for printed in (re.findall(r"([0-9.]+)\\,s", latex), in_csv):
        for text, least in zip(printed, exact.coefficients, strict=True):
            assert least <= min(Fraction(text), Fraction(float(text))) < least + 1e-15


def test_an_exported_cut_that_cannot_be_proved_says_so():
    files = downloads(PLAIN, replace(CUT, coefficients=CUT.coefficients / 2))
    assert "proved: false" in files["Cut as LaTeX"].make()
    rows = csv.DictReader(io.StringIO(files["Coefficients as CSV"].make()))
    assert {row["proved"] for row in rows} == {"false"}


def test_the_latex_cut_loses_no_digit():
    assert r"\frac{5}{4}\,s_{1} + \frac{1}{2}\,s_{2}" in cut_latex(PLAIN, CUT)
    rounded = replace(PLAIN.as_float(), rays=PLAIN.as_float().rays * 1.0123456789)
    cut = paper_cuts(rounded).cuts[0]
    written = re.findall(r"([0-9.]+)\\,s", cut_latex(rounded, cut))
    assert list(map(float, written)) == cut.coefficients.tolist()


def test_the_latex_cut_of_a_float_scene_of_simple_fractions_is_the_exact_one():
    rounded = PLAIN.as_float()
    assert cut_latex(rounded, paper_cuts(rounded).cuts[0]) == cut_latex(PLAIN, CUT)


def test_the_page_needs_nothing_else_and_names_are_its_text():
    html = page_html(draw(SCENE, CUT), SCENE, CUT)
    assert not re.search(r"<b>|<script|src=|href=", html)
    assert "5/4 &lt;b&gt;x&lt;/b&gt; +\xa01/2 =SUM(A1)" in html
    assert "<th>GMI ↕</th>" in html
    assert "<td>no</td><td>−1/2</td>" in html


def test_tikz_is_in_lattice_units():
    body = re.search(r"\\path\[tc-body\]([^;]*);", tikz_text(draw(SCENE, CUT)))[1]
    assert sorted(re.findall(r"\(.*?\)", body)) == ["(-1,-0.5)", "(-1,1.5)", "(1,0.5)"]


def compiled(folder, source):
    (folder / "figure.tex").write_text(source, encoding="ascii")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=batchmode", "-draftmode"]
    subprocess.run([*command, "figure.tex"], cwd=folder, capture_output=True, check=False)
    log = (folder / "figure.log").read_text(errors="replace")
    assert not re.search(r"^!|Overfull", log, re.MULTILINE), log[-2000:]
    return log


FAR = replace(SCENE, f=SCENE.f + Fraction(10**9))


@pytest.mark.slow
@pytest.mark.parametrize(
    "picture",
    [
        draw(SCENE, CUT, Options(translates=3, solution=(40, 2))),
        draw(FAR, paper_cuts(FAR).cuts[0]),
        draw(SCENE, CUT, viewport=Viewport((0, 0), 1e-4)),
        draw(SCENE, CUT, viewport=Viewport((0.6, 0.7), 1e7)),
    ],
    ids=["odd names", "far from the origin", "zoomed out", "zoomed in"],
)
def test_tikz_compiles(tmp_path, picture):
    assert "[1" in compiled(tmp_path, tikz_text(picture))


def test_the_latex_cut_compiles_and_fits_the_page(tmp_path):
    long = Scene.of([0, "1/2"], [(-1 / k, (-1) ** k) for k in range(1, 40)]).as_float()
    cuts = cut_latex(SCENE, CUT) + cut_latex(long, paper_cuts(long).cuts[0])
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    assert "[1" in compiled(tmp_path, f"{head}\n{cuts}\\end{{document}}")


def test_a_slide_can_do_without_the_legend_and_the_remarks():
    plane = Plane()
    plane.show(SCENE, CUT, Options(to_scale=False))
    menu, live = export_menu(plane), []
    to_html(menu, live)
    control = {item.label: item for item in live}
    for legend, remarks in itertools.product([True, False], repeat=2):
        control["With the legend"].value, control["With the remarks"].value = legend, remarks
        for text in (control["SVG"].make(), control["TikZ"].make()):
            assert ("continuous ray" in text, "Directions only" in text) == (legend, remarks)


def test_no_export_holds_a_drag_handle():
    picture = draw(PLAIN, CUT, Options(handles=PLAIN.rays[:3]))
    assert "handle" in {layer.style for layer in picture.layers}
    assert "handle" not in svg_text(picture) + tikz_text(picture)


@pytest.mark.parametrize(
    ("label", "tex"),
    [
        ("x1 →", r"$x_{1} \rightarrow$"),
        ("p¹ (−1, 3/2)", r"$p^1 \; (-1, 3/2)$"),
        ("2 x1 − tables ≤ −3", r"$2 \, x_{1} - \textrm{tables} \le -3$"),
        ("s(x2) + (0, 1e+06)", r"$s(x_{2}) + (0, 1 \cdot {10^{6}})$"),
        ("×1,200", r"${\times}1{,}200$"),
        ("s[a_b$]", r"$s[\textrm{a\_b\$}]$"),
    ],
)
def test_labels_are_set_as_mathematics(label, tex):
    assert label_tex(label) == tex


def test_tikz_sets_labels_as_mathematics_and_the_legend_as_text():
    tikz = tikz_text(draw(PLAIN, CUT))
    assert all(rf"{{\strut {text}}}" in tikz for text in ("$s_{1}$", "$f$", "continuous ray"))


def test_any_label_compiles(tmp_path):
    pick = random.Random(0).choices
    signs = [*"s[]()x1e−×¹*,: ≤ψ→é\\{}$^_%-", " + ", "1e5"]
    labels = ["".join(pick(signs, k=size % 7)) for size in range(700)]
    body = "\n\n".join(ascii_tex(label_tex(label)) for label in labels)
    compiled(tmp_path, rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")


def test_tableaux_compile_and_fit_the_page(tmp_path):
    small, wide = (
        Rounds.start(twocut.load_example(name)).current.whole for name in ("type1", "facility")
    )
    texts = [
        tableau_latex(PrintedTableau(whole, notation), rows)
        for notation in ("dictionary", "book")
        for whole, rows in ((small, None), (wide, wide.vertex.basis.basic[:3].tolist()))
    ]
    assert ["array" in text for text in texts] == [True, False, True, False]
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    assert "[1" in compiled(tmp_path, f"{head}\n{''.join(texts)}\\end{{document}}")


@pytest.mark.parametrize(
    ("name", "tex"),
    [("x₁₂", "x_{12}"), ("flow₁", r"\textrm{flow$_{1}$}"), ("λᵢ", r"\textrm{$\lambda$$_{i}$}")],
)
def test_lowered_and_greek_letters_are_typeset(name, tex):
    assert ascii_tex(name_tex(name)) == tex

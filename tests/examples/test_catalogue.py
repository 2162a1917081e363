"""Each built-in model is held to the claim that the catalogue makes for it."""

import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import twocut.examples
from twocut.errors import InputError
from twocut.examples import DEFAULT_EXAMPLE, EXAMPLES, example_text, load_example, open_model
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import find_target
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.paper.cuts import SceneCut, gmi_cut, paper_cuts
from twocut.lp.basis import BASIC
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.nodes.moves import PairMove
from twocut.nodes.rounds import Rounds
from twocut.separation.pairs import Pair


@dataclass
class Opened:
    pair: Pair
    cut: SceneCut

    @classmethod
    def of(cls, name):
        example, model = EXAMPLES[name], load_example(name)
        pair = Pair.of(Relaxation(model).tableau(), *map(model.column_index, example.pair))
        [cut] = (
            cut
            for cut in paper_cuts(pair.scene).cuts
            if (cut.construction.side, cut.kind) == (example.side, example.kind)
        )
        return cls(pair, cut)

    @property
    def model(self):
        return self.pair.tableau.model

    def bound(self, lifted=True):
        relaxation = Relaxation(self.model)
        relaxation.add_cuts([self.pair.model_cut(self.cut, lifted=lifted)])
        return relaxation.solve().value

    def bound_of(self, generator):
        return cutting_step(Relaxation(self.model), generator).after.value

    def depth_over_gmi(self):
        gmi = self.pair.model_cut(gmi_cut(self.pair.scene, 1))
        return self.pair.model_cut(self.cut).depth / gmi.depth

    def optimum(self):
        return find_target(self.model).value


def mean_gap_closed(name, generator, depth):
    model = load_example(name)
    target = find_target(model)
    dives = [run_dive(model, target, DiveSettings(generator=generator, seed=k)) for k in range(5)]
    assert {dive.status for dive in dives} == {"integral"}
    assert np.mean([len(dive.nodes) for dive in dives]) >= 4
    return np.mean([dive.gap_closed[: depth + 1][-1] for dive in dives])


def test_the_files_and_the_catalogue_agree():
    files = Path(twocut.examples.__file__).parent.glob("*.lp")
    assert {file.stem for file in files} == set(EXAMPLES)
    assert DEFAULT_EXAMPLE in EXAMPLES


@pytest.mark.parametrize("name", [name for name in EXAMPLES if EXAMPLES[name].pair])
def test_each_opens_on_an_accepted_cut_that_keeps_the_optimum(name):
    opened = Opened.of(name)
    cut = opened.pair.model_cut(opened.cut)
    assert cut.rejection is None
    assert cut.violation(find_target(opened.model).point) <= 1e-9
    assert opened.model.notes == ()
    assert example_text(name).startswith("\\ ")


@pytest.mark.parametrize("name", sorted(set(EXAMPLES) - {"wedge"}))
def test_the_optimal_basis_is_the_only_one(name):
    """A wedge needs a basic variable at its bound, so that model alone has other optimal bases."""
    relaxation = Relaxation(load_example(name))
    vertex, model = relaxation.solve(), relaxation.model
    values = np.concatenate([vertex.point, vertex.activities])
    room = np.minimum(values - model.variable_lower, model.variable_upper - values)
    assert room[vertex.basis.status == BASIC].min() > 1e-6
    moving = relaxation.tableau().nonbasic.variables
    assert np.abs(relaxation.reduced_costs()[moving]).min() > 1e-6


@pytest.mark.parametrize("name", list(EXAMPLES)[:8])
def test_the_bounds_in_the_docs(name):
    page = (Path(__file__).parents[2] / "docs" / "views.md").read_text(encoding="utf-8")
    [row] = (line for line in page.splitlines() if line.startswith(f"| `{name}`"))
    stated = [float(Fraction(cell.strip())) for cell in row.split("|")[-5:-1]]
    opened = Opened.of(name)
    found = [
        opened.pair.tableau.vertex.value,
        opened.bound_of("gmi"),
        opened.bound(),
        opened.optimum(),
    ]
    assert found == pytest.approx(stated)


def test_simple():
    opened = Opened.of("simple")
    assert opened.model.column_count == len(opened.pair.scene.rays) == 2
    assert opened.depth_over_gmi() > 2
    assert opened.bound() == pytest.approx(opened.optimum())


def test_workshop():
    opened = Opened.of("workshop")
    scene, cut = opened.pair.scene, opened.cut
    assert (cut.construction.case, classify(cut.body).shape) == ("i", Shape.TYPE_2)
    assert len(scene.rays) == 5
    assert 0 < scene.integer.sum() < 5
    assert (cut.unlifted - cut.coefficients).max() == pytest.approx(2)
    assert round(opened.depth_over_gmi(), 2) == 1.38
    assert opened.pair.model_cut(cut).depth > 1.1 * opened.pair.model_cut(cut, lifted=False).depth
    cuts = cutting_step(Relaxation(opened.model), "allpairs").cuts
    assert {cut.origin.case for cut in cuts if cut.side} >= {"i", "ii", "iii"}


def test_type1():
    opened = Opened.of("type1")
    assert (opened.cut.construction.case, classify(opened.cut.body).shape) == ("ii", Shape.TYPE_1)
    assert opened.bound() == pytest.approx(opened.optimum())
    assert opened.bound_of("gmi-2rounds") > opened.optimum() + 0.1


def test_lopsided():
    cut = Opened.of("lopsided").cut
    built = cut.construction
    assert (built.case, classify(cut.body).shape) == ("ii", Shape.TYPE_2)
    assert built.top < 1 + built.eta
    assert built.interior_points == 1


def test_split():
    opened = Opened.of("split")
    assert (opened.cut.construction.case, classify(opened.cut.body).shape) == ("iii", Shape.SPLIT)
    assert (opened.cut.body.normals != 0).all()
    assert opened.bound() == pytest.approx(opened.optimum())
    assert opened.bound_of("gmi") > opened.optimum() + 1


def test_wedge():
    opened = Opened.of("wedge")
    assert opened.cut.coefficients.min() == pytest.approx(-2)
    assert opened.bound() < opened.bound_of("gmi") - 0.5


def test_lifting():
    opened = Opened.of("lifting")
    assert opened.cut.unlifted[:2] == pytest.approx([13 / 6, 31 / 6])
    assert opened.cut.coefficients[:2] == pytest.approx([1 / 6, 1 / 6])
    assert opened.bound(lifted=False) > opened.bound_of("gmi") + 0.1


def test_beats_gmi():
    opened = Opened.of("beats-gmi")
    assert len(opened.pair.tableau.fractional_rows) == 2
    assert (opened.bound_of("gmi"), opened.bound()) == pytest.approx((71.5, 71))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["knapsack", "facility", "lot-sizing"])
def test_a_recognisable_problem_has_several_pairs_and_generators_that_differ(name):
    tableau = Relaxation(load_example(name)).tableau()
    assert len(tableau.integer_rows) * len(tableau.fractional_rows) >= 6
    assert mean_gap_closed(name, "deepest", 1) > mean_gap_closed(name, "gmi", 1) + 2


def test_textbook():
    rounds = Rounds.start(load_example("textbook")).run("gomory")
    assert [lp.value for lp in rounds.lps] == [Fraction(59, 7), Fraction(15, 2), 7]


def test_pyramid():
    start = Rounds.start(load_example("pyramid"))
    peaks = [lp.value for lp in start.run("gmi", 8).lps]
    assert len(peaks) == 9
    assert peaks == sorted(set(peaks), reverse=True)
    assert peaks[-1] > 0
    after = start.apply(PairMove(("x", "y"))).current
    assert (after.value, after.integral) == (0, True)


def test_knapsack():
    assert mean_gap_closed("knapsack", "deepest", 0) > 3 * mean_gap_closed("knapsack", "gmi", 0)


def test_facility():
    opened = Opened.of("facility")
    assert opened.bound_of("allpairs") == pytest.approx(opened.bound_of("gmi"))


def test_lot_sizing():
    opened = Opened.of("lot-sizing")
    cuts = cutting_step(Relaxation(opened.model), "allpairs").cuts
    gmi_depths = {cut.rows[0]: cut.depth for cut in cuts if cut.kind == "gmi"}
    assert max(cut.depth / gmi_depths[cut.rows[1]] for cut in cuts if cut.kind != "gmi") < 1
    assert opened.bound_of("deepest") > opened.bound_of("gmi") + 1


def test_a_file_wins_over_an_example_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wedge").mkdir()
    Path("split").write_text("Maximize\n only\nSubject To\n c: only <= 1\nEnd\n")
    assert open_model("split").column_names == ("only",)
    assert "wheat" in open_model("wedge").column_names


@pytest.mark.parametrize("opener", [open_model, load_example])
def test_an_unknown_name_lists_the_examples(opener):
    with pytest.raises(InputError, match="workshop, type1"):
        opener("worksop")


def test_an_example_is_never_a_path():
    with pytest.raises(InputError, match="no example"):
        load_example("../examples/workshop")


def test_listing_the_examples_imports_no_engine():
    code = "import sys, twocut.examples; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

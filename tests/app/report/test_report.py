import re

import pytest

from twocut.examples import load_example
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.study.folder import StudyFolder
from twocut.experiments.study.plan import Instance, Plan
from twocut.experiments.study.runner import run_study
from twocut.experiments.study.workers import LocalWorkers
from twocut.formats.models import parse_model
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS
from twocut_app.report.page import report_page
from twocut_app.report.plots import Plot
from twocut_app.report.tables import gap_table
from twocut_app.widgets.markup import to_html


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    hopeless = parse_model("Minimize\n x\nSubject To\n x <= -1\nGeneral\n x\nEnd", "hopeless")
    instances = Instance(load_example("lot-sizing")), Instance(hopeless)
    plan = Plan(instances, ("gmi", "gmi-2rounds"), 6, DiveSettings(max_depth=4))
    folder = StudyFolder(tmp_path_factory.mktemp("study"), plan)
    return run_study(plan, folder, LocalWorkers(1), Progress())


def test_the_table_has_each_p_value_and_warns_of_the_shared_root(study):
    table, measures = gap_table(study.comparison), study.comparison.gap_closed()
    assert table.rows[-1][0] == "Quade p"
    for cell, measure in zip(table.rows[-1][1:], measures.values(), strict=True):
        assert float(cell.removeprefix("< ")) == pytest.approx(measure.quade.p_value, abs=1e-3)
    assert "Depth 0: gmi-2rounds beats gmi." in table.notes
    assert "same root" in table.notes[0]


def test_the_page_names_what_is_left_out_before_any_mean_and_explains_its_generators(study):
    page = report_page(study)
    assert page.index("Left out of the averages: hopeless") < page.index("Mean gap closed")
    assert GENERATORS["gmi-2rounds"].description in page


def test_a_plot_with_a_top_keeps_its_axes_while_a_curve_grows():
    short, long = (
        to_html(Plot("x", "y", range(5), {"gmi": curve}, top=100).element())
        for curve in ([10], [10, 40, 70])
    )
    assert re.findall("<text.*?</text>", short) == re.findall("<text.*?</text>", long)
    assert (short.count("<circle"), long.count("<circle")) == (1, 3)

import pytest

import twocut
from twocut.diagnosis.bug_report import BugReport, parse_report, report_text
from twocut.geometry.choice import CutChoice
from twocut.lp.relaxation import Relaxation
from twocut.separation.generators import cutting_step
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.view import ExploreView


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.open_example("lot-sizing")
    return workspace


def test_a_cut_of_the_generator_best_opens_as_it_was_made_and_survives_a_report(workspace):
    stage, node = ExploreView(workspace)._stage, workspace.node
    cuts = [cut for cut in cutting_step(Relaxation(node.model), "best").cuts if cut.kind == "best"]
    assert cuts
    for cut in cuts:
        choice = CutChoice().turned_to(kind="best", body=cut.origin.body)
        report = BugReport(node.model, node.vertex.basis, twocut.Safeguards(), cut=choice)
        workspace.show_pair(cut.origin.rows, parse_report(report_text(report)).cut)
        assert stage._shown[1].coefficients == pytest.approx(cut.coefficients)


def test_a_reported_body_with_a_lattice_point_inside_shows_no_cut(workspace):
    stage = ExploreView(workspace)._stage
    huge = ((0.1, 0.0), (-0.1, 0.1), (0.0, -0.1))
    workspace.show_pair(workspace.pair, CutChoice(kind="best", normals=huge))
    assert stage.plane.shown is None
    assert "lattice point" in stage._message.html

"""A cancelled job leaves a word in the place of its result."""

import pytest

from support.exactly import DEGENERATE_LP
from twocut.diagnosis.cut_refs import CutRef
from twocut.formats.models import parse_model
from twocut.geometry.choice import CutChoice
from twocut_app.state.jobs import Jobs
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.preview import Preview
from twocut_app.views.diagnose.sections.bases import BasesSection
from twocut_app.views.diagnose.sections.closure import ClosureSection
from twocut_app.views.diagnose.sections.pivots import PivotsSection
from twocut_app.views.diagnose.sections.safeguards import SafeguardsSection
from twocut_app.views.diagnose.view import DiagnoseView
from twocut_app.views.sandbox.view import SandboxView


@pytest.fixture
def cancel(monkeypatch):
    """Has every later job with this label cancelled as it starts."""
    run, labels = Jobs.run, set()

    def cancelling(jobs, label, work, *more, **options):
        return run(
            jobs, label, (lambda job: job.cancel()) if label in labels else work, *more, **options
        )

    monkeypatch.setattr(Jobs, "run", cancelling)
    return labels.add


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.open_model(parse_model(DEGENERATE_LP, "typed"), view="diagnose")
    return workspace


@pytest.mark.parametrize(
    ("kind", "label", "place"),
    [
        (ClosureSection, "Searching the split closure", lambda section: section.summary),
        (BasesSection, "Sampling bases", lambda section: section.summary),
        (PivotsSection, "Listing the pivots", lambda section: section.summary),
        (PivotsSection, "Pivoting", lambda section: section.after.caption),
        (SafeguardsSection, "Cutting", lambda section: section.form),
    ],
)
def test_in_a_section_of_diagnose(workspace, cancel, kind, label, place):
    cancel(label)
    section = DiagnoseView(workspace).open_section(kind)
    if hasattr(section, "run"):
        section.run.on_click()
    assert "was cancelled. " in place(section).html


def test_over_a_picture_of_the_best_cut(workspace, cancel, monkeypatch):
    monkeypatch.setattr("twocut_app.views.diagnose.preview.takes_long", lambda *_: True)
    workspace.open_example("simple")
    cancel("Seeking the best cut")
    preview = Preview(workspace)
    preview.show(workspace.tableau, CutRef((0, 1), CutChoice(kind="best")))
    assert "was cancelled. " in preview.caption.html and "Try again" in preview.caption.html


def test_under_the_sandboxs_cut(workspace, cancel):
    cancel("Comparing cuts")
    workspace.view = "sandbox"
    assert "was cancelled. " in SandboxView(workspace).scores.layout.html

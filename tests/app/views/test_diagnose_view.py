import json
import re
from dataclasses import replace

import numpy as np
import pytest

from support.exactly import DEGENERATE_LP
from support.needs import PROJECT
from twocut.diagnosis import findings
from twocut.diagnosis.degeneracy.effect import Effect
from twocut.errors import CancelledError, LimitError
from twocut.examples import EXAMPLES
from twocut.formats.bases import highs_basis_text
from twocut.formats.inequality import parse_inequality
from twocut.formats.models import parse_model
from twocut.geometry.choice import CutChoice
from twocut.lp.basis import BASIC, LOWER, Basis
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import CGLGMI
from twocut.separation.generators.registry import GENERATORS, Generator
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.excerpt import excerpt
from twocut_app.views.diagnose.sections.bases import BasesSection
from twocut_app.views.diagnose.sections.check import CheckSection
from twocut_app.views.diagnose.sections.degeneracy import DegeneracySection
from twocut_app.views.diagnose.sections.funnel import FunnelSection
from twocut_app.views.diagnose.sections.gap import GapSection
from twocut_app.views.diagnose.sections.listings import FRACTIONAL_ROWS
from twocut_app.views.diagnose.sections.pivots import PivotsSection
from twocut_app.views.diagnose.sections.proofs import ProofsSection
from twocut_app.views.diagnose.sections.safeguards import SafeguardsSection
from twocut_app.views.diagnose.view import SECTIONS, DiagnoseView
from twocut_app.widgets.markup import to_html

SAMPLE = PROJECT / "tests" / "samples" / "report-1.json"
TWO_HALVES = "Maximize\n x + y\nSubject To\n 2 x <= 1\n 2 y <= 1\nGeneral\n x y\nEnd"


def diagnosing(source):
    workspace = Workspace()
    if source in EXAMPLES:
        workspace.open_example(source, "diagnose")
    else:
        workspace.open_model(parse_model(source, "typed"), view="diagnose")
    return workspace, DiagnoseView(workspace)


def select(table, position):
    table.on_event("select", position)


@pytest.mark.slow
@pytest.mark.parametrize(
    "source",
    [
        "lot-sizing",
        "Maximize\n x\nSubject To\n x <= 1\nEnd",
        "Maximize\n x\nSubject To\n x <= 1\nGeneral\n x\nEnd",
        "Maximize\n x\nSubject To\n 2 x <= 1\n 4 x <= 2\nGeneral\n x\nEnd",
        TWO_HALVES,
    ],
)
def test_every_section_works_on_any_optimal_lp(source):
    workspace, view = diagnosing(source)
    sections = {kind: view.open_section(kind) for kind in SECTIONS}
    sections[ProofsSection].run.on_click()
    sections[BasesSection].count.value = "2"
    sections[BasesSection].generators["best"].value = False
    sections[BasesSection].run.on_click()
    assert workspace.message is None
    assert sections[BasesSection].samples
    assert view.diagnosis.findings()[0].sentence[:20] in view.findings.html


def test_an_lp_without_an_optimum_says_so_and_can_still_check_a_cut():
    _, view = diagnosing("Maximize\n x\nSubject To\n x >= 1\nGeneral\n x\nEnd")
    assert "unbounded" in view.findings.html
    check = view.open_section(CheckSection)
    check.text.value = "x <= 5"
    check.run.on_click()
    assert "Invalid" in check.result.html
    assert json.loads(view.files.report())["basis"] is None


def test_it_follows_a_node_of_a_dive_and_does_no_work_while_hidden():
    workspace, view = diagnosing("knapsack")
    root, relaxation = view.diagnosis, Relaxation(workspace.model)
    cutting_step(relaxation)
    relaxation.fix(0, 0)
    workspace.show_lp(relaxation.model, relaxation.solve().basis, "Depth 1")
    assert view.diagnosis is root
    workspace.view = "diagnose"
    assert view.diagnosis.tableau is workspace.tableau is not root.tableau
    assert "Depth 1" in view.facts.html
    check = view.open_section(CheckSection)
    check.text.value = f"{workspace.model.column_names[0]} <= 0"
    check.run.on_click()
    assert "This is relative to the LP with its" in check.result.html


@pytest.mark.parametrize("error", [CancelledError("Cancelled."), LimitError("Too many pairs.")])
def test_a_diagnosis_that_stops_says_why_and_can_be_tried_again(monkeypatch, error):
    def stop(*_):
        raise error

    monkeypatch.setattr(findings.Funnel, "of", stop)
    _, view = diagnosing("workshop")
    assert str(error)[1:] in view.findings.html
    assert "Try again" in view.findings.html
    assert view.open_section(SafeguardsSection).effects


def test_a_listed_pair_or_variable_is_drawn_in_place_and_opens_in_explore():
    workspace, view = diagnosing("knapsack")
    funnel, section = view.diagnosis.funnel, view.open_section(FunnelSection)
    section.unit.act("1", None)
    select(section.outcome_table, 0)
    select(section.listing, 0)
    ref = funnel.sides.ending_in(next(iter(funnel.sides.counts()))).ref(0)
    assert (workspace.view, workspace.pair) == ("diagnose", ref.pair)
    section.preview.explore.on_click()
    assert (workspace.view, workspace.pair) == ("explore", ref.pair)
    assert workspace.cut_choice == CutChoice(ref.choice.side, ref.choice.kind)
    lists = view.open_section(DegeneracySection)
    lists.topic.value = FRACTIONAL_ROWS
    lists.show()
    select(lists.table, 1)
    assert workspace.pair[1] == workspace.tableau.fractional_rows[1]


@pytest.mark.slow
def test_each_kept_or_rejected_cut_is_drawn_with_the_figures_that_decided_it():
    workspace, view = diagnosing("facility")
    workspace.safeguards = replace(CGLGMI, dynamism=20)
    funnel, section = view.diagnosis.funnel, view.open_section(FunnelSection)
    section.unit.act("2", None)
    for outcome in Reason.DYNAMISM, "kept":
        select(section.outcome_table, list(funnel.cuts.counts()).index(outcome))
        cuts = funnel.cuts.ending_in(outcome)
        for position in range(len(cuts)):
            select(section.listing, position)
            said = re.sub("<.*?>", "", section.preview.caption.html)
            depth, dynamism = re.search(r"depth\s(\S+) .*dynamism\s(\S+),", said).groups()
            assert float(depth) == pytest.approx(cuts.depth[position], rel=1e-3)
            assert float(dynamism) == pytest.approx(cuts.dynamism[position], rel=1e-2)


def test_it_opens_on_the_bound_and_keeps_a_tab_that_was_chosen():
    workspace, view = diagnosing(TWO_HALVES)
    assert view.tabs.value is GapSection
    view._open_topic(FRACTIONAL_ROWS)
    assert view.sections[DegeneracySection].table.html.count("Kept") == 2
    view.open_section(ProofsSection)
    workspace.open_example("workshop")
    assert view.tabs.value is ProofsSection


def test_sampling_says_when_the_cuts_leave_no_bound():
    _, view = diagnosing("Minimize\n x + y\nSubject To\n 2 x + 2 y = 5\nGeneral\n x y\nEnd")
    section = view.open_section(BasesSection)
    section.run.on_click()
    assert f"{2 * len(GENERATORS)} runs gave no bound" in section.summary.html


def test_a_saved_cut_reads_back_as_emitted_and_a_long_one_shows_both_ends():
    workspace, view = diagnosing("lot-sizing")
    section, controls = view.open_section(ProofsSection), []
    section.run.on_click()
    to_html(section.detail.content(), controls)
    [save] = [control for control in controls if control.label == "Save the cut as it was made"]
    read, cut = parse_inequality(save.make(), workspace.model), section.verified[0].cut
    assert [float(value) for value in read.coefficients.values()] == cut.values.tolist()
    assert float(read.rhs) == cut.rhs
    shown = to_html(excerpt("A cut", "first" + " + 2 x" * 500 + " >= 7", "cut.txt"))
    assert re.search("<pre>first .{,300} … .{,200} &gt;= 7</pre>", shown)


def test_a_pivot_changes_the_basis_but_not_the_vertex_and_can_be_undone():
    workspace, view = diagnosing(DEGENERATE_LP)
    before, section = workspace.node, view.open_section(PivotsSection)
    captions = section.before.caption.html, section.after.caption.html
    section.make.on_click()
    after = workspace.node
    assert np.count_nonzero(after.vertex.basis.status != before.vertex.basis.status) == 2
    assert after.vertex.point == pytest.approx(before.vertex.point)
    assert (workspace.view, view.diagnosis.tableau) == ("diagnose", after.tableau())
    assert (section.before.caption.html, section.after.caption.html) == captions
    workspace.undo()
    assert view.diagnosis.tableau is before.tableau()


def test_a_sampled_basis_opens_and_the_sample_stays():
    workspace, view = diagnosing(DEGENERATE_LP)
    section = view.open_section(BasesSection)
    section.count.value = "3"
    for toggle in list(section.generators.values())[1:]:
        toggle.value = False
    section.run.on_click()
    select(section.table, 2)
    assert [list(sample.bounds) for sample in section.samples] == [["gmi"]] * 3
    assert workspace.node.vertex.basis.same_as(section.samples[2].basis)
    assert section.table.selected == 2
    least = min(sample.bounds["gmi"] for sample in section.samples)
    assert f"{abs(least):.9g}<" in section.spreads.html
    workspace.open_example("workshop")
    assert not section.samples


def test_a_changed_safeguard_changes_the_cuts_the_bound_and_the_findings():
    workspace, view = diagnosing("knapsack")
    section = view.open_section(SafeguardsSection)
    section.preset.act("1", None)
    section.fields["dynamism"].act("2", None)
    strict = replace(CGLGMI, dynamism=2)
    assert workspace.safeguards == strict
    assert section.effects[strict] == Effect.of(
        workspace.node.vertex, "deepest", strict, Progress()
    )
    assert section.effects[strict].bound > section.effects[CGLGMI].bound
    assert "Rejected for dynamism" in view.findings.html
    assert f"Rejects {section.effects[strict].rejected[Reason.DYNAMISM]} " in section.form.html
    section.fields["away"].act("0.7", None)
    assert "at most 0.5" in section.fields["away"].error
    section.fields["support"].act("2.5", None)
    assert "whole number" in section.fields["support"].error
    assert workspace.safeguards == strict
    section.fields["away"].act("0.012345678", None)
    assert section.fields["away"].value == "0.012345678"


def test_an_invalid_cut_comes_first_and_opens_with_its_witness(monkeypatch):
    def wrong(*arguments):
        made = GENERATORS["gmi"].separate(*arguments)
        return replace(made, cuts=(made.cuts[0], replace(made.cuts[1], rhs=made.cuts[1].rhs + 1)))

    monkeypatch.setitem(GENERATORS, "wrong", Generator("one shifted GMI cut", wrong))
    workspace, view = diagnosing("workshop")
    section = view.open_section(ProofsSection)
    section.generator.value = "wrong"
    section.run.on_click()
    assert "1 invalid" in section.summary.html
    controls = []
    assert "The removed point" in to_html(section.detail.content(), controls)
    controls[0].on_click()
    assert workspace.view == "explore"
    assert section.verified[0].cut.violation(workspace.solution) > 0


def test_a_loaded_basis_that_is_not_optimal_has_its_tableau_shown_and_nothing_changes():
    workspace, view = diagnosing("workshop")
    node, model = workspace.node, workspace.model
    slack = Basis(np.repeat(np.int8([LOWER, BASIC]), [model.column_count, model.row_count]))
    view.files.load_basis(node, "slack.basis", highs_basis_text(model, slack).encode())
    assert "not an optimal basis" in view.files.dialog.html
    assert "has the wrong sign" in view.files.dialog.html
    assert "<table" in view.files.dialog.html
    assert workspace.node is node


def test_a_bug_report_restores_everything_that_it_holds():
    workspace, view = diagnosing("workshop")
    view.open_document(SAMPLE.read_bytes())
    assert (workspace.view, workspace.model.name) == ("explore", "farm")
    saved, sample = json.loads(view.files.report()), json.loads(SAMPLE.read_text())
    assert saved.pop("safeguards").items() >= sample.pop("safeguards").items()
    assert (saved.pop("twocut_bug_report"), sample.pop("twocut_bug_report")) == (3, 1)
    assert saved.pop("made_by")
    assert saved == sample


def test_a_bug_report_whose_basis_is_not_optimal_is_refused():
    workspace, view = diagnosing("workshop")
    slack = json.loads(SAMPLE.read_text()) | {"basis": "LLLLLBBB", "pair": None}
    view.open_document(json.dumps(slack).encode())
    assert "not an optimal basis" in workspace.message.text
    assert workspace.example == "workshop"


def test_names_stay_text():
    mps = "NAME\nROWS\n N z\n L r\nCOLUMNS\n M 'MARKER' 'INTORG'\n <b>x z -1 r 2\n"
    _, view = diagnosing(mps + " M 'MARKER' 'INTEND'\nRHS\n B r 1\nENDATA")
    assert "&lt;b&gt;x = 1/2" in view.findings.html


def test_an_infeasible_lp_lists_its_conflict_until_another_model_is_opened():
    text = (PROJECT / "examples" / "overbooked.lp").read_text()
    workspace, view = diagnosing(text.replace("wood:", "w&d:"))
    assert "2 rows (w&amp;d, sets)" in view.findings.html
    assert "tables &gt;= 5" in view.findings.html
    workspace.open_example("knapsack", "diagnose")
    assert (view.cause, "tables" in view.findings.html) == (None, False)


def test_a_search_for_the_ray_that_was_stopped_can_be_tried_again(monkeypatch):
    def cancelled(*_):
        raise CancelledError("Cancelled.")

    with monkeypatch.context() as patch:
        patch.setattr("twocut.diagnosis.no_tableau.cause.find_ray", cancelled)
        _, view = diagnosing((PROJECT / "examples" / "endless.lp").read_text())
    assert all(words in view.findings.html for words in ("unbounded", "Try again"))
    view._diagnose()
    assert "(chairs, bought)" in view.findings.html

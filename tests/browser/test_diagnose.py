import re

from playwright.sync_api import expect

from support.browser import choose_file, download, go_to, open_file, settle, wait_until_kept
from support.exactly import DEGENERATE_LP
from support.vipr_checker import check
from twocut.diagnosis.findings import Diagnosis
from twocut.examples import load_example
from twocut.lp.relaxation import Relaxation
from twocut.separation.pairs import Pair

LOST = "Where are cuts lost?"
KNAPSACK = "twocut=1&view=diagnose&example=knapsack"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def press(page, name):
    button(page, name).click()
    settle(page)


def shown_depth(page):
    return page.locator("[data-fact=depth]")


def as_file(name, data):
    return {"name": name, "mimeType": "text/plain", "buffer": data}


def test_a_finding_leads_to_its_picture(open_app):
    tableau = Relaxation(load_example("knapsack")).tableau()
    finding = Diagnosis.of(tableau).findings()[0]
    pair, side, kind = finding.ref.pair, finding.ref.choice.side, finding.ref.choice.kind
    cuts = Pair.of(tableau, *pair).in_model.values()
    [cut] = [one for one in cuts if (one.side, one.kind) == (side, kind)]

    page = open_app(KNAPSACK)
    press(page, LOST)
    line = page.get_by_role("listitem").filter(has_text=finding.sentence)
    line.get_by_role("button", name="See the picture").click()
    expect(page.get_by_role("heading", name=f"{side}-hand {kind}")).to_be_visible()
    expect(shown_depth(page)).to_have_text(f"{cut.depth:.4g}")
    expect(page.locator(".axis.across:visible")).to_contain_text(
        tableau.model.column_names[pair[0]]
    )
    expect(page.locator(".axis.up:visible")).to_contain_text(tableau.model.column_names[pair[1]])


def test_the_keyboard_goes_down_a_list_of_pairs_and_on_to_explore(open_app):
    diagnosis = Diagnosis.of(Relaxation(load_example("facility")).tableau())
    depth = diagnosis.funnel.pairs.ending_in("kept").depth[2]

    page = open_app("twocut=1&view=diagnose&example=facility")
    press(
        page, "Is it degenerate?"
    )  # Its picture has the same key, which must sleep while it is hidden.
    press(page, LOST)
    page.get_by_role("table", name="Ways out").focus()
    for key in "Tab", "ArrowDown", "ArrowDown":
        page.keyboard.press(key)
        settle(page)
    expect(page.get_by_text(f"{depth:.4g}", exact=True)).to_be_visible()
    page.keyboard.press("e")
    expect(shown_depth(page)).to_have_text(f"{depth:.4g}")


def test_a_bug_report_shows_the_same_picture_in_another_browser(open_app):
    page = open_app(KNAPSACK)
    open_file(page, as_file("degenerate.lp", DEGENERATE_LP.encode()))
    press(page, LOST)
    expect(page.get_by_text("another solver may have another basis")).to_be_visible()
    press(page, "What if I pivot?")
    press(page, "Make this pivot")
    expect(page.get_by_role("heading", name=re.compile(" in, .* out"))).to_be_visible()
    press(page, LOST)
    button(page, "See the picture").first.click()
    depth = shown_depth(page).inner_text()
    go_to(page, "Diagnose")
    findings = page.get_by_role("list", name="Findings").inner_text()
    report = download(page, button(page, "Save a bug report"))
    press(page, "Save")
    basis = download(page, button(page, "MPS format (.bas)"))

    press(page, "Undo")
    expect(page.get_by_role("heading", name="Root LP", exact=True)).to_be_visible()
    choose_file(page, button(page, "Load"), as_file("mine.bas", basis))
    expect(page.get_by_role("heading", name="Root LP · mine.bas")).to_be_visible()
    expect(page.get_by_role("list", name="Findings")).to_have_text(findings, use_inner_text=True)

    other = open_app()
    open_file(other, as_file("report.json", report))
    expect(shown_depth(other)).to_have_text(depth)
    go_to(other, "Diagnose")
    press(other, LOST)
    expect(other.get_by_role("list", name="Findings")).to_have_text(findings, use_inner_text=True)


def test_proofs_samples_and_a_typed_cut_run_as_jobs(open_app):
    page = open_app("twocut=1&view=diagnose&example=wedge")
    press(page, "Are the cuts valid?")
    press(page, "Prove the cuts")
    expect(page.get_by_text("0 invalid")).to_be_visible()
    press(page, "Make a certificate")
    assert check(download(page, page.get_by_role("button", name="Save the certificate")).decode())
    press(page, "Is another basis better?")
    press(page, "Sample")
    expect(page.get_by_text("optimal bases, and no more were found")).to_be_visible()
    press(page, "Is my own cut valid?")
    for typed, answer in (("rye <= 1", "no variable named"), ("maize <= 2", "Invalid: a feasible")):
        page.get_by_label("Inequalities in the model's variables").fill(typed)
        press(page, "Check")
        expect(page.get_by_role("alert").filter(has_text=answer)).to_be_visible()


def test_a_mended_and_presolved_model_survives_a_reload_and_is_undone(open_app):
    page = open_app("twocut=1&view=diagnose&example=big-m")
    press(page, "Apply")
    glance = page.get_by_label("At a glance")
    expect(glance).to_contain_text("328.0786")
    page.get_by_label("Presolve").click()
    presolved = page.get_by_role("heading", name="Presolved LP")
    expect(presolved).to_be_visible()
    wait_until_kept(page, "steps", "Switch presolve on")
    page.reload()
    expect(presolved).to_be_visible()
    page.get_by_label("Presolve").click()
    expect(page.get_by_role("heading", name="Root LP")).to_be_visible()
    expect(glance).to_contain_text("328.0786")
    for _ in range(3):
        press(page, "Undo")
    expect(page.get_by_text("the bound rises from 44 to 328.079")).to_be_visible()

import re
from fractions import Fraction

import pytest
from playwright.sync_api import expect

import twocut
from support.browser import download, open_file, settle
from support.tableaux import copies
from twocut.formats.models import parse_model
from twocut.formats.writers import lp_text
from twocut.lp.relaxation import Relaxation
from twocut.separation.all_pairs.pair_map import pair_map_of
from twocut.separation.generators.adding import solve_with
from twocut.separation.pairs import Pair


def fact(page, name):
    return page.locator(f"[data-fact={name}]")


def number(text):
    return float(Fraction(text.replace("−", "-").strip()))


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def rows_of(page, table):
    return page.get_by_role("table", name=table, exact=True).locator("[data-row]")


def selected_pair(page):
    row = page.get_by_role("table", name="Pairs").locator("[aria-selected=true]")
    return tuple(row.inner_text().split()[:2])


def assert_shows_the_engines_numbers(page, tableau):
    found = twocut.pair_cuts(tableau, *selected_pair(page))
    title = page.get_by_role("heading", name=re.compile("'s cut$")).inner_text().lower()
    cuts = (*found.cuts, *found.rejected)
    [cut] = [cut for cut in cuts if f"{cut.side}-hand {cut.kind}" in title]
    assert number(fact(page, "depth").inner_text()) == pytest.approx(cut.depth, rel=1e-3)
    bound = solve_with(tableau.vertex, [cut]).value
    assert number(fact(page, "bound").inner_text()) == pytest.approx(bound, rel=1e-8)
    listed = twocut.scene_cuts(found.scene).cuts
    [ours] = [one for one in listed if one.kind == cut.kind and one.construction.side == cut.side]
    shown = [row.split("\t") for row in rows_of(page, "Coefficients").all_inner_texts()]
    assert shown
    for name, *values in shown:
        ray = found.scene.names.index(name.removeprefix("⇢ "))
        expected = [ours.unlifted[ray], ours.coefficients[ray], listed[-1].coefficients[ray]]
        assert [number(text) for text in values[:3]] == pytest.approx(expected, rel=6e-3, abs=1e-9)


def open_text(page, text):
    open_file(page, {"name": "typed.lp", "mimeType": "text/plain", "buffer": text.encode()})


@pytest.fixture
def p0201(page, data):
    path = data / "miplib3" / "p0201.mps.gz"
    open_file(page, path)
    expect(page.get_by_text("640 pairs")).to_be_visible()
    return twocut.optimal_tableau(twocut.read_model(path))


def test_an_example_shows_a_triangle_with_the_engines_numbers(page):
    expect(page.get_by_role("heading", name="triangle's cut")).to_be_visible()
    assert_shows_the_engines_numbers(page, twocut.optimal_tableau(twocut.load_example("workshop")))


def test_pairs_are_chosen_by_list_map_keys_and_search(page, p0201):
    pair_map, names = pair_map_of(p0201), p0201.model.column_names

    def ranked(place):
        return tuple(names[column] for column in pair_map.pair_at(pair_map.ranking[place]))

    rows_of(page, "Pairs").nth(4).click()
    settle(page)
    assert selected_pair(page) == ranked(4)
    assert_shows_the_engines_numbers(page, p0201)

    page.keyboard.press("ArrowRight")
    settle(page)
    assert selected_pair(page) == ranked(5)

    cells = page.get_by_role("application", name="Map of all pairs")
    size = cells.evaluate("canvas => canvas.clientWidth") // len(pair_map.horizontal)
    cells.click(position={"x": 3.5 * size, "y": 2.5 * size})
    settle(page)
    assert selected_pair(page) == (names[pair_map.horizontal[3]], names[pair_map.vertical[2]])
    assert_shows_the_engines_numbers(page, p0201)

    page.get_by_label("Search pairs").fill(" ".join(ranked(40)).lower())
    expect(rows_of(page, "Pairs")).to_have_count(1)
    rows_of(page, "Pairs").click()
    settle(page)
    assert selected_pair(page) == ranked(40)
    assert_shows_the_engines_numbers(page, p0201)


def test_a_map_that_is_sent_in_groups_zooms_in_to_single_pairs(page, data):
    one = Relaxation(twocut.read_model(data / "miplib3" / "p0201.mps.gz")).solve()
    open_text(page, lp_text(copies(one.model, one.basis, 12)[0]))
    expect(page.get_by_text(re.compile(r"Best of \d+ × \d+. Click to zoom in"))).to_be_visible()
    opening, cells = selected_pair(page), page.get_by_role("application", name="Map of all pairs")
    for _ in range(2):
        cells.click(position={"x": 30, "y": 30})
        settle(page)
    across, up = selected_pair(page)
    assert (across, up) != opening
    cells.hover(position={"x": 31, "y": 30})
    expect(page.get_by_text(f"{across}, {up}: ")).to_be_visible()


def test_two_fractional_rows_show_the_best_cut_and_the_splits(page, p0201):
    button(page, "Choose any two rows…").click()
    for label, column in zip(("Horizontal", "Vertical"), p0201.fractional_rows, strict=False):
        page.get_by_label(label).select_option(index=p0201.basic.tolist().index(column))
    button(page, "Show").click()
    expect(page.get_by_role("heading", name="Best cut")).to_be_visible()
    expect(page.get_by_text("These rows give no triangle")).to_be_visible()
    button(page, "Split").click()
    expect(page.get_by_text("the strongest split")).to_be_visible()


def test_switches_change_the_cut(open_app):
    page = open_app("twocut=1&view=explore&example=wedge")
    button(page, "Wedge").click()
    expect(page.get_by_role("heading", name="Wedge")).to_be_visible()
    wedge_depth = fact(page, "depth").inner_text()
    button(page, "Triangle").click()
    expect(page.get_by_role("heading", name="triangle")).to_be_visible()
    assert fact(page, "depth").inner_text() != wedge_depth
    button(page, "GMI").click()
    expect(page.get_by_role("heading", name="GMI split")).to_be_visible()


def test_lifting_off_shows_the_unlifted_cut(page):
    lifted = fact(page, "depth").inner_text()
    tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    pair = Pair.of(tableau, *map(tableau.model.column_index, selected_pair(page)))
    [cut] = [one for one in pair.cuts.paper if f"{pair.in_model[one].depth:.4g}" == lifted]
    page.get_by_label("Lifting").uncheck()
    expect(fact(page, "depth")).to_have_text(f"{pair.model_cut(cut, lifted=False).depth:.4g}")
    assert fact(page, "depth").inner_text() != lifted


def test_a_cut_is_proved_added_exported_and_undone(page):
    before, promised = fact(page, "lp-value").inner_text(), fact(page, "bound").inner_text()
    button(page, "Prove").click()
    expect(
        page.get_by_role("status").filter(has_text=re.compile("Proved|Repaired"))
    ).to_be_visible()
    button(page, "Add this cut and re-solve").click()
    expect(page.get_by_role("heading", name="Root LP + 1 cut")).to_be_visible()
    expect(fact(page, "lp-value")).to_have_text(promised)
    button(page, "Export").click()
    saved = parse_model(download(page, button(page, "Model as LP")), "saved")
    assert twocut.root_cuts(saved).lp_value == pytest.approx(number(promised))
    button(page, "Undo").click()
    expect(fact(page, "lp-value")).to_have_text(before)


def test_a_pair_opens_in_full_and_in_the_sandbox(page):
    button(page, "In full").click()
    expect(page.get_by_text("how far row sawing is below its upper bound")).to_be_visible()
    page.keyboard.press("Escape")
    button(page, "Open in Sandbox").click()
    expect(page).to_have_url(re.compile("view=sandbox"))
    expect(button(page, "From the rays")).to_be_visible()
    page.get_by_text("Why this triangle?").locator("visible=true").click()
    expect(page.get_by_text("Type 2 triangle").locator("visible=true")).to_be_visible()


def test_an_lp_with_no_pair_says_so_and_offers_a_way_on(page):
    for rows, title in (
        ("x + y <= -1", "The LP is infeasible"),
        ("x - y <= 1", "The LP is unbounded"),
        ("x + y <= 2", "The LP optimum is integral"),
        ("2 x + 3 y <= 3", "No pair gives a triangle"),
    ):
        open_text(page, f"Maximize\n x + y\nSubject To\n c: {rows}\nGeneral\n x y\nEnd\n")
        expect(page.get_by_role("heading", name=title)).to_be_visible()
    button(page, "Add GMI cuts").click()
    expect(fact(page, "lp-value")).to_have_text("1")
    button(page, "Open an example").click()
    expect(page.get_by_role("heading", name="triangle's cut")).to_be_visible()


def test_no_name_number_or_title_in_the_table_is_cut_short(page, data):
    cells = page.get_by_role("table", name="Coefficients").locator("th, td")
    clipped = "cells => cells.filter(c => c.scrollWidth > c.clientWidth).map(c => c.textContent)"
    expect(cells.filter(has_text="apprentice")).to_be_visible()
    assert cells.evaluate_all(clipped) == []
    page.keyboard.press("ArrowLeft")
    expect(cells.filter(has_text="GMI ↔")).to_be_visible()
    assert cells.evaluate_all(clipped) == []
    open_file(page, data / "miplib3" / "bell5.mps.gz")
    expect(cells.filter(has_text="e−5").first).to_be_visible()
    assert cells.evaluate_all(clipped) == []


def test_the_working_is_shown_by_clicks_and_keys(page):
    rows_of(page, "Coefficients").first.click()
    # Both translates give 2/3, so rounding error decides between them.
    best = re.compile(r"The best translate, r \+ \((0,\s1|1,\s0)\)")
    expect(page.get_by_text(best)).to_be_in_viewport()
    button(page, "Build it step by step").click()
    expect(page.get_by_role("heading", name="Two rows")).to_be_visible()
    page.keyboard.press("n")
    expect(page.get_by_role("heading", name="Follow the rays")).to_be_visible()
    button(page, "Show the cut").click()
    expect(page.get_by_role("heading", name="triangle's cut")).to_be_visible()

"""Branch and bound in the Model view, in a real browser."""

from playwright.sync_api import expect

from support.browser import open_file, settle, visit
from support.screens import PHONE, screen_faults

LINK = "twocut=1&view=model"
# Jeroslow's model, on which branching alone needs a tree as wide as there can be.
PARITY = b"min y\nst\n 2 a + 2 b + 2 c + 2 d + y = 5\nbinary\n a b c d y\nend"


def nodes(page):
    return page.get_by_role("group", name="Tree", exact=True).get_by_role("button")


def test_a_tree_survives_undo_back_a_reload_and_a_link(open_app, blank_tab):
    page = open_app(f"{LINK}&example=textbook")
    for name in ("Branch on x1", "Go to node 1", "Branch on x2", "Node 3"):
        page.get_by_role("button", name=name).click()
        settle(page)
    expect(page.get_by_text("does not beat the incumbent, 7")).to_be_visible()
    page.get_by_role("button", name="Share").click()
    address, _, link = page.get_by_label("Link", exact=True).input_value().partition("#")
    page.keyboard.press("Escape")
    expect(nodes(visit(blank_tab(), address, link))).to_have_count(5)
    page.go_back()
    expect(page.get_by_role("heading", name="Node 1")).to_be_visible()
    page.go_forward()
    expect(page.get_by_role("heading", name="Node 3")).to_be_visible()
    page.reload()
    expect(nodes(page)).to_have_count(5)
    page.get_by_role("button", name="Undo").click()
    expect(nodes(page)).to_have_count(3)
    page.get_by_role("button", name="Redo").click()
    expect(nodes(page)).to_have_count(5)


def test_only_a_phone_can_branch_from_above_the_tree(open_app):
    page = open_app(f"{LINK}&example=textbook", size=PHONE, touch=True)
    for name in ("Branch on x1", "Go to node 1"):
        page.get_by_role("button", name=name).click()
        settle(page)
    branch = page.get_by_role("button", name="Branch on x2")
    assert branch.first.bounding_box()["y"] < nodes(page).first.bounding_box()["y"]
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(branch).to_have_count(1)
    page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    expect(branch).to_have_count(2)
    branch.first.click()
    expect(nodes(page)).to_have_count(5)


def test_19_nodes_fit_a_phone(open_app):
    page = open_app(LINK, size=PHONE, touch=True)
    open_file(page, {"name": "parity.lp", "mimeType": "text/plain", "buffer": PARITY})
    expect(page.locator("[data-fact=bound]")).to_have_text("0")
    page.get_by_role("button", name="Branch on").click()
    page.get_by_role("button", name="Finish").click()
    expect(nodes(page)).to_have_count(19)
    assert screen_faults(page, by_finger=True) == []

"""Screens of several sizes, and a walk through everything that the app shows on one."""

from pathlib import Path

from playwright.sync_api import expect

from support.browser import go_to, settle
from twocut_app.shell.registry import VIEWS

PHONE, TABLET, SMALL_PROJECTOR = (390, 844), (820, 1180), (1024, 768)
DIALOGS = ("Open a model", "Share", "Help")
FAULT_FINDERS = Path(__file__).with_name("screen_faults.js").read_text(encoding="utf-8")


def screen_faults(page, by_finger):
    """What is cut off sideways, covered or, with `by_finger`, too small to tap."""
    return page.evaluate(f"on => {{{FAULT_FINDERS}\nreturn screenFaults(on)}}", by_finger)


def formula_faults(page):
    """What is wrong with the formulas on show, of which there must be some."""
    return page.evaluate(f"() => {{{FAULT_FINDERS}\nreturn formulaFaults()}}")


def shown(page, selector):
    return page.locator(selector).locator("visible=true")


def scroll_to_top(page):
    shown(page, ".view").evaluate("view => view.scrollTop = 0")


def every_view(page):
    """Show each view of the registry in turn, with something in it, and give its title."""
    for entry in VIEWS.values():
        go_to(page, entry.title)
        if entry.title == "Dive" and not page.get_by_text("Finished").count():
            page.get_by_label("Dives", exact=True).fill("2")
            page.get_by_role("button", name="Run", exact=True).click()
            expect(page.get_by_text("Finished")).to_be_visible()
            scroll_to_top(page)
        expect(shown(page, ".picture").first).to_be_visible()
        settle(page)
        yield entry.title


def every_section(page):
    """Show each section of Diagnose in turn, and give its title."""
    go_to(page, "Diagnose")
    listed = page.locator("select[aria-label=Sections]")
    for title in listed.locator("option").all_text_contents()[::-1]:
        tab = page.locator("[role=group][aria-label=Sections] button", has_text=title)
        if listed.is_visible():
            listed.select_option(label=title)
        else:
            tab.click()
        expect(tab).to_have_attribute("aria-pressed", "true")
        settle(page)
        yield title


def every_dialog(page):
    """Open each of the header's dialogs in turn, and give its button's name."""
    for name in DIALOGS:
        page.locator("header.top").get_by_role("button", name=name).click()
        expect(page.get_by_role("dialog")).to_be_visible()
        yield name
        page.keyboard.press("Escape")
        settle(page)


def everything(page):
    """Show every view, section and dialog in turn, and give its name."""
    for walk in (every_view, every_section, every_dialog):
        yield from walk(page)

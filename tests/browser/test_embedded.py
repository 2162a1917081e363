"""The app inside other Panel apps, under `panel serve`."""

from playwright.sync_api import expect

from support.browser import PanelServer, settle, visit
from support.needs import PROJECT
from support.tour import use_every_view

TWO_IN_A_TEMPLATE = """
import panel as pn, twocut_app
pn.extension()
apps = [twocut_app.show("workshop", height=400), twocut_app.show("wedge", height=400, dark=True)]
page = pn.Column(pn.widgets.TextInput(label="Notes"), *apps, sizing_mode="stretch_width")
pn.template.BootstrapTemplate(main=[page]).servable()
"""


def test_every_view_works_in_the_example(blank_tab):
    with PanelServer(PROJECT / "examples/panel_app.py") as server:
        page = visit(blank_tab(), server.url)
        use_every_view(page)
        assert (page.title(), page.url) == ("Week 7", server.url)
        assert page.evaluate("globalThis.twocutDirect") is None
        assert "Traceback" not in server.log and "Error" not in server.log


def test_two_apps_in_a_template_keep_their_keys_and_colours_to_themselves(blank_tab, tmp_path):
    (tmp_path / "course.py").write_text(TWO_IN_A_TEMPLATE)
    with PanelServer(tmp_path / "course.py") as server:
        page = visit(blank_tab(size=(1280, 1000)), server.url)
        headers = page.locator("header.top")
        expect(headers.last).to_have_css("background-color", "rgb(20, 23, 27)")
        expect(headers.first).to_have_css("background-color", "rgb(255, 255, 255)")
        expect(page.get_by_label("Notes")).not_to_have_css("color-scheme", "dark")

        headers.last.get_by_role("button", name="Explore").press("6")
        chosen = headers.get_by_role("navigation").get_by_role("button", pressed=True)
        expect(chosen).to_have_text(["Explore", "Learn"])
        settle(page)
        expect(page.locator(".maths[data-tex] math").first).to_be_attached()
        assert "Traceback" not in server.log

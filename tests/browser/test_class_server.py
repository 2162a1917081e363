"""A class's server: behind nginx under a path, its QR codes, and its cap on tabs."""

import io
from urllib.parse import urlsplit

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from support.browser import Server, drop_file, go_to, visit, wait_until_kept
from support.proxy import free_port, nginx
from twocut.examples import example_text


def model_button(page):
    return page.get_by_role("button", name="Open a model")


def log_in(page, url, *passwords):
    page.goto(url)
    for password in passwords:
        page.get_by_label("Password").fill(password)
        with page.expect_navigation():
            page.get_by_role("button", name="Enter").click()


def test_login_sockets_links_and_the_qr_code_work_behind_nginx(blank_tab, tmp_path):
    port = free_port()
    # Chromium takes every name under .localhost for loopback, without asking anyone.
    url = f"http://maths.localhost:{port}/maths/twocut/"
    options = "--prefix", "/maths/twocut", "--password", "sesame", "--class-url", url
    with Server(*options) as server, nginx(tmp_path, port, urlsplit(server.url).port):
        page, requested = blank_tab(), []
        # The cookies of the site around it: two with Panel's names, and 6 kB of others.
        theirs = {"user": "ada", "next_url": "/gone", "a": "1" * 3000, "b": "2" * 3000}
        site = {"domain": "maths.localhost", "path": "/", "httpOnly": True}
        page.context.add_cookies([{"name": k, "value": v, **site} for k, v in theirs.items()])
        page.on("request", lambda request: requested.append(request.url))
        log_in(page, f"{url[:-1]}#twocut=1&view=diagnose&example=wedge", "guess", "sesame")
        expect(model_button(page)).to_have_text("wedge")
        assert page.url.startswith(f"{url}#twocut=1&view=diagnose")
        go_to(page, "Learn")
        expect(page.locator(".maths math").locator("visible=true").first).to_be_visible()
        drop_file(page, "typed.lp", example_text("split"))
        expect(model_button(page)).to_have_text("typed")
        wait_until_kept(page, "models/0", "typed")
        page.reload()
        expect(model_button(page)).to_have_text("typed")
        assert all(one.startswith((url[:-1], "blob:", "data:")) for one in requested)
        cookies = page.context.cookies()
        assert {one["name"]: one["value"] for one in cookies if one["path"] == "/"} == theirs
        assert [one["path"] for one in cookies if one["name"] not in theirs] == ["/maths/twocut/"]

        page.get_by_role("button", name="Share").click()
        link = page.get_by_label("Link").input_value()
        picture = Image.open(io.BytesIO(page.get_by_role("img", name="QR code").screenshot()))
        assert [code.text for code in zxingcpp.read_barcodes(picture)] == [link]
        student = blank_tab(size=(390, 844))
        log_in(student, link, "sesame")
        expect(model_button(student)).to_have_text("typed")
        assert link.startswith(f"{url}#twocut=3") and not server.log


def test_past_the_cap_on_tabs_a_visitor_waits_and_nobody_loses_work(blank_tab, browser):
    with Server("--max-tabs", 1) as server, browser.new_page() as late:
        first = visit(blank_tab(), server.url)
        assert late.goto(f"{server.url}#twocut=1&example=wedge").status == 503
        expect(late.get_by_text("as many tabs as it may: 1 (--max-tabs)")).to_be_visible()
        first.get_by_role("button", name="Add this cut and re-solve").click()
        expect(first.get_by_role("heading", name="Root LP + 1 cut")).to_be_visible()
        first.close()
        expect(model_button(late)).to_have_text("wedge")
        assert not server.log

"""The page with the licence of everything that the site ships."""

from __future__ import annotations

import re
import sysconfig
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path

from twocut_app.site import ASSETS
from twocut_app.site.runtime import Package
from twocut_app.widgets.font import FONT_FILE
from twocut_app.widgets.markup import Content, tag, to_html

_LICENCE = re.compile(r"([^/]*\.dist-info/(licenses/.*|LICEN[CS]E.*|COPYING.*)|LICENSE)$")


def licences_page(packages: Mapping[str, Package]) -> str:
    sections = [
        tag("details", tag("summary", title), tag("pre", text, style="white-space:pre-wrap"))
        for title, text in _licences(packages)
    ]
    body: Content = [
        tag("h1", "Licences"),
        tag("p", "This site is made of twocut and the works below, each under its own licence."),
        sections,
    ]
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += '<link rel="icon" href="data:,"><title>Licences · twocut</title>'
    return f'<!DOCTYPE html>\n<html lang="en">{head}\n{to_html(body)}</html>'


def _licences(packages: Mapping[str, Package]) -> Iterator[tuple[str, str]]:
    own = metadata.distribution("twocut")
    yield f"twocut {own.version}", own.read_text("licenses/LICENSE") or "The MIT License."
    font = FONT_FILE.with_name("GUST-FONT-LICENSE.txt")
    yield "The mathematics font", font.read_text(encoding="utf-8")
    notices = (ASSETS / "notices.txt").read_text(encoding="utf-8")
    yield "Pyodide, Python and KaTeX", notices.format(pyodide=packages["pyodide"].version)
    # Their npm packages lack these texts, so they come from the copies that are installed here.
    python = Path(sysconfig.get_path("stdlib"), "LICENSE.txt")
    if python.is_file():
        yield "Python", python.read_text(encoding="utf-8")
    if within := metadata.distribution("highspy").read_text("licenses/THIRD_PARTY_NOTICES.md"):
        yield "The libraries within HiGHS", within
    for package in packages.values():
        for path, data in package.files(_LICENCE.match).items():
            part = path.rpartition("licenses/")[2].rpartition("dist-info/")[2]
            yield f"{package.name} {package.version}: {part}", data.decode(errors="replace")

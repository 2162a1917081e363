"""The site's index.html: the app's own page, with a picture that is there before Python is."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import jinja2

import twocut
from twocut.examples import DEFAULT_EXAMPLE, EXAMPLES
from twocut_app import transport
from twocut_app.palette import DARK, LIGHT
from twocut_app.shell.site_notes import PRIVACY
from twocut_app.shell.tab import TEMPLATE, TabSettings, page_variables
from twocut_app.site import ASSETS
from twocut_app.site.packs import Files
from twocut_app.site.runtime import Package

# In the order in which they must run.
_LIBRARIES = (
    ("panel", r"panel/dist/bundled/katex/.*/katex\.min\.js"),
    ("bokeh", r".*/static/js/bokeh\.min\.js"),
    ("bokeh", r".*/static/js/bokeh-widgets\.min\.js"),
    ("bokeh", r".*/static/js/bokeh-tables\.min\.js"),
    ("panel", r"panel/dist/panel\.min\.js"),
)


def library_scripts(packages: Mapping[str, Package]) -> Files:
    """KaTeX's, Bokeh's and Panel's scripts by name, from the wheels whose Python the site runs."""
    return {
        path.rpartition("/")[2]: data
        for name, pattern in _LIBRARIES
        for path, data in packages[name].files(re.compile(pattern).fullmatch).items()
    }


def index_page(site: Mapping[str, Any], libraries: Sequence[str], settings: TabSettings) -> str:
    """The page. `site` becomes page.js's `twocutSite`, and `libraries` are scripts' addresses."""
    templates = jinja2.Environment(autoescape=True)
    scripts = (
        transport.ASSETS / "direct.js",
        transport.ASSETS / "worker_line.js",
        ASSETS / "page.js",
    )
    return templates.from_string(TEMPLATE).render(
        page_variables(settings),
        base=templates.from_string((ASSETS / "index.html").read_text(encoding="utf-8")),
        site=site,
        libraries=libraries,
        page_script="\n".join(path.read_text(encoding="utf-8") for path in scripts),
        picture=_first_picture(),
        privacy=PRIVACY,
        light=asdict(LIGHT),
        dark=asdict(DARK),
    )


def _first_picture() -> str:
    tableau = twocut.optimal_tableau(twocut.load_example(DEFAULT_EXAMPLE))
    return str(twocut.figure(tableau, EXAMPLES[DEFAULT_EXAMPLE].pair).svg)

"""One HTML file with the picture, the cut and its coefficients. It runs no script."""

from __future__ import annotations

import re
from collections.abc import Sequence

from twocut.arrays import Numbers
from twocut.geometry.paper.cuts import SceneCut, gmi_cuts
from twocut.geometry.scene import Scene
from twocut.notation import number_text, signed_text, sum_text
from twocut.separation.pairs import clean_coefficients
from twocut_app.palette import LIGHT
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.table import coefficient_rows
from twocut_app.picture.panel import explain
from twocut_app.picture.shapes import Picture
from twocut_app.picture.styles import FONT
from twocut_app.widgets.markup import (
    Content,
    grid,
    heading,
    html_document,
    style_sheet,
    tag,
    trusted,
)

_HEADINGS = {"r1": "r ↔", "r2": "r ↕", "gmi1": "GMI ↔", "gmi2": "GMI ↕"}
_FOR_READING = "Decimals are rounded for reading (proved: false)."
_STYLE = f"""
body {{ display: flex; flex-wrap: wrap; align-items: start; gap: 2em; margin: 2em;
  font: 16px/1.45 {FONT}; color: {LIGHT.ink}; background: {LIGHT.background}; }}
svg {{ flex: 3 1 30em; height: auto; max-height: 92vh; min-width: 0; }}
section {{ flex: 2 1 24em; min-width: 0; }}
h1 {{ font-size: 1.4em; margin-top: 0; }}
.cut {{ font: 1.15em/1.6 serif; max-height: 8em; overflow: auto; }}
.rays {{ max-height: 55vh; overflow: auto; }}
table {{ border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .2em .4em; text-align: right; border-bottom: 1px solid {LIGHT.line}; }}
th {{ font-size: .9em; }}
tr > :first-child {{ text-align: left; }}
"""


def page_html(
    picture: Picture, scene: Scene, cut: SceneCut | None, *, lifted: bool = True, note: str = ""
) -> str:
    """The whole page. `note` says why, where there is no cut or not the one expected."""
    title = "No cut" if cut is None else explain.title(scene, cut)
    words = [tag("p", note)] if note else []
    if cut is not None:
        inequality = _inequality(clean_coefficients(scene, cut, lifted=lifted), scene.names)
        words += tag("p", explain.why(scene, cut)), tag("p", inequality, class_="cut")
        words.append(tag("p", tag("small", _FOR_READING)))
    table = tag("div", _table(scene, cut), class_="rays")
    beside = tag("section", heading(title, level=1), words, table)
    return html_document(title, style_sheet(_STYLE), trusted(svg_text(picture)), beside)


def _inequality(values: Numbers, names: Sequence[str]) -> str:
    """The cut as text that may break before a sign, and never between a sign and its term."""
    places = (f"{{{number}}}" for number in range(len(names)))
    text = signed_text(sum_text(zip(values, places, strict=True))) + " ≥ 1"
    return re.sub("(?<=[+−≥]) ", "\N{NO-BREAK SPACE}", text).format(*names)


def _table(scene: Scene, cut: SceneCut | None) -> Content:
    """The CSV's rows, under headings for a reader."""
    keys, *rows = coefficient_rows(
        scene, cut, gmi_cuts(scene), lambda value: signed_text(number_text(value))
    )
    headings = [_HEADINGS.get(str(key), str(key)) for key in keys]
    cells = (
        [str(name), "yes" if integer else "no", *map(str, rest)] for name, integer, *rest in rows
    )
    return grid(headings, cells)

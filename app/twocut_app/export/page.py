"""One HTML file with the picture, the cut and its coefficients. It runs no script."""

from __future__ import annotations

from html import escape

from twocut.geometry.scene import Scene
from twocut.geometry.scene_cuts import SceneCut
from twocut.notation import number_text, sum_text
from twocut.separation.pairs import clean_coefficients
from twocut_app.export.svg import svg_text
from twocut_app.export.table import coefficient_rows
from twocut_app.palette import LIGHT
from twocut_app.picture import explain
from twocut_app.picture.shapes import Picture
from twocut_app.picture.styles import FONT

_STYLE = f"""
body {{ display: flex; flex-wrap: wrap; align-items: start; gap: 2em; margin: 2em;
  font: 16px/1.45 {FONT}; color: {LIGHT.ink}; background: {LIGHT.background}; }}
svg {{ flex: 3 1 30em; height: auto; max-height: 92vh; min-width: 0; }}
section {{ flex: 2 1 24em; min-width: 0; }}
h1 {{ font-size: 1.4em; margin-top: 0; }}
.cut {{ font: 1.15em/1.6 serif; max-height: 8em; overflow: auto; }}
.rays {{ max-height: 55vh; overflow: auto; }}
table {{ border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .2em .6em; text-align: right; border-bottom: 1px solid {LIGHT.line}; }}
tr > :first-child {{ text-align: left; }}
"""


def page_html(
    picture: Picture, scene: Scene, cut: SceneCut | None, *, lifted: bool = True, note: str = ""
) -> str:
    """`note` says why, where there is no cut or not the one expected."""
    title = escape("No cut" if cut is None else explain.title(scene, cut))
    words = f"<p>{escape(note)}</p>" if note else ""
    if cut is not None:
        terms = zip(clean_coefficients(scene, cut, lifted=lifted), scene.names, strict=True)
        words += f"<p>{escape(explain.why(scene, cut))}</p>"
        words += f'<p class="cut">{escape(sum_text(terms))} ≥ 1</p>'
    headings, *rows = coefficient_rows(scene, cut, number_text)
    table = _row("th", headings) + "".join(_row("td", row) for row in rows)
    return (
        f'<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<style>{_STYLE}</style>\n{svg_text(picture)}"
        f'<section>\n<h1>{title}</h1>\n{words}\n<div class="rays"><table>\n{table}</table></div>\n'
        "</section>\n</html>\n"
    )


def _row(cell: str, values: list[object]) -> str:
    return f"<tr>{''.join(f'<{cell}>{escape(str(value))}</{cell}>' for value in values)}</tr>\n"

"""A picture as an SVG file."""

from __future__ import annotations

import re
from html import escape

from twocut_app.palette import LIGHT
from twocut_app.picture.export.print_layout import PlacedText, lay_out
from twocut_app.picture.shapes import Picture
from twocut_app.picture.styles import FONT
from twocut_app.picture.svg_shapes import layer_svg

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def svg_text(picture: Picture) -> str:
    """A whole SVG document, in the light palette."""
    layout = lay_out(picture)
    left, bottom, right, top = layout.box
    width, height = layout.viewport.size
    size = f'width="{right - left:g}" height="{top - bottom:g}"'
    title = _xml(picture.diagram or "The plane of {} and {}".format(*picture.axis_names))
    clip = f"plane-{width}-{height}"  # Pictures in one HTML page share their ids.
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" font-family="{FONT}" '
        f'viewBox="{left:g} {-top:g} {right - left:g} {top - bottom:g}">',
        f"<title>{title}</title>",
        f'<rect x="{left:g}" y="{-top:g}" {size} fill="{LIGHT.background}"/>',
        f'<clipPath id="{clip}"><rect width="{width}" height="{height}"/></clipPath>',
        '<g transform="scale(1 -1)">',
        f'<g clip-path="url(#{clip})">',
        *(layer_svg(layer, LIGHT) for layer in layout.inside),
        "</g>",
        *(layer_svg(layer, LIGHT) for layer in layout.around),
        "</g>",
        f'<g stroke="{LIGHT.background}" stroke-width="3" stroke-opacity="0.8" aria-hidden="true">',
        *(_words(words) for words in layout.labels),
        "</g>",
        *map(_words, layout.labels + layout.words),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def _words(words: PlacedText) -> str:
    # Not every viewer honours `dominant-baseline`, so the line is lowered by hand.
    baseline = 0.35 * words.size - words.y
    turn = f' transform="rotate({-words.angle:g} {words.x:.1f} {-words.y:.1f})"' * bool(words.angle)
    return (
        f'<text x="{words.x:.1f}" y="{baseline:.1f}"{turn} font-size="{words.size}" '
        f'text-anchor="{words.anchor}" fill="{getattr(LIGHT, words.colour)}">'
        f"{_xml(words.text)}</text>"
    )


def _xml(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text))

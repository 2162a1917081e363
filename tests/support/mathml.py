"""Typeset maths read back as plain text."""

from xml.etree import ElementTree

_JOINS = {"mfrac": "/", "msub": "", "msup": "^"}


def formulas(html):
    """Each formula in `html`, with a space between its tokens: `3/4 s4 ≥ 1`."""
    root = ElementTree.fromstring(f"<root>{html}</root>")
    spans = [span for span in root.iter("span") if "maths" in span.get("class", "")]
    return [_text(span) for span in spans]


def _text(element):
    parts = [text for child in element if (text := _text(child))]
    return _JOINS.get(element.tag, " ").join(parts) if parts else element.text

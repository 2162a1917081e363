"""A lesson's text as page content: paragraphs, lists, bold and formulas. All else is plain text."""

from __future__ import annotations

import re

from twocut_app.widgets.markup import Content, maths, tag

_FORMULA = r"(?:\\.|[^$\\])+"
_MARKED = re.compile(rf"\$\$({_FORMULA})\$\$|\$({_FORMULA})\$|\*\*(.+?)\*\*|\\(\$)", re.DOTALL)


def prose(text: str) -> Content:
    return [_paragraph(lines.strip()) for lines in re.split(r"\n\s*\n", text) if lines.strip()]


def _paragraph(text: str) -> Content:
    if not text.startswith("- "):
        return tag("p", _inline(text))
    return tag("ul", [tag("li", _inline(item)) for item in re.split(r"\n\s*- ", text[2:])])


def _inline(text: str) -> Content:
    parts: list[Content] = []
    start = 0
    for found in _MARKED.finditer(text):
        display, formula, bold, dollar = found.groups()
        parts.append(text[start : found.start()])
        if display:
            parts.append(
                tag("span", maths(display, display=True), style="display:block;padding-left:1em")
            )
        elif formula:
            parts.append(tag("span", maths(formula), style="white-space:nowrap"))
        else:
            parts.append(dollar or tag("strong", _inline(bold)))
        start = found.end()
    return [*parts, text[start:]]

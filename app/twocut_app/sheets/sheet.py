"""A document of headings, sentences, formulas, tables and pictures, as text, LaTeX or HTML."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from twocut.working.writing import Part, Sentence
from twocut_app.palette import LIGHT
from twocut_app.picture.export.endings import ending_of
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tex import text_tex
from twocut_app.picture.export.tikz import tikz_picture
from twocut_app.picture.shapes import Picture
from twocut_app.picture.styles import FONT
from twocut_app.sheets.content import STYLE, part_content, sentence_content
from twocut_app.sheets.latex import MACROS, part_tex, sentence_tex
from twocut_app.sheets.text import part_text
from twocut_app.widgets.font import FONT_FAMILY, font_face
from twocut_app.widgets.markup import (
    Content,
    heading,
    html_document,
    style_sheet,
    tag,
    trusted,
)


@dataclass(frozen=True)
class Heading:
    title: Sentence
    level: Literal[1, 2, 3] = 1


Item: TypeAlias = Heading | Part | Picture


@dataclass(frozen=True)
class Sheet:
    title: str
    items: Sequence[Item]


_SECTIONS = {1: "section", 2: "subsection", 3: "subsubsection"}
_PAGE_STYLE = f"""
:root {{ {LIGHT.css()} }}
body {{ max-width: 46em; margin: 2em auto; padding: 0 1em; font: 16px/1.6 {FONT};
  color: var(--ink); background: var(--background); }}
math {{ font-family: "{FONT_FAMILY}", math; font-size: 1.15em; }}
h2, h3, h4 {{ margin-bottom: 0; break-after: avoid; }}
p {{ margin: .4em 0; }}
figure {{ margin: .5em 0; text-align: center; }}
figure, .worked-table {{ break-inside: avoid; }}
svg {{ max-width: 100%; height: auto; }}
"""


def sheet_text(sheet: Sheet) -> str:
    """The sheet without its title and pictures."""
    lines = []
    for item in sheet.items:
        if isinstance(item, Heading):
            title = part_text(item.title)
            lines.append(f"\n{title}\n{'=-.'[item.level - 1] * len(title)}")
        elif not isinstance(item, Picture):
            lines.append(part_text(item))
    return "\n".join(lines).lstrip("\n") + "\n"


def sheet_latex(sheet: Sheet) -> str:
    """A whole document for pdfLaTeX."""
    lines = [
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=22mm]{geometry}",
        r"\usepackage{amsmath,graphicx,tikz}",
        MACROS,
        r"\setlength{\parindent}{0pt}\setlength{\parskip}{.6em}\sloppy",
        r"\begin{document}",
        rf"{{\LARGE {text_tex(sheet.title)}\par}}",
    ]
    for item in sheet.items:
        if isinstance(item, Heading):
            lines.append(rf"\{_SECTIONS[item.level]}*{{{sentence_tex(item.title)}}}")
        elif isinstance(item, Picture):
            lines.append(f"{{\\centering\\tcfit{{%\n{tikz_picture(item)}}}\\par}}\n")
        else:
            lines.append(part_tex(item))
    return ascii_tex("\n".join([*lines, r"\end{document}"]) + "\n")


def sheet_html(sheet: Sheet) -> str:
    """One file that runs no script and fetches nothing."""
    body: list[Content] = [heading(sheet.title, level=1)]
    for item in sheet.items:
        if isinstance(item, Heading):
            body.append(heading(sentence_content(item.title), level=item.level + 1))
        elif isinstance(item, Picture):
            body.append(tag("figure", trusted(svg_text(item))))
        else:
            body.append(part_content(item))
    lines = [(item, "\n") for item in body]
    return html_document(sheet.title, style_sheet(font_face(), _PAGE_STYLE, STYLE), lines)


WRITERS: dict[str, Callable[[Sheet], str]] = {".tex": sheet_latex, ".html": sheet_html}


def writer_for(path: Path) -> Callable[[Sheet], str]:
    """The function that writes a sheet in the format that the file's name asks for."""
    return WRITERS[ending_of(path, *WRITERS)]

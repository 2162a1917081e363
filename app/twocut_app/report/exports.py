"""A report's tables and plots as files for a paper: LaTeX, pgfplots and SVG."""

import re

from twocut_app.palette import LIGHT
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.export.tex import text_tex
from twocut_app.picture.export.tikz import colour_definition, dash_pattern
from twocut_app.picture.styles import FONT
from twocut_app.report.plots import WIDTH, Plot, line_sample
from twocut_app.report.strokes import Stroke, stroke_of
from twocut_app.report.tables import ReportTable
from twocut_app.widgets.markup import tag, to_html

_LEGEND_LINE = 18


def table_latex(table: ReportTable, source: str = "") -> str:
    """A `table` environment for `\\input`. `source` says in a comment what made it."""
    kinds = ["l" if not k or k in table.prose else "r" for k in range(len(table.headers))]
    if len(table.headers) - 1 in table.prose:
        kinds[-1] = r"p{0.35\linewidth}"  # Sentences need to wrap.

    def line(cells: tuple[str, ...]) -> str:
        # In braces, a cell that starts with [ or * is no argument of the line break before it.
        return "    " + " & ".join(f"{{{_tex(cell)}}}" for cell in cells) + r" \\"

    lines = [
        *_comments("It needs the package booktabs.", source),
        r"\begin{table}",
        r"  \centering",
        rf"  \caption{{{_tex(' '.join([f'{table.title}.', *table.notes]))}}}",
        rf"  \begin{{tabular}}{{{''.join(kinds)}}}",
        r"    \toprule",
        line(table.headers),
        r"    \midrule",
        *map(line, table.rows),
        r"    \bottomrule",
        r"  \end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def plot_pgfplots(plot: Plot, source: str = "") -> str:
    """A `tikzpicture` for `\\input`. `source` says in a comment what made it."""
    strokes = {name: stroke_of(name, plot.curves) for name in plot.curves}
    across, up = plot.axes()
    lines = [
        *_comments("It needs the package pgfplots.", source),
        r"\begin{tikzpicture}",
        *map(colour_definition, sorted({stroke.colour for stroke in strokes.values()})),
        rf"\begin{{axis}}[xlabel={{{_tex(across.label)}}}, ylabel={{{_tex(up.label)}}},",
        f"  xmin={across.ticks[0]:g}, xmax={across.ticks[-1]:g}, "
        f"xtick={{{','.join(f'{tick:g}' for tick in across.ticks)}}},",
        f"  ymin={up.ticks[0]:g}, ymax={up.ticks[-1]:g}, ymajorgrids,",
        "  legend pos=outer north east, legend cell align=left]",
    ]
    for name, curve in plot.curves.items():
        points = " ".join(f"({x},{y:z.6g})" for x, y in zip(plot.xs, curve, strict=False))
        lines.append(rf"\addplot[{_style(strokes[name])}] coordinates {{{points}}};")
        lines.append(rf"\addlegendentry{{{_tex(name)}}}")
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}", ""])


def plot_svg(plot: Plot) -> str:
    """The plot as a document of its own, with a legend under it and its colours written out."""
    legend = [
        tag(
            "g",
            line_sample(name, plot.curves),
            tag("text", name, x=36, y=9),
            transform=f"translate(58 {plot.height + 6 + _LEGEND_LINE * k})",
        )
        for k, name in enumerate(plot.curves)
    ]
    height = plot.height + 8 + _LEGEND_LINE * len(legend)
    document = tag(
        "svg",
        plot.shapes(),
        legend,
        xmlns="http://www.w3.org/2000/svg",
        width=WIDTH,
        height=height,
        viewBox=f"0 0 {WIDTH} {height}",
        font_family=FONT,
        font_size=13,
        fill=LIGHT.ink,
        style=f"background:{LIGHT.background}",
        role="img",
        aria_label=plot.description,
    )
    text = re.sub(r'="var\(--(\w+)\)"', lambda m: f'="{getattr(LIGHT, m[1])}"', to_html(document))
    return text.replace(' class="rule"', f' stroke="{LIGHT.line}"')


def _style(stroke: Stroke) -> str:
    dashes = f", {dash_pattern(stroke.dashes)}" if stroke.dashes else ""
    return f"tc-{stroke.colour}, thick, mark=*, mark size=1pt, mark options=solid{dashes}"


def _comments(*sentences: str) -> list[str]:
    return [f"% {ascii_tex(' '.join(sentence.split()))}" for sentence in sentences if sentence]


def _tex(text: str) -> str:
    if re.fullmatch(r"-[0-9.e+-]+", text):
        return f"$-${text[1:]}"
    return ascii_tex(text_tex(text).replace("–", "--").replace("≥", r"$\ge$"))

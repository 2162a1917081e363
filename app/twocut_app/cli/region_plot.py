"""`twocut plot --region`: a picture of a model's feasible region and of its rounds of cuts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from twocut.nodes.rounds import Rounds
from twocut.notation import counted
from twocut.region.projection import KnownProjections
from twocut_app.cli.inputs import OpenedModel
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, default_axes, round_figure
from twocut_app.picture.region.slides import beamer_text
from twocut_app.picture.region.wording import value_text
from twocut_app.picture.shapes import Picture
from twocut_app.widgets.markup import heading, html_document, style_sheet, tag, trusted


def region_file(
    opened: OpenedModel,
    names: Sequence[str],
    generator: str,
    count: int,
    form: str,
    finish: Callable[[Picture], Picture],
) -> tuple[str, str]:
    """The text of the file after `count` rounds, and a sentence on what they reached.

    `form` is the file's ending, or `beamer`. `finish` may take a picture's legend or remarks.
    """
    wanted = [opened.model.column_index(name) for name in names]
    first = Rounds((opened.root(),))
    settings = FigureSettings(
        axes=tuple(wanted) or default_axes(first.current, cut=opened.invalid_cut),
        solution=opened.solution,
        foreign_cut=opened.invalid_cut,
        known=KnownProjections(),
    )
    rounds = first.run(generator, count)
    summary = _summary(rounds)
    if form == "beamer":
        return beamer_text(rounds, settings, finish), summary
    region, options = round_figure(rounds, settings)
    picture = finish(draw_region(region, replace(options, shade_earlier=True)))
    if form == ".html":
        return _page(opened.model.name, picture, summary), summary
    return svg_text(picture) if form == ".svg" else tikz_text(picture), summary


def _summary(rounds: Rounds) -> str:
    lp, count = rounds.current, len(rounds.moves)
    state = f"is {lp.status}" if lp.value is None else f"has the value {value_text(lp.value)}"
    state += ", and its optimum is integral" * lp.integral
    state += ", with cuts that are not proved" * (len(lp.model.proved_cuts) < lp.model.cut_count)
    after = f"After {counted(count, 'round')} the" if count else "The"
    return f"{after} LP {state}. {rounds.obstacle or ''}".rstrip()


def _page(name: str, picture: Picture, summary: str) -> str:
    style = style_sheet("body { font-family: sans-serif; } svg { max-width: 100%; height: auto; }")
    words = heading(name, level=1), tag("p", summary)
    return html_document(name, style, words, trusted(svg_text(picture)))

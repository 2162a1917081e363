"""One state of a step as HTML: its picture and its numbers, in colours that follow the theme.

Each pane is a list of pieces, cut so that most of them are the same from one frame to the next.
"""

from __future__ import annotations

import re
from dataclasses import fields, replace

import numpy as np

from twocut_app.lessons.lesson import Move
from twocut_app.lessons.overlay import drawing_options, region_drawing
from twocut_app.lessons.step_state import StepState
from twocut_app.palette import Palette
from twocut_app.picture.drawing import draw
from twocut_app.picture.export.print_layout import PlacedText, for_export, lay_out
from twocut_app.picture.panel.coefficients import cell_text, panel_columns
from twocut_app.picture.panel.cut_panel import cut_summary
from twocut_app.picture.shapes import Layer, Picture
from twocut_app.picture.styles import HINTS
from twocut_app.picture.svg_shapes import layer_svg, swatch_svg
from twocut_app.views.learn.readings import (
    dive_chart,
    figures,
    lifting_note,
    scene_table,
    step_tableau,
)
from twocut_app.widgets.markup import Content, grid, tag, term, to_html, trusted

# The picture is scaled to its pane. At this size its labels can be read on a phone and in a hall.
SIZE = (410, 400)
_THEMED = Palette(**{role.name: f"var(--{role.name})" for role in fields(Palette)})


def picture_pieces(
    state: StepState, framed: tuple[Move, ...] = (), moved: Move | None = None
) -> list[str]:
    """The step's picture and legend. It has room for the `framed` moves, and marks the `moved`."""
    step = state.step
    if step.shows_chart:
        chart = to_html(tag("div", dive_chart(state), class_="chart"))
        return re.split("(?=<polyline)", chart)
    if step.shows_region:
        return _svg_pieces(region_drawing(state)(None, SIZE), step.title)
    if step.shows_model:
        return [to_html(tag("div", step_tableau(state)))]
    options = drawing_options(state)
    room = tuple(("", np.array(move.to)) for move in framed)
    options = replace(options, handles=None, marks=options.marks + room)
    picture = draw(
        state.scene, state.chosen.cut if "body" in step.show else None, options, None, SIZE
    )
    if moved is not None:
        mark = Layer("selected", np.array([moved.to], dtype=float))
        picture = replace(picture, layers=(*picture.layers, mark))
    return _svg_pieces(picture, step.title)


def number_pieces(state: StepState) -> list[str]:
    """What the Learn view shows beside the picture."""
    show, scene = state.step.show, state.scene
    summary: Content = scene_table(state)
    if show & {"coefficients", "inequality"}:
        order, ray = np.arange(len(scene.rays)), drawing_options(state).translates
        summary = (
            cut_summary(scene, state.chosen.outcome, order, lifted="lifting" in show),
            lifting_note(state, ray),
        )
    table = _coefficient_table(state) if "coefficients" in show else None
    return re.split("(?=<tr|<table)", to_html([summary, figures(state), table]))


def _coefficient_table(state: StepState) -> Content:
    scene = state.scene
    columns = panel_columns(scene, state.chosen.cut)
    rows = [
        [
            tag("span", name, class_="integer") if scene.integer[ray] else name,
            *(cell_text(column.values[ray]) for column in columns),
        ]
        for ray, name in enumerate(scene.names)
    ]
    return grid([term("ray", "ray"), *(column.title for column in columns)], rows)


def _svg_pieces(picture: Picture, title: str) -> list[str]:
    layout = lay_out(for_export(picture, legend=False, remarks=False))
    left, bottom, right, top = layout.box
    width, height = layout.viewport.size
    box = f"{left:g} {-top:g} {right - left:g} {top - bottom:g}"
    label = to_html(f"The picture of the step “{title}”")
    return [
        f'<svg class="plane" role="img" viewBox="{box}"><title>{label}</title>'
        f'<g transform="scale(1 -1)"><svg width="{width}" height="{height}">',
        *(layer_svg(layer, _THEMED) for layer in layout.inside),
        "</svg>" + "".join(layer_svg(layer, _THEMED) for layer in layout.around) + "</g>",
        *map(_text, layout.labels),
        "".join(map(_text, layout.words)) + "</svg>",
        to_html(_legend(picture)),
    ]


def _text(text: PlacedText) -> str:
    place = {"x": f"{text.x:.1f}", "y": f"{-text.y:.1f}", "text_anchor": text.anchor}
    if text.angle:
        place["transform"] = f"rotate({-text.angle:g} {place['x']} {place['y']})"
    return to_html(tag("text", text.text, **place, font_size=text.size, class_=text.colour))


def _legend(picture: Picture) -> Content:
    entries = [
        tag(
            "span",
            trusted(swatch_svg(style, _THEMED)),
            meaning,
            data_tip=HINTS.get(style.removeprefix("thin-")),
            tabindex=-1,
        )
        for style, meaning in picture.legend
    ]
    return tag("div", entries, [tag("em", note) for note in picture.notes], class_="legend")

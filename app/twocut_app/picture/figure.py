"""The Bokeh figure under the live plane: two axes, and four glyphs that the browser refills."""

from __future__ import annotations

from typing import Any

from bokeh.core.properties import value
from bokeh.models import BasicTickFormatter, ColumnDataSource, Range1d
from bokeh.plotting import figure

from twocut_app.palette import Palette
from twocut_app.picture.styles import FONT

_STROKE = {name: name for name in ("line_color", "line_width", "line_alpha", "line_dash")}
_FILL = {name: name for name in ("fill_color", "fill_alpha")}


def plane_figure() -> Any:
    """Nothing in it is sent back to the server: ranges and data change only in the browser."""
    plot: Any = figure(
        x_range=Range1d(start=-1, end=1, syncable=False),
        y_range=Range1d(start=-1, end=1, syncable=False),
        tools=[],
        toolbar_location=None,
        sizing_mode="stretch_both",
        min_border_left=44,
        min_border_bottom=28,
        min_border_top=8,
        min_border_right=8,
        background_fill_color=None,
        border_fill_color=None,
        syncable=False,
    )
    plot.axis.formatter = BasicTickFormatter(use_scientific=False)
    for axis in plot.axis:
        axis.update(major_label_text_font=FONT, syncable=False)
        axis.update(minor_tick_out=0, major_tick_in=0, major_tick_out=4)
        axis.ticker.update(num_minor_ticks=0, desired_num_ticks=8, syncable=False)
    shapes = {"xs": "xs", "ys": "ys", **_STROKE}
    _add_glyph(plot.patches, "area", shapes | _FILL)
    _add_glyph(plot.multi_line, "lines", shapes)
    _add_glyph(plot.patches, "marks", shapes | _FILL, line_join="round")
    _add_glyph(
        plot.text,
        "labels",
        {name: name for name in ("x", "y", "text", "text_color", "text_font_size")},
        text_font=value(FONT),
        text_align="center",
        text_baseline="middle",
        background_fill_alpha=0.7,
    )
    return plot


def paint_figure(plot: Any, palette: Palette) -> None:
    plot.outline_line_color = palette.line
    for axis, grid in zip(plot.axis, plot.grid, strict=True):
        axis.update(axis_line_color=palette.line, major_tick_line_color=palette.muted)
        axis.update(major_label_text_color=palette.muted)
        grid.update(grid_line_color=palette.line, grid_line_alpha=0.5)
    plot.renderers[-1].glyph.background_fill_color = palette.background


def _add_glyph(glyph: Any, name: str, columns: dict[str, str], **fixed: Any) -> None:
    source = ColumnDataSource({column: [] for column in columns}, syncable=False)
    # On the overlay, a new picture does not repaint the axes, which would take as long again.
    renderer = glyph(source=source, name=name, level="overlay", **columns, **fixed)
    renderer.update(selection_glyph=None, nonselection_glyph=None, muted_glyph=None)

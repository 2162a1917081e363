"""A Bokeh figure that looks like the rest of the page, in light and in dark."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import panel as pn
from bokeh.model import Model
from bokeh.plotting import figure

from twocut_app.transport.components import PlainBokeh

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

Coloured = TypeVar("Coloured", bound=Model)


class Chart:
    """A Bokeh figure in the workspace's colours. `options` go to Bokeh's `figure`.

    Build it once and change its data sources.
    It takes the spare height of its pane.
    """

    def __init__(
        self, workspace: Workspace, x_label: str = "", y_label: str = "", **options: Any
    ) -> None:
        self._workspace = workspace
        self._roles: list[tuple[Model, dict[str, str]]] = []
        defaults = {"tools": "", "toolbar_location": None, "sizing_mode": "stretch_both"}
        self.figure = figure(
            x_axis_label=x_label or None,
            y_axis_label=y_label or None,
            background_fill_color=None,
            border_fill_color=None,
            outline_line_color=None,
            html_attributes={"role": "img", "aria-label": f"Chart: {y_label}, {x_label}"},
            **{**defaults, **options},
        )
        self._style_guides()
        size: dict[str, Any] = {"sizing_mode": self.figure.sizing_mode, "margin": 0}
        self.layout = PlainBokeh(self.figure, **size)  # type: ignore[no-untyped-call]
        workspace.param.watch(self._repaint, "dark")

    def __panel__(self) -> pn.viewable.Viewable:
        return self.layout

    def colour(self, model: Coloured, **roles: str) -> Coloured:
        """Keep these properties of a glyph or annotation in the palette's named colours."""
        self._roles.append((model, roles))
        self._paint(model, roles)
        return model

    def _style_guides(self) -> None:
        for axis in self.figure.axis:
            axis.update(
                axis_label_text_font="system-ui, sans-serif",
                axis_label_text_font_size="15px",
                axis_label_text_font_style="normal",
                major_label_text_font="system-ui, sans-serif",
                major_label_text_font_size="14px",
                minor_tick_line_color=None,
            )
            self.colour(
                axis,
                axis_line_color="line",
                major_tick_line_color="line",
                major_label_text_color="muted",
                axis_label_text_color="muted",
            )
        for lines in self.figure.grid:
            lines.grid_line_alpha = 0.6
            self.colour(lines, grid_line_color="line")

    def _paint(self, model: Model, roles: dict[str, str]) -> None:
        palette = self._workspace.palette
        model.update(**{name: getattr(palette, role) for name, role in roles.items()})

    def _repaint(self, *_: object) -> None:
        for model, roles in self._roles:
            self._paint(model, roles)

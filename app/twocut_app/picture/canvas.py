"""The Panel component that holds the plane's canvas and its script."""

from pathlib import Path
from typing import ClassVar

import param

from twocut_app.widgets.component import QuickComponent, Undesigned

_HERE = Path(__file__).parent
_SCRIPTS = ("channel.js", "paint.js", "plane.js")


class PlaneCanvas(Undesigned, QuickComponent):
    """The browser's half. It sends one request at a time, and `answered` lets it send the next."""

    look = param.String()
    drawing = param.String()
    pointing = param.String()
    legend = param.String()
    draggable = param.String()
    answered = param.Integer()

    _esm = "\n".join((_HERE / name).read_text("utf-8") for name in _SCRIPTS)
    _stylesheets: ClassVar[list[str]] = [(_HERE / "plane.css").read_text("utf-8")]

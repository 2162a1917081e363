"""The Panel component that holds the plane's canvas and its script."""

from pathlib import Path
from typing import ClassVar

import param

from twocut_app.transport import ASSETS
from twocut_app.transport.components import ScriptComponent, WithoutStylesheets
from twocut_app.widgets import block

_HERE = Path(__file__).parent
_SCRIPTS = [ASSETS / "feed.js", block.ASSETS / "touch.js"]
_SCRIPTS += [_HERE / "channel.js", _HERE / "paint.js", _HERE / "plane.js"]


class PlaneCanvas(WithoutStylesheets, ScriptComponent):
    """The plane's canvas. Its script sends one request, and the next when `answered` changes."""

    look = param.String("null")
    drawing = param.String("null")
    pointing = param.String("null")
    legend = param.String("null")
    draggable = param.String("null")
    answered = param.String("null")

    _esm = "\n".join(path.read_text("utf-8") for path in _SCRIPTS)
    _stylesheets: ClassVar[list[str]] = [(_HERE / "plane.css").read_text("utf-8")]

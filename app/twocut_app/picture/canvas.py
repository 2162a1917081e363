"""The Panel component that holds the plane's figure and its script."""

from pathlib import Path
from typing import Any, ClassVar

import param
from panel.custom import JSComponent
from panel.viewable import Child

_HERE = Path(__file__).parent


class PlaneCanvas(JSComponent):
    """The browser's half. It sends one request at a time, and `answered` lets it send the next."""

    figure = Child()
    look = param.String()
    drawing = param.String()
    pointing = param.String()
    legend = param.String()
    draggable = param.String()
    answered = param.Integer()

    _esm = "\n".join((_HERE / name).read_text("utf-8") for name in ("paint.js", "plane.js"))
    _stylesheets: ClassVar[list[str]] = [(_HERE / "plane.css").read_text("utf-8")]

    def _get_properties(self, doc: Any) -> dict[str, Any]:
        # Calling the script a bundle spares the browser from compiling it.
        return {**super()._get_properties(doc), "bundle": "twocut-plane"}

    @classmethod
    def _patch_datamodel_ref(cls, props: Any, ref: str) -> None:
        # Panel would search the whole figure again on every update: a third of the cost of a drag.
        if not props.tags:
            super()._patch_datamodel_ref(props, ref)  # type: ignore[no-untyped-call]

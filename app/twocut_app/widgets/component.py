"""Panel's components, without the costs that a page of many small ones cannot afford."""

from __future__ import annotations

from typing import Any

import panel as pn
import param
from bokeh.document import Document
from bokeh.events import Event
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from panel.reactive import Reactive

from twocut_app.state.turns import TURNS


class Undesigned(Reactive):
    """Leaves out Panel's design, which the kit does not use and which each update would consult."""

    __abstract = True

    def _update_design(self, *_: object) -> None:
        self._design = None  # type: ignore[assignment]


class Unstyled(Undesigned):
    """Leaves out Panel's four stylesheets too."""

    __abstract = True

    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        own = {name: value for name, value in params.items() if name != "stylesheets"}
        return super()._process_param_change(own)


class Row(Unstyled, pn.Row):
    pass


class Column(Unstyled, pn.Column):
    pass


class QuickComponent(JSComponent):
    """Its script needs no compiling, its children never change, and the browser sets nothing."""

    __abstract = True

    def _get_properties(self, doc: Document | None) -> dict[str, Any]:
        # Calling the script a bundle spares the browser a compilation for each instance.
        script = self._script()
        return {**super()._get_properties(doc), "esm": script, "bundle": f"twocut{hash(script)}"}

    def _script(self) -> str:
        return str(self._esm)

    def _server_event(self, doc: Document, event: Event) -> None:
        # Panel sometimes puts an event off, and then handles it out of order and without the lock.
        with set_curdoc(doc), TURNS.page_first():
            self._process_event(event)

    @property
    def _linked_properties(self) -> tuple[str, ...]:
        return ()

    def _update_model(
        self, events: Any, msg: dict[str, Any], root: Any, model: Any, doc: Document, comm: Any
    ) -> None:
        # Panel's own way looks for echoes and for new children: a fifth of the cost of a click.
        if all(name in self.param and name not in JSComponent.param for name in msg):
            model.data.update(**msg)
        else:
            super()._update_model(events, msg, root, model, doc, comm)


class BlockComponent(Unstyled, QuickComponent):
    """One class for all blocks, because a tab learns of component classes only as it opens."""

    state = param.String(default="")
    bulk = param.String(default="", doc="Large data that changes less often than `state`.")

    _esm = "export function render() {}"

    def __init__(self, script: str, **parameters: Any) -> None:
        super().__init__(**parameters)  # type: ignore[no-untyped-call]
        self._own_script = script

    def _script(self) -> str:
        return self._own_script

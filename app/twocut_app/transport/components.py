"""Panel's components, without the costs that a page of many small ones cannot afford."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import count
from typing import Any

import panel as pn
import param
from bokeh.document import Document
from bokeh.events import Event
from panel.custom import JSComponent
from panel.io.state import set_curdoc
from panel.reactive import Reactive

from twocut_app.state.job_queue import JOB_QUEUE, answering_page
from twocut_app.transport import assumptions
from twocut_app.transport.direct import DirectChannel, channel_of
from twocut_app.transport.session import when_loaded

_NUMBERS = count(1)
_ONCE = "told"  # The name under which a script listens for what `send_once` sends.


class WithoutStylesheets(Reactive):
    """Leaves out Panel's design and its four stylesheets. A script's own, and given ones, stay.

    The app uses none of them. Each update would consult the design, and the static site would ask
    another host for the stylesheets.
    """

    __abstract = True

    if assumptions.NO_STYLING.holds:

        def _update_design(self, *_: object) -> None:
            self._design = None  # type: ignore[assignment]

        def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
            own = {name: value for name, value in params.items() if name != "stylesheets"}
            given = {}
            if "stylesheets" in params:
                of_its_class = self._stylesheets if isinstance(self, JSComponent) else []
                given = {"stylesheets": [*of_its_class, *params["stylesheets"]]}
            return super()._process_param_change(own) | given


class PlainRow(WithoutStylesheets, pn.Row):
    """Panel's row, without its styling."""


class PlainColumn(WithoutStylesheets, pn.Column):
    """Panel's column, without its styling."""


class PlainBokeh(WithoutStylesheets, pn.pane.Bokeh):
    """Panel's pane for a Bokeh figure, without its styling."""

    def _update_design(self, *changes: object) -> None:
        """It keeps a design all the same, since the pane takes the figure's theme from that."""
        pn.pane.Bokeh._update_design(self, *changes)


class ScriptComponent(JSComponent):
    """A component that a script draws, from JSON texts that Python sets with `put`.

    A subclass gives the script as `_esm`, and a string parameter for each text. What the script
    sends goes to `on_message`. All of it travels by the tab's direct channel while that is open,
    and by Bokeh's messages otherwise. The script must need no compiling and set no parameter.
    """

    __abstract = True

    number = param.Integer(doc="Identifies it on the direct channel.")

    def __init__(self, on_message: Callable[[dict[str, Any]], object], **parameters: Any) -> None:
        super().__init__(number=next(_NUMBERS), **parameters)  # type: ignore[no-untyped-call]
        self._on_message = on_message
        self._channel = DirectChannel()  # A closed one, until it is on a page.
        self._texts: dict[str, str] = {}

    def put(self, **texts: str) -> None:
        """Set these values, each a JSON text. Only those that have changed are sent."""
        changed = {name: text for name, text in texts.items() if self._texts.get(name) != text}
        self._texts |= changed
        if self._channel.is_open:
            for name, text in changed.items():
                self._channel.put(self.number, name, text)
        elif changed:
            self.param.update(changed)

    def send_once(self, text: str) -> None:
        """Send the script a JSON text. Unlike a value, it is neither kept nor replaced."""
        if self._channel.is_open:
            self._channel.put(self.number, _ONCE, text, replaces=False)
        else:
            self._send_msg(text)

    def flush(self) -> None:
        """Send what is ready, for the browser to work on while the rest is made."""
        self._channel.flush()

    def receive(self, message: dict[str, Any]) -> None:
        """Handle a message from the script, whichever way it came."""
        with JOB_QUEUE.page_has_priority(), answering_page(), pn.io.hold():
            self._on_message(message)

    def _handle_msg(self, data: Any) -> None:
        when_loaded(lambda: self.receive(data))

    if assumptions.MODEL_PROPERTIES.holds:

        def _get_properties(self, doc: Document | None) -> dict[str, Any]:
            if doc is not None:
                self._channel = channel_of(doc)
                self._channel.receivers[self.number] = self
            # Calling the script a bundle spares the browser a compilation for each instance.
            return {**super()._get_properties(doc), "bundle": f"twocut{hash(self._esm)}"}

    if assumptions.IMMEDIATE_EVENTS.holds:

        def _server_event(self, doc: Document, event: Event) -> None:
            # Panel sometimes puts an event off, and then handles it out of order and unlocked.
            with set_curdoc(doc):
                self._process_event(event)

    if assumptions.PLAIN_UPDATES.holds:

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


@cache
def block_component(script: str) -> type[ScriptComponent]:
    """The component class of all blocks that run this script.

    Blocks share classes because a tab learns of component classes only as it opens.
    """

    class BlockComponent(WithoutStylesheets, ScriptComponent):
        state = param.String("null")
        bulk = param.String("null", doc="Large data that changes less often than `state`.")

        _esm = script

    return BlockComponent

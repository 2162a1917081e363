"""A browser tab's Bokeh session: running code in it, and the template of its page."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable

import panel as pn
from bokeh.document import Document
from panel.io.resources import parse_template
from panel.io.state import set_curdoc

from twocut.browser import IN_BROWSER
from twocut_app.state.jobs import Scheduler
from twocut_app.transport import ASSETS, assumptions

_SCRIPTS = (ASSETS / "scripts.html").read_text(encoding="utf-8")
_DIRECT_SCRIPT = (ASSETS / "direct.js").read_text(encoding="utf-8")
_UNNEEDED_SCRIPTS = re.compile("es-module-shims|auto-render|bokeh-gl")

# Bokeh warns each time that a browser repeats a model which it was sent, and that does no harm.
warnings.filterwarnings("ignore", "reference already known")


def session_scheduler(document: Document) -> Scheduler:
    """A scheduler whose callbacks hold the document's lock, and are dropped once it is closed."""
    if IN_BROWSER:
        from twocut_app.transport.worker import WorkerSession

        return WorkerSession.current.schedule
    from tornado.ioloop import IOLoop

    loop = IOLoop.current()

    def schedule(callback: Callable[[], None], delay: float) -> None:
        async def run(_: Document) -> None:
            with set_curdoc(document), pn.io.hold():
                callback()

        async def queue() -> None:
            if (context := document.session_context) is not None:
                await context.with_locked_document(run)

        loop.add_callback(loop.call_later, delay, queue)

    return schedule


def when_loaded(callback: Callable[[], None]) -> None:
    """Call now if the current tab's page has loaded, and otherwise as soon as it has.

    Until then Panel drops updates, as if the browser had yet to fetch the document.
    """
    if pn.state.loaded:
        callback()
    else:
        pn.state.onload(callback)


def start_early(document: Document, callback: Callable[[], None]) -> None:
    """Call as soon as Panel keeps this document's updates: at once, if it can be made to."""
    with set_curdoc(document):
        if assumptions.EARLY_START.holds:
            pn.state._on_load(document)
        when_loaded(callback)


def use_template(document: Document, template: str, **variables: object) -> None:
    """Serve a document in this Jinja template, with the scripts that the components need."""
    if IN_BROWSER:
        return  # The site's page was written as the site was built.
    import panel.models.katex  # noqa: F401 - Importing it puts KaTeX among the page's scripts.

    document.template = parse_template(template + _SCRIPTS)
    document.template_variables.update(
        variables,
        direct_script=_DIRECT_SCRIPT if assumptions.DIRECT_CHANNEL.holds else "",
        unneeded_scripts=_UNNEEDED_SCRIPTS,
        apple_icon=None,
        app_favicon=None,
    )

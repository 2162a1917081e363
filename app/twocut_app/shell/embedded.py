"""The app inside another page: a notebook's cell, or a script under `panel serve`."""

from __future__ import annotations

import asyncio
import logging
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from weakref import WeakSet

import panel as pn
from bokeh.document import Document

from twocut.custom.generator import Function
from twocut.custom.loading import load_generators
from twocut.diagnosis.capture.records import SolverLp
from twocut.errors import InputError
from twocut.examples import load_example
from twocut.formats.libraries.sources import LIBRARY_NAMES, library_of, model_from
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut_app.shell.page import Page
from twocut_app.shell.sources import ViewDocument, read_source
from twocut_app.state.jobs import Jobs, Scheduler
from twocut_app.state.workspace import Workspace, named_pair
from twocut_app.transport.session import session_scheduler

_DEFAULT_MODEL = "workshop"  # Programs name its variables in `pair`, without naming it.
_HOSTS: WeakSet[Document] = WeakSet()  # The served pages that already hold the app.


def embedded_page(
    given: object,
    pair: tuple[str, str] | None,
    height: int,
    dark: bool,
    generators: Iterable[Function | str] = (),
) -> Page:
    """The page that `twocut_app.show` gives, already showing its first view."""
    given = _DEFAULT_MODEL if given is None else given
    if isinstance(given, SolverLp):
        given = given.model if pair else ViewDocument("diagnose", given.report_text().encode())
    elif library_of(given):
        given = model_from(given)
    if not isinstance(given, Model | Scene | ViewDocument | str | Path):
        raise InputError(
            f"Cannot show a {type(given).__name__}: give a model, a scene, a file or an example. "
            f"The model may be from {LIBRARY_NAMES}."
        )
    source = read_source(given) if isinstance(given, str | Path) else given
    if pair is not None and (isinstance(pair, str) or len(pair) != 2):
        raise InputError("A pair is the names of two variables, such as ('x', 'y').")

    # Until there is a scheduler, work is done in this call, where a failure can be an exception.
    workspace = Workspace()
    workspace.dark = dark
    workspace.generators = load_generators(generators)
    page = Page(workspace, height)
    if pair is None:
        page.open(source)
    else:
        model = load_example(source) if isinstance(source, str) else source
        if not isinstance(model, Model):
            raise InputError("A pair can be chosen only in a model.")
        example = source if isinstance(source, str) else None
        workspace.open_model(model, example, named_pair(model, pair))
    if workspace.message is not None and workspace.message.error:
        raise InputError(workspace.message.text)
    page.start()
    _join_host(workspace.jobs)
    return page


def _join_host(jobs: Jobs) -> None:
    """Have the server or the kernel that runs this code schedule the jobs, and load KaTeX."""
    document = pn.state.curdoc
    if document is not None and document.session_context is not None:
        if pn.state.loaded and document not in _HOSTS:
            logging.getLogger("twocut").warning(
                "twocut_app.show was first called after the page had loaded, so the page lacks its"
                " scripts and may not answer. Call it in the script itself, not in a callback."
            )
        _HOSTS.add(document)
        jobs.scheduler = session_scheduler(document)
        document.on_session_destroyed(lambda _: jobs.close())
        pn.extension("katex")
    else:
        jobs.scheduler = _kernel_scheduler()
        if "ipykernel" in sys.modules:
            pn.extension("katex", inline=True)  # Or Panel would fetch its scripts from a CDN.


def _kernel_scheduler() -> Scheduler | None:
    """A scheduler on the notebook's event loop, or None if no loop is running."""
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        return None

    def schedule(callback: Callable[[], None], delay: float) -> None:
        # JupyterLab hands clicks to a thread of their own, and two threads must not both send.
        nonlocal loop
        with suppress(RuntimeError):
            loop = asyncio.get_running_loop()
        loop.call_soon_threadsafe(loop.call_later, delay, callback)

    return schedule

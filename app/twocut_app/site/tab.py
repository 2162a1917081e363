"""The site's one tab, inside the browser's worker. assets/worker.js calls `open_tab`."""

from __future__ import annotations

import gc
import json
from functools import partial

from twocut_app.shell.registry import VIEWS
from twocut_app.shell.sources import read_source
from twocut_app.shell.tab import Tab, TabSettings
from twocut_app.site.own_files import own_lessons, own_models
from twocut_app.state.job_queue import JOB_QUEUE
from twocut_app.state.one_thread_queue import OneThreadQueue
from twocut_app.transport.worker import Host, WorkerSession


class WorkerTab:
    """A tab and its session. `wishes` is what the page would send a server, as JSON."""

    def __init__(self, host: Host, wishes: str) -> None:
        assert isinstance(JOB_QUEUE, OneThreadQueue)
        session = WorkerSession(host, JOB_QUEUE)
        self.tab = tab = Tab(_settings())
        self.item = session.show(tab.page.layout, lambda: tab.start(json.loads(wishes)))
        self.work = session.work
        # What is imported stays for good, so the collector need not search it.
        gc.freeze()
        gc.enable()

    def cancel_jobs(self) -> None:
        for job in self.tab.page.workspace.jobs.running:
            job.cancel()


def show_every_view() -> None:
    """Open a tab with no page, and visit each view, so that all that this needs is imported."""
    opened = WorkerTab(_NoPage(), json.dumps({"link": "", "dark": False}))
    workspace = opened.tab.page.workspace
    for name in VIEWS:
        workspace.jobs.post(partial(setattr, workspace, "view", name))
        while opened.work() == 0:
            pass


class _NoPage:
    def send(self, frame: str) -> None:
        pass

    def take(self, is_busy: bool) -> str:
        return "[]"


def _settings() -> TabSettings:
    offered = own_models()
    first = next(iter(offered.values()), None)
    return TabSettings(first and read_source(first), own_lessons(), offered=offered)

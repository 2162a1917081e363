"""Showing saved work again, whether it comes from the browser, a link or a file."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from twocut.errors import LimitError
from twocut_app.saved.restoring import Restoring
from twocut_app.shell.registry import VIEWS
from twocut_app.state.failures import error_text
from twocut_app.state.reading import is_quickly_read
from twocut_app.state.workspace import SOLVING, Workspace

if TYPE_CHECKING:
    from twocut.progress import Progress


def reopen_work(
    workspace: Workspace,
    data: bytes,
    name: str,
    on_end: Callable[[str | None], object],
    key: str = SOLVING,
) -> None:
    """Read saved work as a job, and show all of it that can be read.

    `on_end` comes last, unless the user has gone elsewhere meanwhile. It gets the reason why some
    or all is missing, or None.
    """
    served, generators = workspace.served, workspace.generators

    def read(progress: Progress) -> Restoring:
        from twocut_app.saved.document import read_work

        return read_work(data, name, Restoring(served, generators, progress))

    def show(work: Restoring) -> None:
        faults, remarks = work.faults, work.remarks
        if work.fields.get("view", workspace.view) not in VIEWS:
            faults.append(f"There is no view {work.fields.pop('view')[:80]!r}.")
        try:
            if work.versions:
                workspace.open_work(work.work, **work.fields)
            else:
                workspace.param.update(scene=work.work.scene or workspace.scene, **work.fields)
        except Exception as error:
            faults.append(error_text(error))
        on_end(" ".join([*faults, *remarks]) if faults else None)
        if remarks and not faults:
            workspace.notify(" ".join(remarks), error=True)

    try:
        workspace.jobs.run(
            "Opening the work",
            read,
            show,
            on_error=on_end,
            on_cancel=lambda: on_end("Opening it was cancelled."),
            key=key,
            may_grow=not is_quickly_read(data),
        )
    except LimitError as refusal:
        on_end(str(refusal))

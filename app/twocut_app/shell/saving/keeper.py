"""The block that sends a tab's work to its browser as it changes, and takes it back on a reload."""

from __future__ import annotations

import json
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from twocut.errors import InputError, LimitError
from twocut.safeguards import PAPER
from twocut_app.shell.saving.overview import Overview, too_large_text
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.block import Block
from twocut_app.widgets.files import Upload
from twocut_app.widgets.markup import Content, tag

if TYPE_CHECKING:
    from param.parameterized import Event

    from twocut_app.saved.changes import Kept
    from twocut_app.saved.snapshot import Snapshot

# A stream of changes is saved no more often than this.
_WAIT_SECONDS = 0.3
_RETRY_SECONDS = 2.0
# The browser asks for each piece after the first, so an answer never queues behind much.
_PIECE_CHARACTERS = 2**17
# The view, the pair and the lesson's step are saved when the address bar comes to rest.
_SAVED_AT_ONCE = ["history", "node", "runs", "region", "notation", "safeguards", "opened_lessons"]
_MOVED = "is kept. To get it back, press Back, or click the model's name and see Saved work."
_NO_STEPS = "The browser has no room for this work's earlier steps. After a reload, Undo ends here."
_NOT_KEPT = "Your last change was not kept in the browser. The next change tries again."


class _WorkUpload(Upload):
    """The way back for saved work, which is that of any file. A refusal ends in an empty file."""

    def act(self, value: Any, block: Block) -> None:
        try:
            super().act(value, block)
        except InputError:
            self.on_file("", b"")


class Keeper(Block):
    """The unseen block whose other half, keeper.js, holds the tab's work in the browser.

    `on_ready` gets the browser's wishes. If these say that it has saved work, `on_saved` then gets
    that work, or None if it is gone after all. Work that it sends later goes to `on_work`.
    """

    behaviour = "keeper"

    def __init__(
        self,
        workspace: Workspace,
        on_ready: Callable[[dict[str, Any]], object],
        on_saved: Callable[[bytes | None], object],
    ) -> None:
        self._workspace, self._on_ready, self._on_saved = workspace, on_ready, on_saved
        self.on_work: Callable[[bytes | None], object] = lambda _: None
        self._overview = Overview()
        self._name: str | None = None  # Of the work that `_kept` is of.
        self._without_steps: str | None = None  # Of work that has room only without its steps.
        self._replaced: deque[tuple[Snapshot, str | None]] = deque()  # Yet to be sent a last time.
        self._kept: Kept | None = None  # None until saving has begun.
        self._started = self._ready = self._writing = self._is_first = False
        self._due: float | None = None  # The shortest delay with which a save is on its way.
        self._changed_at = 0.0
        self._early: list[Callable[[], None]] = []  # What to do once the browser listens.
        self._pieces: deque[dict[str, Any]] = deque()
        upload = _WorkUpload("Saved work", lambda _, data: self._take(data))
        super().__init__(tag("span", upload, hidden=True), styles={"position": "absolute"}, width=0)

    def start(self) -> None:
        """Keep the work from now on. Until then, what the browser holds is left as it is."""
        if not self._started:
            self._started = True
            self._when_ready(partial(self._workspace.jobs.post, self._begin))

    def take_progress(self, text: str | None) -> None:
        """Show the course's progress that the browser kept."""
        from twocut_app.saved.course import parse_progress

        workspace = self._workspace
        try:
            workspace.done_steps = frozenset() if text is None else parse_progress(text)
        except InputError as refusal:
            self._when_ready(partial(self.run_action, "setProgressAside", reason=str(refusal)))
        workspace.param.watch(self._send_progress, "done_steps")

    def set_aside(self, reason: str) -> None:
        """Have the browser hold on to the work that it sent, and keep this tab's elsewhere."""
        self._when_ready(partial(self.run_action, "setWorkAside", reason=reason))

    def fetch(self, name: str) -> None:
        """Ask for this tab's earlier work of that name."""
        self._when_ready(partial(self.run_action, "fetchWork", name=name))

    def overview(self) -> Content:
        """What the browser holds, to show. The list of other tabs' work follows in a moment."""
        self.run_action("listWork")
        return self._overview

    def save(self) -> None:
        """Send the browser what has changed: small parts now, and others when they are written."""
        from twocut_app.saved.changes import Kept, entries_of

        workspace = self._workspace
        if self._kept is None or self._writing or self._pieces:
            return
        if not self._replaced and workspace.version is None and workspace.scene is None:
            return
        waited = self._replaced[0] if self._replaced else None
        snapshot, summary = waited or (self._snapshot(), _summary(workspace))
        if snapshot.name != self._name:
            self._kept, self._name, self._is_first = Kept(), snapshot.name, True
        kept, entries = self._kept, entries_of(snapshot)
        changed = list(kept.changed(entries))
        if not waited and not changed and len(entries) == len(kept.written):
            return
        self._writing = True
        try:
            workspace.jobs.run(
                "Keeping your work",
                partial(kept.updated, entries, snapshot.model_name),
                partial(self._send, snapshot, summary),
                on_end=partial(self._written, kept, waited is not None),
                quick=all(part.is_small(*values) for part, values in changed),
            )
        except LimitError:  # The tab has all the jobs that it may.
            self._writing = False
            self._save_in(_RETRY_SECONDS)

    def on_event(self, name: str, value: Any) -> None:
        if name == "ready" and not self._ready:
            self._ready = True
            self._on_ready(value)
            while self._early:
                self._early.pop(0)()
        elif name == "nothing":
            self._take(None)
        elif name == "more" and self._pieces:
            self._send_piece()
            self.save()
        elif name == "list":
            self._overview.show(value)

    def _take(self, data: bytes | None) -> None:
        (self.on_work if self._started else self._on_saved)(data)

    def _when_ready(self, action: Callable[[], None]) -> None:
        if self._ready:
            action()
        else:
            self._early.append(action)

    def _begin(self) -> None:
        from twocut_app.saved.changes import Kept

        self._kept, self._workspace.on_replace = Kept(), self._keep_replaced
        self._workspace.param.watch(self._changed, _SAVED_AT_ONCE)
        self.save()

    def _snapshot(self) -> Snapshot:
        from twocut_app.saved.snapshot import Snapshot

        workspace = self._workspace
        is_whole = self._without_steps != workspace.history.name
        return Snapshot(workspace, None if is_whole else workspace.work)

    def _keep_replaced(self) -> None:
        """Have the work saved as it is now. An example that was only looked at is not listed."""
        workspace = self._workspace
        is_touched = len(workspace.history.steps) > 1 or bool(workspace.runs)
        is_listed = is_touched or (workspace.example is None and not workspace.is_served)
        summary = _summary(workspace)
        if summary is not None:
            self._replaced.append((self._snapshot(), summary if is_listed else None))
        if is_touched and workspace.model is not None:
            workspace.notify(f"Your work on {workspace.model.name} {_MOVED}")

    def _changed(self, *_: object) -> None:
        """Save a new model or cut at once, unless they come in a stream, as a drag's models do."""
        before, self._changed_at = self._changed_at, time.monotonic()
        self._save_in(_WAIT_SECONDS if self._changed_at - before < _WAIT_SECONDS else 0.0)

    def _save_in(self, delay: float) -> None:
        def save() -> None:
            self._due = None
            self.save()

        if self._due is None or delay < self._due:
            self._due = delay
            self._workspace.jobs.post(save, delay)

    def _written(self, before: Kept, was_replaced: bool) -> None:
        self._writing = False
        if was_replaced:
            self._replaced.popleft()
        if self._kept is not before:
            self.save()
        else:
            self._workspace.notify(_NOT_KEPT, error=True)

    def _send(self, snapshot: Snapshot, summary: str | None, kept: Kept) -> None:
        from twocut_app.saved.document import VERSION

        has_earlier_models = len(snapshot.models) > 1 and self._without_steps != snapshot.name
        if has_earlier_models and not kept.written[f"models/{len(snapshot.models) - 1}"].kept:
            self._without_steps = snapshot.name  # The next save follows at once.
            self._workspace.notify(_NO_STEPS)
        elif kept.left_out != self._overview.left_out:
            self._overview.left_out = kept.left_out
            if kept.left_out:
                self._workspace.notify(too_large_text(kept.left_out), error=True)
        self._kept = kept
        self._pieces += ({"texts": texts} for texts in _in_pieces(kept.texts))
        kept.texts.clear()
        self._pieces[-1]["last"] = {
            "version": VERSION,
            "work": snapshot.name,
            "summary": summary,
            "isWhole": not kept.left_out,
            "replaces": self._is_first,
        }
        self._is_first = False
        self._send_piece()

    def _send_piece(self) -> None:
        self.layout.send_once(json.dumps({"action": "keepWork", **self._pieces.popleft()}))

    def _send_progress(self, event: Event) -> None:
        done, undone = sorted(event.new - event.old), sorted(event.old - event.new)
        if done or undone:
            self._when_ready(partial(self.run_action, "keepProgress", done=done, undone=undone))


def _in_pieces(texts: dict[str, str | None]) -> list[dict[str, str | None]]:
    """The texts in at least one piece. A long one goes on, under its key, in the next piece."""
    pieces: list[dict[str, str | None]] = [{}]
    room = _PIECE_CHARACTERS
    for key, text in texts.items():
        start = 0
        while text is not None and len(text) - start > room:
            pieces[-1][key] = text[start : start + room]
            pieces.append({})
            start, room = start + room, _PIECE_CHARACTERS
        pieces[-1][key] = text and text[start:]
        room -= len(text or "") - start
    return pieces


def _summary(workspace: Workspace) -> str | None:
    """What the work holds, in a few words. None if anyone has it who opens the app."""
    from twocut.notation import counted

    model, nodes, steps = workspace.model, workspace.nodes, len(workspace.history.steps)
    if model is None:
        return None
    cuts = nodes[-1].row_count - nodes[0].row_count
    dives = sum(len(run.dives) for run in workspace.runs)
    extras = [
        counted(cuts, "cut") if cuts > 0 else steps > 1 and counted(steps, "step"),
        dives and counted(dives, "dive"),
        workspace.scene is not None and "a scene",
        workspace.safeguards != PAPER and "safeguards",
        workspace.opened_lessons and counted(len(workspace.opened_lessons), "lesson"),
    ]
    words = [word for word in extras if isinstance(word, str)]
    is_own = workspace.example is None and not workspace.is_served
    return ", ".join([model.name, *words]) if words or is_own else None

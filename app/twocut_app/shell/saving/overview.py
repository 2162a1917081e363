"""What a visitor sees of saved work: that it is kept, other tabs' work, and how to forget all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from twocut.formats.text.source import clipped
from twocut_app.widgets.block import Block, Control
from twocut_app.widgets.markup import Content, heading, notice, tag

_MOST_LISTED = 50
_KEPT = (
    "This browser keeps each tab's work and your progress in the course. No server keeps them. "
    "Safari may delete both after seven days without a visit, so save what matters as a file."
)


@dataclass
class _ListedWork:
    id: str
    when: str
    summary: str | None = None
    aside: str | None = None  # Why it was set aside.
    opens: bool = True


@dataclass
class _Listing:
    works: list[_ListedWork] = field(default_factory=list)
    trouble: str | None = None  # Why the browser keeps nothing.


class Overview(Control):
    """The section Saved work. Its buttons act in the browser alone."""

    def __init__(self) -> None:
        self.left_out: tuple[str, ...] = ()
        self.listing = _Listing()

    def show(self, listing: Any) -> None:
        """Show the list that the browser sent."""
        import msgspec  # Not needed for the first picture.

        self.listing = msgspec.convert(listing, _Listing)

    def receive(self, value: Any, block: Block) -> None:
        pass

    def content(self) -> Content:
        trouble = self.listing.trouble
        forget = tag("button", "Forget everything", data_action="forgetWork")
        return tag(
            "section",
            heading("Saved work", level=3),
            notice(too_large_text(self.left_out), kind="warning") if self.left_out else None,
            notice(clipped(trouble, 400), kind="warning") if trouble else None,
            tag("ul", [_row(work) for work in self.listing.works[:_MOST_LISTED]]),
            tag("div", tag("span", _KEPT, class_="muted small"), forget, class_="bar"),
            class_="saved-work",
            aria_label="Saved work",
        )


def too_large_text(left_out: Sequence[str]) -> str:
    return (
        f"Too large for the browser to keep: {', '.join(left_out)}. A reload or a lost connection "
        "would lose it, so save what you need as a file."
    )


def _row(work: _ListedWork) -> Content:
    name = clipped(work.summary or "Work", 80)
    why = work.aside and tag("div", f"Set aside. {clipped(work.aside, 400)}", class_="small")
    about = tag("div", tag("b", name), " ", tag("span", clipped(work.when), class_="muted"), why)
    buttons = [
        tag("button", label, data_action=action, data_id=work.id, aria_label=f"{label}: {name}")
        for label, action in {"Open": "openWork", "Save as a file": "downloadWork"}.items()
        if work.opens or action != "openWork"
    ]
    return tag("li", about, tag("span", buttons, class_="bar"), class_="bar")

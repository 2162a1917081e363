"""The help: what each view is for, the keys that work just now, and every symbol."""

from collections.abc import Iterable, Sequence

from twocut_app.shell.registry import VIEWS
from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.markup import Content, facts, heading, swatch, tag

_COLOURS = {
    "cut": "The two-row body and its lifted cut",
    "unlifted": "The same cut before lifting",
    "gmi": "The GMI split and its cut",
    "integer": "Integer rays",
    "muted": "Continuous rays and lattice points",
    "best": "The best cut",
    "invalid": "Whatever is invalid",
    "highlight": "What you point at, and x*",
}
_STANDING_KEYS = (
    ("+ − 0", "Zoom the focused plane, or reset it"),
    ("Tab", "Next control"),
    ("↑ ↓", "Move in a list"),
    ("Esc", "Close a box"),
)


def help_content(keys: Iterable[Sequence[str]]) -> Content:
    """`keys` are the names and labels of the shortcuts that the browser found on the page."""
    listed = [(tag("kbd", str(key)), str(label)) for key, label in [*keys, *_STANDING_KEYS]]
    left = tag(
        "div",
        heading("Keys in this view", level=3),
        facts(listed),
        heading("Colours", level=3),
        facts((swatch(role), meaning) for role, meaning in _COLOURS.items()),
    )
    right = tag(
        "div",
        heading("Views", level=3),
        facts((entry.title, entry.purpose) for entry in VIEWS.values()),
        heading("Symbols and terms", level=3),
        facts(GLOSSARY.values()),
    )
    return tag("div", left, right, class_="halves help")

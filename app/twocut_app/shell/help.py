"""The help: the keys that work just now, and every explanation that pointing would give."""

from collections.abc import Iterable, Sequence

from twocut.browser import IN_BROWSER
from twocut_app.palette import Palette
from twocut_app.picture.styles import HINTS
from twocut_app.picture.svg_shapes import swatch_svg
from twocut_app.shell.registry import VIEWS
from twocut_app.shell.site_notes import about_the_site
from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.markup import Content, facts, heading, swatch, tag, trusted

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
_STANDING_KEYS = (("Tab", "Next control"), ("↑ ↓", "Move in a list"), ("Esc", "Close a box"))
_PLANE_KEYS = (
    ("+ − 0", "Zoom, or reset the view"),
    ("Shift+→", "Pan, with any arrow"),
    ("[ ]", "Select what can be dragged"),
    ("← ↑ → ↓", "Move it"),
    ("i", "In the Sandbox, mark it integer"),
    ("Delete", "In the Sandbox, remove it"),
)


def help_content(
    keys: Iterable[Sequence[str]], tips: Iterable[Sequence[str]], palette: Palette
) -> Content:
    """The help, with the `keys` (name, label) and `tips` (label, text) that are on the page."""
    views: list[tuple[Content, Content]] = [
        ([tag("kbd", number), f" {entry.title}"], entry.purpose)
        for number, entry in enumerate(VIEWS.values(), 1)
    ]
    marks = [(trusted(swatch_svg(style, palette)), hint) for style, hint in HINTS.items()]
    left = (
        _part("Keys in this view", _key_rows([*keys, *_STANDING_KEYS])),
        _part("Keys on the plane, once it has the focus", _key_rows(_PLANE_KEYS)),
        _part("Colours", [(swatch(role), meaning) for role, meaning in _COLOURS.items()]),
        _part("Marks in the plane", marks),
    )
    right = (
        _part("Views", views),
        _part("This site", about_the_site() if IN_BROWSER else ()),
        _part("In this view", _tip_rows(tips)),
        _part("Symbols and terms", list(GLOSSARY.values())),
    )
    return tag("div", tag("div", left), tag("div", right), class_="halves help")


def _part(title: str, rows: Sequence[tuple[Content, Content]]) -> Content:
    return (heading(title, level=3), facts(rows)) if rows else None


def _key_rows(keys: Iterable[Sequence[str]]) -> list[tuple[Content, Content]]:
    """One row for each action. The views' own keys are listed with the views."""
    by_label: dict[str, list[Content]] = {}
    for key, label in keys:
        if not str(key).isdigit():
            by_label.setdefault(str(label), []).extend((tag("kbd", str(key)), " "))
    return [(names, label) for label, names in by_label.items()]


def _tip_rows(tips: Iterable[Sequence[str]]) -> list[tuple[Content, Content]]:
    """Each text once, unless it only repeats its label or the glossary."""
    known = {entry.meaning for entry in GLOSSARY.values()}
    labels = {str(text): str(label) for label, text in tips if text != label}
    return [(label, text) for text, label in labels.items() if text not in known]

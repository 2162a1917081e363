"""What the page says only on the static site, where Python runs in the visitor's browser."""

from twocut.browser import MAX_COLUMNS, MAX_NONZEROS, MAX_ROWS
from twocut_app.widgets.markup import Content, tag

PRIVACY = "twocut runs inside your browser. A model that you type or open never leaves this device."


def about_the_site() -> list[tuple[Content, Content]]:
    """The Help's rows on the site: what stays private, what it cannot do, and what does that."""
    sizes = f"{MAX_COLUMNS:,} variables, {MAX_ROWS:,} rows and {MAX_NONZEROS:,} nonzeros"
    install = (
        "For larger models, generators of your own and the commands, get twocut's source, and "
        "in its folder run ",
        tag("code", "pip install ."),
        " and then ",
        tag("code", "twocut"),
        ". That needs Python 3.11 or later.",
    )
    licences = tag("a", "twocut and its libraries", href="licences.html", target="_blank")
    return [
        ("Privacy", PRIVACY),
        ("Offline", "After one visit, a site whose address starts with https works offline."),
        ("Size", f"A model may have up to {sizes}."),
        ("Installing", install),
        ("Licences", licences),
    ]

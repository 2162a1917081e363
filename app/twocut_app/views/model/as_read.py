"""The model as it was understood, typeset under its text."""

from twocut.formats.as_read import Domain, as_read
from twocut.lp.model import Model
from twocut_app.picture.panel.typeset import between, name_markup, statement
from twocut_app.widgets.markup import Content, tag


def model_as_read(model: Model) -> Content:
    """The objective, each row and each variable's domain. Nothing for a large model."""
    if (read := as_read(model)) is None:
        return None
    lines: list[tuple[str, Content]] = [(read.objective.label, statement(read.objective))]
    lines += [(row.label, statement(row)) for row in read.rows]
    lines += [("", _domain(domain)) for domain in read.domains]
    cells = [(tag("span", label, class_="muted"), tag("div", line)) for label, line in lines]
    return tag(
        "section",
        tag("p", "Read as", class_="small muted"),
        tag("div", cells, class_="as-read", tabindex=0),
        aria_label="The model as it was read",
    )


def _domain(domain: Domain) -> Content:
    names = [
        (", " if place else None, tag("math", name_markup(name)))
        for place, name in enumerate(domain.names)
    ]
    is_free = domain.lower is None and domain.upper is None
    return between(names, domain.lower, domain.upper), " free" * is_free, f", {domain.kind}"

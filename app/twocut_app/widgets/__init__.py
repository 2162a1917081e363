"""The widgets that every view is made of. Start with `markup` and `block`.

`markup`: content, built from plain values. A string is always escaped.
    tag("p", "text", child, class_="muted")   any HTML element; lists and None are fine as children
    heading, facts, notice, badge, swatch, meter, grid, icon
    maths(tex, display=False)                 typeset; a long sum wraps
    term("psi", "ψ")                          a glossary entry, with its tooltip
    trusted(html)                             our own HTML or SVG, never a user's
    html_document(title, head, *body)         a whole file, with a `style_sheet` as its head
    Classes: muted, small, mono, number, card, bar, spacer, and each palette role (`cut`, `gmi`).
    CSS variables: one for each field of `Palette`, such as `var(--cut)`.

`block`: what goes in a layout. One message updates one, in place, with focus and scroll kept.
    Text(*content, grow=False)    .show(*content); `grow` takes the spare height and scrolls
    Bar(*controls)                a wrapping row of controls; `spacer()` pushes the rest right
    A `TwocutError` raised in a callback is shown to the user as a message.

`controls`: content too, so they go in a `Bar`, in a sentence or in a table cell.
    Button(label, on_click, primary=, icon=, key=)     Shortcut(key, label, on_click)
    Choice(label, options, value, on_change)           segmented; options map value to label
    Select(label, options, value, on_change)           Toggle(label, value, on_change, key=)
    Field(label, value, on_change, live=, lines=)      text; a refusal is shown beside it
    Slider(label, low, high, step, value, on_change)   live, with one request in flight
    All take tip=, enabled=, visible=. Assign to any field (`button.enabled = False`) and the page
    follows; only the user's own changes call `on_change`. A `key` ("ArrowLeft", "l", "Ctrl+z")
    works while its view is showing, and is listed in the help.

`files`: Download(label, file_name, make, png=), Upload(label, on_file), Menu(label, *items).
`table`: Table(label, columns, on_select, on_hover), .show(count, row), .extend, .selected, .marked.
`cells`: CellMap(label, on_select), .show(Cells(...)), .selected: a grid to pan, zoom and click.
`chart`: Chart(workspace, x_label, y_label), .figure, .colour(model, line_color="cut").
`layout`: columns(*panes), side(*items), centre(*items), stack(*items), row(*items).
    On a narrow screen they stack, the picture first; later(pane) puts one after the others.
`dialog`: Dialog(), .open(title, *content), .close().
`font`: the mathematics font, as a file and as a CSS rule.
`glossary`: GLOSSARY, the explanation of every symbol.

In browser tests, find things by role and label: `page.get_by_role("button", name="Undo")`.
"""

"""A tab's work as JSON, for the browser to keep and for links to carry. Start with `parts`.

`parts` lists what is kept, and is where a new part is added. `model`, `lp` and `rounds` write the
larger ones, and read them into a `restoring`. `document` reads them all, and `changes` finds what
the browser has yet to be sent. `course` is the progress in the course, which all tabs share.
docs/stored-files.md describes the format.
"""

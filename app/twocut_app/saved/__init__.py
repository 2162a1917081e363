"""A tab's work as JSON, for the browser to keep and for links to carry. Start with `parts`.

`parts` lists what is kept, and is where a new part is added. It is written from a `snapshot`, which
numbers all that the steps share, and read into a `restoring`. `models` and `steps` are the larger
parts. `document` reads them all, after `version_1` has brought older work up to date, and `changes`
finds what the browser has yet to be sent. `course` is the progress in the course, which all tabs
share.
"""

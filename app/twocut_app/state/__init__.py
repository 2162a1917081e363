"""What one browser tab has open, and the work that it is waiting for. Start with `workspace`.

`workspace` is all that the views share. `work` is the part of it that Undo takes back, as one
immutable value, and `history` the tree of such values. `lps` names and lines up its nodes.
`editing` makes new versions of the model. `links` and `places` say where the tab is.
`jobs` runs a tab's long work on threads, and `job_queue` shares the server among all tabs' jobs.
`sharing` works out a pair once for all the tabs that show it, and `reading` parses their uploads.
`digests` tells models apart. `capacity` holds the server's caps on tabs and memory.
`failures` puts an exception into words.
"""

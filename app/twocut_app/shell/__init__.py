"""The page around the views, and the two ways of serving it. Start with `page`.

`page` puts the `header` over the view that is chosen from the `registry`.
`opener`, `steps`, `help` and `share` fill the header's dialogs.
`welcome` says what the first picture shows.
`sources` reads the files that are opened.
`address` keeps the address bar in step with the workspace.
`saving` has the browser keep the work.
`server` gives each visitor of `twocut serve` a `tab`, and `embedded` puts the page in a notebook
or a Panel app.
"""

"""The page's side of saved work, whose format is in `twocut_app.saved`. Start with `keeper`.

`keeper` sends the work to the browser and takes it back, `reopening` shows it again, and
`overview` is what the visitor sees of it. In ../assets, store.js holds it in the browser,
keeper.js is the keeper's other half, and reconnect.js reloads the page after a lost connection.
"""

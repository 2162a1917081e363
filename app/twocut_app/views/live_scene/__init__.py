"""A scene that the user edits, which the Sandbox and the lessons share. Start with `scene`."""

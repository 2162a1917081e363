"""The picture of a pair: one description, drawn live in the page and written out by `export`."""

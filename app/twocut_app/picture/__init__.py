"""The picture of a pair: one description, drawn live by Bokeh and written out by `export`."""

"""One package for each view. `shell.registry` lists them."""

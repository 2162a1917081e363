"""The front ends: the command line and the page. Not a public API."""

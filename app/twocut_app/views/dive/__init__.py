"""The Dive view."""

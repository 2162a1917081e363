"""Lessons as files: their format, and the checks of their tasks. docs/learn.md describes both."""

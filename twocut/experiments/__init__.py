"""Dives, studies and their statistics."""

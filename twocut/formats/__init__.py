"""Readers and writers for models, solutions, bases and scenes."""

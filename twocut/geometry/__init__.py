"""The plane alone: scenes, bodies, the construction, lifting and the best cut."""

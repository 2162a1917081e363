"""The Learn view: a lesson's text, its live scene, and its task."""

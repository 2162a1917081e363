"""Lessons as a static site, for `twocut course`. docs/teaching.md describes it.

Start at `site`, which makes the pages, and `folder`, which writes them. `frames` works out all that
a step can show ahead of time, with `panes` for one state's picture and numbers, and `solving` for
the drags that finish a task. `assets/course.js` only looks those results up.
"""

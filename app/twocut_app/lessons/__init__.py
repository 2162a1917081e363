"""Lessons: their TOML format, and the checks of their tasks. docs/lessons.md describes both.

Start at `lesson`, which says what a lesson holds.

- Reading a file: `tables` declares its keys, `reader` makes a `Lesson` of them with `task_reader`
  and `texts`, and `library` finds the files. `scenes` builds a step's scene, with `arithmetic` for
  the formulas in it.
- Using a step: `step_state` is the step as the student has it now. From that, `quantities` works
  out values, `checks` judges a task with `questions`,
  and `overlay` says what to draw.

Nothing here builds the page; `twocut_app.views.learn` and `twocut_app.course` do.
"""

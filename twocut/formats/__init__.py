"""Readers and writers of every file that twocut opens or saves.

Start at `models`, which tells the format of a model file and hands it to `lp`, `mps` or `typed`.
All fill a `draft`, and follow the conventions of the program that `authors` recognises. `writers`
and `as_read` go the other way, and `inequality` reads typed cuts.
`solutions` and `bases` read other solvers'
results, and `stored` holds twocut's own JSON files. `libraries` reads the models of other Python
libraries. All of them build on `files` and `text`.
"""

"""Running HiGHS. Start at `highs`, which loads a model into a `Solver` and runs it on one thread.

`interface` says what a `Solver` does. `native` does it through highspy, and `webassembly` through
the build of HiGHS that runs in a browser.

`mip` solves a model with its integrality, and `search` looks for a solution below a level. Their
long solves go to a `child_process`, which a cancel can end at any moment.
"""

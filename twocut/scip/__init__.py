"""twocut inside a solve of SCIP. PySCIPOpt is optional, and only `separator` imports it.

Start at `current_lp`, which copies the LP that SCIP has just solved. `separator` hands SCIP a
generator's cuts for it.
"""

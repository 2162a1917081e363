"""The LPs and cuts of a solve of SCIP, kept so that they can be explored.

Start at `records`, which says what is kept. `recorder` fills them, and needs PySCIPOpt.
"""

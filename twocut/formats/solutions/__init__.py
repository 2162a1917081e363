"""Solution files as other solvers write them. docs/formats.md lists the styles.

Start at `reader`, which tells the style from the content. Each style's function, in `plain`,
`structured`, `glpk` or `xpress`, fills a `listing.SolutionValues`, which makes a point of them.

Of several solutions, CPLEX's first is read, and the last that lp_solve printed. The objective value
in a file is not used. Gurobi's columns `MPS_Rg…` and `Rg…`, and a column `Constant`, are passed
over unless the model has them. Xpress's escapes in names are undone, and so is CPLEX's reading of
UTF-8 as Latin-1. Gurobi's JSON with tags in place of names is refused, and so is XML with a
DOCTYPE, so that no entity is expanded.

`glpsol -w` gives columns by position, so each row's activity is checked against the file's.
`glpsol -o` and lp_solve print six digits, so an integer of a million or more is refused.
"""

from twocut.formats.solutions.reader import parse_solution, read_solution

__all__ = ["parse_solution", "read_solution"]

"""The readers of LP text, in the dialects of CPLEX and lp_solve. Start at `cplex_reader`.

Text becomes `tokens`, which `base_reader` reads as sums and relations for both dialects, and
`odd_names` finds the names that look like arithmetic. The readers take what solvers write, and
leave the rest to `formats.typed`. All of them fill a `builder`, and end with its `doubts`.
"""

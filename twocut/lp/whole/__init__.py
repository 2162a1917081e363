"""The whole tableau: every row of a basis, by name.

`tableau` is the interface and `floats` its arithmetic in floating point. `twocut.exact` has the
same in fractions.
"""

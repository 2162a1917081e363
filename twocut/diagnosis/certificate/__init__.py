"""A certificate in the VIPR format, with which another program checks cuts and their bound.

Start at `root`. `vipr` writes the format, `cuts` derives one cut, and `bound` the last line.
"""

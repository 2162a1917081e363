"""The picture of a branch-and-cut tree.

`layout` places the nodes and `boxes` words them, for the page and for paper alike. `drawing` makes
a `Picture` of them.
"""

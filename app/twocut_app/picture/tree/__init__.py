"""The picture of a branch-and-cut tree.

`layout` places the nodes and `boxes` words them. `drawing` makes a `Picture` of them for paper, and
`markup` the content of a page.
"""

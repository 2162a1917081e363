"""The steps from one LP to the next. Rounds and dives are paths of nodes, and branching is a tree.

Start at `node`: an LP, its parent, and the move (`moves`) that led from there. `children` makes a
node's children, with the cuts of `exact_round` or `float_round`. `rounds` is a path of them.
"""

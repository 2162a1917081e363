"""The calculation by hand: every step from one LP to the next, as a student would write it.

Start at `steps`, which words what a node's move and its solve did, in the values of `writing`. It
takes the derivation of a cut from `derivation`, and tableaux and pivots from `pivots`. `own_cut`
judges a student's cut, and `exercises` draws models that can be done by hand.
"""

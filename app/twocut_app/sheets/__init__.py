"""Worked solutions on paper and on the page.

`text`, `latex` and `content` each set the sentences, formulas and tables of
`twocut.working.writing`. `sheet` makes a whole document of those and of pictures, `working` fills
one with the steps of nodes, and `exercises` with exercises and their solutions.
"""

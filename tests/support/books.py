"""Two textbooks' exercises, each worked on paper with the books' rules, and model-labelled.

A tableau is its headings and then its rows, with the basic variable first and the value last.
"""

from twocut.nodes.moves import RowMove
from twocut.nodes.rounds import Rounds


def table(text):
    return [line.split() for line in text.strip().splitlines()]


def cells(shown):
    """A `Table` in the same form."""
    lines = (shown.headings, *shown.rows)
    return [[str(cell).replace("−", "-") for cell in line] for line in lines]


def by_hand(model, *rows):
    rounds = Rounds.start(model)
    for row in rows:
        rounds = rounds.apply(RowMove(row, "gomory"))
    return rounds


# Wolsey, Integer Programming. The book calls the cuts' slacks s and t.
WOLSEY = [
    """basic x1 x2   x3   x4 x5 value
       z      0  0  4/7  1/7  0 59/7
       x1     1  0  1/7  2/7  0 20/7
       x2     0  1    0    1  0    3
       x5     0  0 -2/7 10/7  1 23/7""",
    """basic x1 x2   x3   x4 x5 s1 value
       z      0  0  4/7  1/7  0  0 59/7
       x1     1  0  1/7  2/7  0  0 20/7
       x2     0  1    0    1  0  0    3
       x5     0  0 -2/7 10/7  1  0 23/7
       s1     0  0 -1/7 -2/7  0  1 -6/7""",
    """basic x1 x2   x3 x4 x5   s1 value
       z      0  0  1/2  0  0  1/2  8
       x1     1  0    0  0  0    1  2
       x2     0  1 -1/2  0  0  7/2  0
       x5     0  0   -1  0  1    5 -1
       x4     0  0  1/2  1  0 -7/2  3""",
    """basic x1 x2 x3 x4   x5 s1 value
       z      0  0  0  0  1/2  3 15/2
       x1     1  0  0  0    0  1    2
       x2     0  1  0  0 -1/2  1  1/2
       x3     0  0  1  0   -1 -5    1
       x4     0  0  0  1  1/2 -1  5/2""",
    """basic x1 x2 x3 x4   x5 s1 s2 value
       z      0  0  0  0  1/2  3  0 15/2
       x1     1  0  0  0    0  1  0    2
       x2     0  1  0  0 -1/2  1  0  1/2
       x3     0  0  1  0   -1 -5  0    1
       x4     0  0  0  1  1/2 -1  0  5/2
       s2     0  0  0  0 -1/2  0  1 -1/2""",
    """basic x1 x2 x3 x4 x5 s1 s2 value
       z      0  0  0  0  0  3  1 7
       x1     1  0  0  0  0  1  0 2
       x2     0  1  0  0  0  1 -1 1
       x3     0  0  1  0  0 -5 -2 2
       x4     0  0  0  1  0 -1  1 2
       x5     0  0  0  0  1  0 -2 1""",
]

# Taha, Operations Research: An Introduction, typed in three ways.
TAHA_TEXTS = [
    "max 7 x1 + 10 x2\nst\n -x1 + 3 x2 <= 6\n 7 x1 + x2 <= 35\ngeneral x1 x2\nend",
    "max 7 x1 + 10 x2\nst\n -x1 + 3 x2 + x3 = 6\n 7 x1 + x2 + x4 = 35\ngeneral x1 x2 x3 x4\nend",
    "max 133/2 - 63/22 x3 - 31/22 x4\nst\n x2 + 7/22 x3 + 1/22 x4 = 7/2\n"
    " x1 - 1/22 x3 + 3/22 x4 = 9/2\ngeneral x1 x2 x3 x4\nend",
]
TAHA = [
    """basic x1 x2    x3    x4 value
       z      0  0 63/22 31/22 133/2
       x2     0  1  7/22  1/22   7/2
       x1     1  0 -1/22  3/22   9/2""",
    """basic x1 x2    x3    x4 s1 value
       z      0  0 63/22 31/22  0 133/2
       x2     0  1  7/22  1/22  0   7/2
       x1     1  0 -1/22  3/22  0   9/2
       s1     0  0 -7/22 -1/22  1  -1/2""",
    """basic x1 x2 x3  x4    s1 value
       z      0  0  0   1     9   62
       x2     0  1  0   0     1    3
       x1     1  0  0 1/7  -1/7 32/7
       x3     0  0  1 1/7 -22/7 11/7""",
    """basic x1 x2 x3   x4    s1 s2 value
       z      0  0  0    1     9  0   62
       x2     0  1  0    0     1  0    3
       x1     1  0  0  1/7  -1/7  0 32/7
       x3     0  0  1  1/7 -22/7  0 11/7
       s2     0  0  0 -1/7  -6/7  1 -4/7""",
    """basic x1 x2 x3 x4 s1 s2 value
       z      0  0  0  0  3  7 58
       x2     0  1  0  0  1  0  3
       x1     1  0  0  0 -1  1  4
       x3     0  0  1  0 -4  1  1
       x4     0  0  0  1  6 -7  4""",
]

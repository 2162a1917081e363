"""Scenes to start from."""

from twocut.geometry.scene import Scene

_FOUR_WAYS = [("3/4", "1/4"), ("-1/4", 1), (-1, "-1/3"), ("1/3", "-5/4")]

STARTERS = {
    "A Type 2 triangle": Scene.of(
        [0, "1/2"],
        [("3/4", "1/4"), ("-1/2", "1/2"), ("-2/3", "-2/3"), ("5/4", "-3/4"), ("2/3", "5/4")],
        integer=[False, False, False, True, True],
    ),
    "A bound that allows a wedge": Scene.of(
        [0, "1/2"],
        [("3/4", "1/2"), ("-1/2", "3/4"), ("-1/2", "-2/3"), ("-5/4", "1/6"), ("1/2", -1)],
        bounds=((0, None), (None, None)),
    ),
    "A triangle that beats every split": Scene.of(
        [0, "1/2"], [("1/4", 0), (-1, "5/2"), (-1, "-5/2")]
    ),
    "A Type 3 triangle": Scene.of(
        ["1/3", "1/3"],
        _FOUR_WAYS,
        integer=[False, False, False, True],
        vertices=[("4/3", "1/3"), ("-2/3", "4/3"), ("1/3", "-2/3")],
    ),
    "A quadrilateral": Scene.of(
        ["1/2", "1/2"],
        _FOUR_WAYS,
        integer=[False, False, False, True],
        vertices=[("3/2", "1/2"), ("1/2", "3/2"), ("-1/2", "1/2"), ("1/2", "-1/2")],
    ),
    "A small body to grow": Scene.of(
        ["1/2", "1/2"], _FOUR_WAYS, vertices=[(1, "1/3"), ("1/2", 1), (0, "1/4")]
    ),
}

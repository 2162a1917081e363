"""Pictures of pairs, regions and dives.

### Figure

- `svg`, `save(path)`: the picture as text, and as a `.svg` file or, but for a dive's, `.tex`.
"""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from typing import Protocol

from twocut.api.arguments import AnyCut, Point, inequality_of, pair_columns, point_of
from twocut.api.cuts import PairCuts
from twocut.api.dives import DiveResult
from twocut.api.front_end import figures
from twocut.api.rounds import RoundsResult
from twocut.cut import Cut
from twocut.diagnosis.removed import clearest_pair
from twocut.errors import InputError
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.nodes.rounds import Rounds
from twocut.separation.pairs import Pair


class FigureResult(Protocol):
    """A picture, which a notebook shows."""

    @property
    def svg(self) -> str:
        """The picture as an SVG document."""

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture: as SVG if the name ends in .svg, or as TikZ if in .tex or .tikz."""


def figure(
    subject: PairCuts | Tableau | Scene | Model | RoundsResult | DiveResult,
    pair: tuple[str, str] | None = None,
    *,
    cut: AnyCut | SceneCut | None = None,
    solution: Point | None = None,
) -> FigureResult:
    """A picture of two tableau rows, of a model's feasible region, or of a dive's progress.

    Parameters
    ----------
    subject
        A pair's cuts, a tableau or a scene gives the plane of two rows. A model gives its region,
        and the result of `cutting_rounds` its last one. A dive gives the gap that it closed.
    pair
        The names of the two variables to draw, for a tableau, a model or rounds.
    cut
        One of the pair's or the scene's own cuts, to draw its body. Or any cut that `check_cut`
        takes, to draw what it removes.
    solution
        A solution to mark, as `dive` takes it, such as the witness against that cut.

    Returns
    -------
    Figure
        A notebook shows it. It has the text `svg`, and `save(path)`.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> twocut.figure(tableau, ("tables", "chairs")).svg[:4]
    '<svg'
    """
    given = {"pair": pair, "cut": cut, "solution": solution}
    if pair is not None and not (isinstance(pair, tuple | list) and len(pair) == 2):
        raise InputError("pair must be the names of two variables, such as ('x', 'y').")
    drawn: FigureResult
    if isinstance(subject, DiveResult):
        _refuse(given, "a dive", "pair", "cut", "solution")
        drawn = figures().dive_figure(subject.record)
    elif isinstance(subject, Scene):
        _refuse(given, "a scene", "pair", "solution")
        if not isinstance(cut, SceneCut | None):
            raise InputError("The cut of a scene must be one of those from scene_cuts.")
        drawn = figures().scene_figure(subject, cut)
    elif isinstance(cut, SceneCut):
        raise InputError("A scene's cut can be drawn only with its scene.")
    elif isinstance(subject, PairCuts):
        _refuse(given, "a pair's cuts", "pair")
        own = any(cut is one for one in (*subject.cuts, *subject.rejected))
        drawn = _pair_figure(subject.pair.tableau, subject.pair.rows, cut, solution, own=own)
    elif isinstance(subject, Tableau):
        drawn = _pair_figure(subject, pair and pair_columns(subject, *pair), cut, solution)
    elif isinstance(subject, Model | RoundsResult):
        rounds = Rounds.start(subject) if isinstance(subject, Model) else subject.record
        model = rounds.current.model
        axes = [model.column_index(name) for name in pair or ()]
        point = None if solution is None else point_of(model, solution)
        drawn = figures().region_figure(rounds, axes, cut and inequality_of(model, cut), point)
    else:
        raise InputError(
            "subject must be a pair's cuts, a tableau, a scene, a model, rounds or a dive, "
            f"not {type(subject).__name__}."
        )
    return drawn


def _pair_figure(
    tableau: Tableau,
    rows: tuple[int, int] | None,
    cut: AnyCut | None,
    solution: Point | None,
    *,
    own: bool = False,
) -> FigureResult:
    """`own` says that `cut` is one of this pair's, and so has a body."""
    model, choice, other = tableau.model, CutChoice(), None
    if own and isinstance(cut, Cut):
        choice = cut.origin.choice
    elif cut is not None:
        other = inequality_of(model, cut, tableau)
    if rows is None and other is not None:
        rows = clearest_pair(tableau, other)
    if rows is None:
        raise InputError("Name two basic integer variables of the tableau, as pair=('x', 'y').")
    point = None if solution is None else point_of(model, solution)
    drawn: FigureResult = figures().pair_figure(Pair.of(tableau, *rows), choice, other, point)
    return drawn


def _refuse(given: Mapping[str, object], what: str, *names: str) -> None:
    for name in names:
        if given[name] is not None:
            raise InputError(f"The figure of {what} takes no {name}.")

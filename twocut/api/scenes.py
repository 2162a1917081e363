"""Scenes, which are two tableau rows with no model behind them, and their cuts.

### Scene

- `f`, `rays`: arrays of shape (2,) and (k, 2).
- `names`, `integer`: for each ray. A free `z` gives two, `max(z, 0)` and `max(-z, 0)`.
- `axis_names`, `bounds`: each coordinate's name and `(lower, upper)`, with None for no bound.

### Scene's cuts

- `cuts`, `reasons`: as `twocut cut` lists them.

### Scene's cut

- `coefficients`, `unlifted`: `Σ coefficients[j] × sⱼ ≥ 1`, and the same before lifting.
- `kind`, `side`, `proved`: as for a Cut. The scene's own body gives the kind "body".
"""

from os import PathLike

from twocut.api.arguments import pair_columns, path_of, require
from twocut.formats.stored import scenes
from twocut.geometry.paper.cuts import SceneCuts
from twocut.geometry.scene import Scene
from twocut.lp.tableau import Tableau


def exact_pair_scene(tableau: Tableau, first: str, second: str) -> Scene:
    """Two tableau rows in fractions, from the model's own numbers and the tableau's basis.

    Parameters
    ----------
    tableau
        A tableau from `optimal_tableau`.
    first, second
        The names of two basic integer variables. If just one is at an integer value, it becomes the
        horizontal one.

    Returns
    -------
    Scene
        `f`, of shape (2,), and `rays`, of shape (k, 2), hold `fractions.Fraction`.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> print(twocut.exact_pair_scene(tableau, "tables", "chairs").f[0])
    3
    """
    from twocut.exact.tableau import exact_scene  # It loads FLINT.

    return exact_scene(tableau, *pair_columns(tableau, first, second))


def read_scene(path: str | PathLike[str]) -> Scene:
    """The scene in a scene file: two tableau rows, with no model behind them.

    Parameters
    ----------
    path
        A JSON file in the format of docs/stored-files.md.

    Returns
    -------
    Scene
        With every number as a fraction.

    Examples
    --------
    >>> import twocut
    >>> print(*twocut.read_scene("examples/triangle.json").f)
    0 1/3
    """
    return scenes.read_scene(path_of(path))


def scene_cuts(scene: Scene, *, exact: bool = False, best: bool = False) -> SceneCuts:
    """The cuts `Σ ψⱼ sⱼ ≥ 1` of a scene.

    Parameters
    ----------
    scene
        A scene from `read_scene`, `exact_pair_scene` or `pair_cuts`.
    exact
        Whether to compute in fractions. Otherwise the coefficients are floats, rounded up.
    best
        Whether to add the cut with the least sum of unlifted coefficients.

    Returns
    -------
    SceneCuts
        The `cuts`: the paper's, the GMI cuts, that of the scene's own body, and the best. `reasons`
        says why any of them is missing.

    Examples
    --------
    >>> import twocut
    >>> found = twocut.scene_cuts(twocut.read_scene("examples/triangle.json"), exact=True)
    >>> [cut.kind for cut in found.cuts]
    ['triangle', 'wedge', 'gmi']
    """
    from twocut.exact.scenes import proved_scene_cuts  # It loads FLINT.

    require(Scene, scene=scene)
    return proved_scene_cuts(scene, exact=exact, best=best)

"""Writing models, bases and scenes. A file appears whole or not at all."""

import json
from os import PathLike

from twocut.api.arguments import path_of, require
from twocut.formats.bases import write_basis_file
from twocut.formats.files import write_atomically
from twocut.formats.stored.scenes import scene_document
from twocut.formats.writers import write_model_file
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau


def write_model(model: Model, path: str | PathLike[str]) -> None:
    """Write a model, with any cuts as its last rows.

    Parameters
    ----------
    model
        Any model, such as that of root cuts or of a dive's node.
    path
        An LP file if the name ends in .lp, and else an MPS file.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile, twocut
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     twocut.write_model(twocut.load_example("workshop"), f"{folder}/out.lp")
    ...     twocut.read_model(f"{folder}/out.lp").sense
    'max'
    """
    require(Model, model=model)
    write_model_file(path_of(path), model)


def write_basis(tableau: Tableau, path: str | PathLike[str]) -> None:
    """Write a tableau's basis, for another solver or for `optimal_tableau`.

    Parameters
    ----------
    tableau
        A tableau from `optimal_tableau` or from a dive's node.
    path
        In MPS format if the name ends in .bas, and else in that of HiGHS.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile, twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     twocut.write_basis(tableau, f"{folder}/out.bas")
    ...     twocut.optimal_tableau(tableau.model, basis=f"{folder}/out.bas").basis == tableau.basis
    True
    """
    require(Tableau, tableau=tableau)
    write_basis_file(path_of(path), tableau.model, tableau.vertex.basis)


def write_scene(scene: Scene, path: str | PathLike[str]) -> None:
    """Write a scene file, which the app's Sandbox, `twocut cut` and `read_scene` open.

    Parameters
    ----------
    scene
        A scene from `read_scene`, `exact_pair_scene` or `pair_cuts`.
    path
        The JSON file to write.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile, twocut
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     twocut.write_scene(twocut.read_scene("examples/triangle.json"), f"{folder}/out.json")
    ...     print(*twocut.read_scene(f"{folder}/out.json").f)
    0 1/3
    """
    require(Scene, scene=scene)
    write_atomically(path_of(path), json.dumps(scene_document(scene)) + "\n")

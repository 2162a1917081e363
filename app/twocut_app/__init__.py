"""The front ends: the command line and the page. `show` is the only public name."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterable
    from pathlib import Path

    from panel.viewable import Viewable

    from twocut.custom.generator import Function
    from twocut.geometry.scene import Scene
    from twocut.lp.model import Model

__all__ = ["show"]


def show(
    source: Model | Scene | str | Path | object | None = None,
    pair: tuple[str, str] | None = None,
    *,
    height: int = 680,
    dark: bool = False,
    generators: Iterable[Function | str] = (),
) -> Viewable:
    """The whole app as a Panel object, for a notebook or for a Panel app of your own.

    End a notebook's cell with this call, or put its result in a layout under `panel serve`.

    Parameters
    ----------
    source
        A model, a scene, the path of any file that the app opens, or a built-in example's name.
        The model may be any that `twocut.model_from` takes, or an LP from `twocut.capture`. By
        default it is the first built-in example.
    pair
        The names of two basic integer variables of the model, the horizontal one first.
    height
        The app's height in pixels. It takes the width that it is given.
    dark
        Whether to start in the dark theme.
    generators
        Functions of your own, as in docs/generators.md, to offer beside the built-in generators.

    Returns
    -------
    panel.viewable.Viewable
        The app, with a model, a scene and jobs of its own.

    Raises
    ------
    twocut.InputError
        If the source or the pair cannot be shown.

    Examples
    --------
    >>> import twocut_app
    >>> app = twocut_app.show("workshop", pair=("tables", "chairs"), height=500)
    >>> app.height
    500
    """
    from twocut_app.shell.embedded import embedded_page

    return embedded_page(source, pair, height, dark, generators).layout

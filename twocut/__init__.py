"""Two-row cutting planes. The names in `__all__` are the public API; docs/api.md describes them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twocut.api import exact_pair_scene, optimal_tableau, pair_cuts, pairs, root_cuts
    from twocut.errors import InputError, NoTableauError, SolverError, TwocutError
    from twocut.examples import load_example
    from twocut.formats.models import read_model
    from twocut.formats.scenes import read_scene
    from twocut.geometry.listing import scene_cuts
    from twocut.lp.from_arrays import model_from_arrays
    from twocut.safeguards import Safeguards

__all__ = [
    "InputError",
    "NoTableauError",
    "Safeguards",
    "SolverError",
    "TwocutError",
    "exact_pair_scene",
    "load_example",
    "model_from_arrays",
    "optimal_tableau",
    "pair_cuts",
    "pairs",
    "read_model",
    "read_scene",
    "root_cuts",
    "scene_cuts",
]

# Loaded on first use, so that a quick command does not pay for the whole engine.
_HOMES = {
    **dict.fromkeys(("InputError", "NoTableauError", "SolverError", "TwocutError"), "errors"),
    "Safeguards": "safeguards",
    "load_example": "examples",
    "model_from_arrays": "lp.from_arrays",
    "read_model": "formats.models",
    "read_scene": "formats.scenes",
    "scene_cuts": "geometry.listing",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'twocut' has no attribute {name!r}")
    return getattr(import_module(f"twocut.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return list(__all__)

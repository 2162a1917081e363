"""Two-row cutting planes. The names in `__all__` are the public API; docs/api.md describes them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from twocut.errors import InputError, NoTableauError, SolverError, TwocutError

if TYPE_CHECKING:
    from twocut.api import (
        exact_pair_scene,
        load_example,
        optimal_tableau,
        pair_cuts,
        pairs,
        read_model,
        read_scene,
        root_cuts,
        scene_cuts,
    )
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

_NOT_IN_API_MODULE = {"Safeguards": "safeguards", "model_from_arrays": "lp.from_arrays"}


def __getattr__(name: str) -> Any:
    """Loads a name on first use, so that a quick command does not pay for the whole engine."""
    if name not in __all__:
        raise AttributeError(f"module 'twocut' has no attribute {name!r}")
    return getattr(import_module(f"twocut.{_NOT_IN_API_MODULE.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return list(__all__)

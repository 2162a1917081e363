"""Two-row cutting planes. The names in `__all__` are the public API; docs/api.md describes them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from twocut.errors import InputError, NoTableauError, SolverError, TwocutError

if TYPE_CHECKING:
    from twocut.api.cuts import pair_cuts, root_cuts
    from twocut.api.diagnosis import diagnose
    from twocut.api.dives import dive, read_dive
    from twocut.api.figures import figure
    from twocut.api.gaps import explain_gap
    from twocut.api.models import load_example, read_model
    from twocut.api.proofs import check_cut, verify_cuts
    from twocut.api.rounds import cutting_rounds
    from twocut.api.scenes import exact_pair_scene, read_scene, scene_cuts
    from twocut.api.shrinking import shrink
    from twocut.api.solvers import add_separator, capture
    from twocut.api.studies import study
    from twocut.api.tableaus import optimal_tableau, pairs
    from twocut.api.trees import branch_and_bound
    from twocut.api.writers import write_basis, write_model, write_scene
    from twocut.custom.tableau import PublicTableau as Tableau
    from twocut.cut import Cut
    from twocut.formats.libraries.sources import model_from
    from twocut.geometry.scene import Scene
    from twocut.lp.from_arrays import model_from_arrays
    from twocut.lp.model import Model
    from twocut.safeguards import Safeguards

__all__ = [
    "Cut",
    "InputError",
    "Model",
    "NoTableauError",
    "Safeguards",
    "Scene",
    "SolverError",
    "Tableau",
    "TwocutError",
    "add_separator",
    "branch_and_bound",
    "capture",
    "check_cut",
    "cutting_rounds",
    "diagnose",
    "dive",
    "exact_pair_scene",
    "explain_gap",
    "figure",
    "load_example",
    "model_from",
    "model_from_arrays",
    "optimal_tableau",
    "pair_cuts",
    "pairs",
    "read_dive",
    "read_model",
    "read_scene",
    "root_cuts",
    "scene_cuts",
    "shrink",
    "study",
    "verify_cuts",
    "write_basis",
    "write_model",
    "write_scene",
]

_NAMES_IN_MODULE = {
    "api.cuts": ("pair_cuts", "root_cuts"),
    "api.diagnosis": ("diagnose",),
    "api.dives": ("dive", "read_dive"),
    "api.figures": ("figure",),
    "api.gaps": ("explain_gap",),
    "api.models": ("load_example", "read_model"),
    "api.proofs": ("check_cut", "verify_cuts"),
    "api.rounds": ("cutting_rounds",),
    "api.scenes": ("exact_pair_scene", "read_scene", "scene_cuts"),
    "api.shrinking": ("shrink",),
    "api.solvers": ("add_separator", "capture"),
    "api.studies": ("study",),
    "api.tableaus": ("optimal_tableau", "pairs"),
    "api.trees": ("branch_and_bound",),
    "api.writers": ("write_basis", "write_model", "write_scene"),
    "cut": ("Cut",),
    "formats.libraries.sources": ("model_from",),
    "geometry.scene": ("Scene",),
    "lp.model": ("Model",),
    "lp.from_arrays": ("model_from_arrays",),
    "safeguards": ("Safeguards",),
}


def __getattr__(name: str) -> Any:
    """Loads a name on first use, so that a quick command does not pay for the whole engine."""
    if name == "Tableau":
        return import_module("twocut.custom.tableau").PublicTableau
    for module, names in _NAMES_IN_MODULE.items():
        if name in names:
            return getattr(import_module(f"twocut.{module}"), name)
    raise AttributeError(f"module 'twocut' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)

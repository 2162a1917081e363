"""Working out a pair once for all tabs, since a class looks at the same few small LPs.

Tabs share a pair only if their LPs agree in every number, name and safeguard, and in the basis. So
what a tab is shown never depends on who else is there. Nothing that is shared may be changed.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakValueDictionary

from twocut_app.state.digests import model_digest
from twocut_app.state.lps import solves_at_once

if TYPE_CHECKING:
    from twocut.geometry.scene import Scene
    from twocut.lp.tableau import Tableau
    from twocut.separation.pairs import Pair

Result = TypeVar("Result")

# Past either number, the pairs that were shown longest ago give way. A result takes some 10 kB.
MOST_PAIRS, _MOST_RESULTS = 400, 8000
_MOST_RESULTS_OF_A_PAIR = 200

_LOCK = threading.Lock()  # A notebook's cells and clicks may come on different threads.
_TABLEAUX: WeakValueDictionary[Hashable, Tableau] = WeakValueDictionary()
_PAIRS: dict[tuple[Tableau, tuple[int, int]], Pair] = {}
_RESULTS: dict[Scene, dict[Hashable, Any]] = {}


def shared_pair(tableau: Tableau, rows: tuple[int, int]) -> Pair:
    """The pair of these rows. If the LP is small, its tableau may be another tab's equal one."""
    from twocut.separation.pairs import Pair

    if not solves_at_once(tableau.model):
        return Pair.of(tableau, *rows)
    vertex = tableau.vertex
    content = model_digest(tableau.model), vertex.basis.status.tobytes(), vertex.point.tobytes()
    with _LOCK:
        tableau = _TABLEAUX.setdefault((content, tableau.safeguards), tableau)
        pair = _PAIRS.pop((tableau, rows), None) or Pair.of(tableau, *rows)
        _PAIRS[tableau, rows] = pair
        _RESULTS.setdefault(pair.scene, {})
        while len(_PAIRS) > MOST_PAIRS or sum(map(len, _RESULTS.values())) > _MOST_RESULTS:
            del _RESULTS[_PAIRS.pop(next(iter(_PAIRS))).scene]
    return pair


def shared(scene: Scene, key: Hashable, make: Callable[[], Result]) -> Result:
    """What `make()` gives, made only once if `scene` is a shared pair's.

    `key` must hold all else that the result depends on. Content must have no control in it.
    """
    known = _RESULTS.get(scene)
    if known is None or (key not in known and len(known) >= _MOST_RESULTS_OF_A_PAIR):
        return make()
    if key not in known:
        known[key] = make()
    result: Result = known[key]
    return result

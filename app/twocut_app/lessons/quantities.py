"""The quantities that a lesson can display, ask for, or set as a goal."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from twocut.arrays import Number
from twocut.errors import LimitError
from twocut.geometry.best.optimum import integer_optimum
from twocut.geometry.best.splits import bound_under, split_bound
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.paper.cuts import SceneCut, gmi_cuts
from twocut.geometry.paper.formulas import CASE_NAMES
from twocut.notation import number_text, signed_text
from twocut_app.lessons.lesson import Quantity
from twocut_app.lessons.step_state import StepState

Value: TypeAlias = "Number | str | None"  # None where the scene has no such thing.
SPLIT_SIZE = 5
_OUTCOMES = {word: word for word in ("open", "branched", "integral", "infeasible")} | {
    "bound": "pruned"
}


@dataclass(frozen=True)
class QuantityDefinition:
    """How a quantity is worked out, what it is called, and what it needs."""

    label: str  # Reads after "the". `{}` stands for the ray or generator, `{x}` and `{y}` for axes.
    value: Callable[[StepState, str], Value]
    of: Literal["ray", "generator"] | None = None
    words: tuple[str, ...] = ()  # Its possible values, if it is not a number.
    needs_cut: bool = False
    of_region: bool = False  # Whether it belongs to steps that show a region, and only to those.


def _built(field: str) -> Callable[[StepState, str], Value]:
    """The function that gives this field of the paper's construction, if the cut has one."""

    def value(state: StepState, _: str) -> Value:
        cut = state.chosen.cut
        return getattr(cut and cut.construction, field, None)

    return value


def _shape(state: StepState, _: str) -> Value:
    chosen = state.chosen
    if chosen.cut is not None and chosen.cut.kind == "wedge":
        return "wedge"
    body = chosen.body if chosen.cut is None else chosen.cut.body
    return None if body is None else str(classify(body).shape)


def _on_ray(cut: SceneCut | None, field: str, state: StepState, ray: str) -> Any:
    return cut and getattr(cut, field)[state.scene.names.index(ray)]


def _gmi(state: StepState, ray: str) -> Any:
    splits = gmi_cuts(state.scene)
    return _on_ray(splits[-1] if splits else None, "coefficients", state, ray)


def _cut_bound(state: StepState, _: str) -> Value:
    cut = state.chosen.cut
    return None if cut is None else bound_under(state.scene, [cut])


def _optimum(state: StepState, _: str) -> Value:
    try:
        found = integer_optimum(state.scene)
    except LimitError:
        return None
    return None if found is None else found.value


def _outcome(state: StepState, _: str) -> Value:
    return None if state.tree is None else _OUTCOMES[state.tree.outcome(state.node)]


def _incumbent(state: StepState, _: str) -> Value:
    tree = state.tree
    return None if tree is None or tree.incumbent is None else tree[tree.incumbent].lp.value


QUANTITIES = {
    "x1": QuantityDefinition("value of {x}", lambda state, _: state.path()[-1][0]),
    "x2": QuantityDefinition("value of {y}", lambda state, _: state.path()[-1][1]),
    "shape": QuantityDefinition("shape", _shape, words=(*map(str, Shape), "wedge"), needs_cut=True),
    "case": QuantityDefinition("case", _built("case"), words=CASE_NAMES[::-1], needs_cut=True),
    "eta": QuantityDefinition("slope η", _built("eta"), needs_cut=True),
    "mu": QuantityDefinition("slope μ", _built("mu"), needs_cut=True),
    "psi": QuantityDefinition(
        "unlifted coefficient of {}",
        lambda state, ray: _on_ray(state.chosen.cut, "unlifted", state, ray),
        "ray",
        needs_cut=True,
    ),
    "lifted": QuantityDefinition(
        "lifted coefficient of {}",
        lambda state, ray: _on_ray(state.chosen.cut, "coefficients", state, ray),
        "ray",
        needs_cut=True,
    ),
    "gmi": QuantityDefinition("GMI coefficient of {}", _gmi, "ray"),
    "cut-bound": QuantityDefinition("bound with this cut", _cut_bound, needs_cut=True),
    "split-bound": QuantityDefinition(
        f"bound with all splits up to size {SPLIT_SIZE}",
        lambda state, _: split_bound(state.scene, SPLIT_SIZE),
    ),
    "optimum": QuantityDefinition("integer optimum", _optimum),
    "lp-bound": QuantityDefinition(
        "LP bound", lambda state, _: state.rounds.current.value, of_region=True
    ),
    "outcome": QuantityDefinition(
        "outcome of this node", _outcome, words=tuple(_OUTCOMES.values()), of_region=True
    ),
    "incumbent": QuantityDefinition("value of the incumbent", _incumbent, of_region=True),
    "bound": QuantityDefinition("bound of {}", lambda state, name: state.bound(name), "generator"),
    "gap-closed": QuantityDefinition(
        "% of the gap closed by {}", lambda state, name: state.gaps_closed(name)[-1], "generator"
    ),
}


def value_of(quantity: Quantity, state: StepState) -> Value:
    """The quantity's value in this state, or None if it has none."""
    value = QUANTITIES[quantity.name].value(state, quantity.of)
    return None if value == math.inf else value  # The bound of cuts that leave no point.


def label_of(quantity: Quantity, state: StepState) -> str:
    """The quantity in words that can follow "the"."""
    x, y = state.scene.axis_names
    return QUANTITIES[quantity.name].label.format(quantity.of, x=x, y=y)


def value_text(value: Value) -> str:
    """A value as the page shows it: a small fraction in full, a float to four digits."""
    if value is None:
        return "none"
    if isinstance(value, float):
        return signed_text(f"{value:z.4g}")
    return value if isinstance(value, str) else signed_text(number_text(value, 5))

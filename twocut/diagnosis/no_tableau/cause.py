"""The conflict or the ray of an LP with no optimum, in sentences and as lines of a table."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from twocut.diagnosis.no_tableau.conflict import Conflict, Member, find_conflict
from twocut.diagnosis.no_tableau.ray import UnboundedRay, find_ray
from twocut.errors import SolverError
from twocut.formats.sense import OPPOSITE, SENSE_VERBS
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.notation import counted, exact_text, number_text, sum_text
from twocut.progress import Progress

_TERMS_SHOWN = 8
_NAMES_SHOWN = 4
_IN_FLOATS = "This was found in floating point, and could not be confirmed in exact arithmetic."


@dataclass(frozen=True, eq=False)
class NoTableauCause:
    """Why an LP is infeasible or unbounded. At most one of `conflict` and `ray` is set."""

    model: Model
    conflict: Conflict | None = None
    ray: UnboundedRay | None = None

    @classmethod
    def of(cls, vertex: Vertex, progress: Progress | None = None) -> NoTableauCause:
        """The cause for a vertex that is not optimal."""
        model, progress = vertex.model, progress or Progress()
        if vertex.status == "infeasible":
            return cls(model, conflict=find_conflict(model, progress))
        return cls(model, ray=find_ray(model, progress))

    def sentences(self) -> list[str]:
        if self.conflict is not None:
            return _of_conflict(self.model, self.conflict) + [_IN_FLOATS] * (
                not self.conflict.proved
            )
        if self.ray is not None:
            return _of_ray(self.model, self.ray) + [_IN_FLOATS] * (not self.ray.proved)
        return [
            "A second LP found no cause, so that verdict may rest on HiGHS's tolerances. "
            "Rescaling the model's largest and smallest numbers may help."
        ]

    @property
    def headers(self) -> tuple[str, str, str]:
        if self.conflict is not None:
            return "Row or bound", "Says", "Weight"
        return "Variable", "Has no", "Step"

    @property
    def line_count(self) -> int:
        return len(self.conflict.members if self.conflict else self._steps)

    def line(self, position: int) -> tuple[str, str, str]:
        """A member of the conflict or a variable of the ray, as the cells under `headers`."""
        model = self.model
        if self.conflict is not None:
            member = self.conflict.members[position]
            kind = "row" if member.variable >= model.column_count else "bound of"
            name = f"{kind} {model.variable_name(member.variable)}"
            return name, _inequality(model, member), number_text(member.weight)
        column, step = self._steps[position]
        missing = "upper bound" if step > 0 else "lower bound"
        return model.column_names[column], missing, number_text(step)

    @cached_property
    def _steps(self) -> list[tuple[int, Fraction]]:
        return list(self.ray.steps.items()) if self.ray else []


def solve_or_refute(relaxation: Relaxation) -> Vertex:
    """The LP's solution. Where HiGHS gives up, a proved conflict can still show it infeasible."""
    try:
        return relaxation.solve()
    except SolverError:
        conflict = find_conflict(relaxation.model, relaxation.progress)
        if conflict is None or not conflict.proved:
            raise
    return Vertex.without_optimum(relaxation.model, "infeasible")


def _of_conflict(model: Model, conflict: Conflict) -> list[str]:
    rows = [m.variable for m in conflict.members if m.variable >= model.column_count]
    columns = [m.variable for m in conflict.members if m.variable < model.column_count]
    parts = [
        f"{counted(len(variables), noun)} ({_names(model, variables)})"
        for noun, variables in (("row", list(dict.fromkeys(rows))), ("bound", columns))
        if variables
    ]
    if len(conflict.members) == 1:
        return [f"No point meets {parts[0]}, which has no variables."]
    return [
        f"No point meets {' and '.join(parts)} together. Without any one of them, the rest can be "
        "met. The LP may have other conflicts too.",
        "To check it, write each with ≥, multiply it by its weight, and add them all up. "
        f"The sum reads 0 ≥ {number_text(conflict.gap)}.",
    ]


def _of_ray(model: Model, ray: UnboundedRay) -> list[str]:
    moved = f"{counted(len(ray.steps), 'variable')} ({_names(model, list(ray.steps))})"
    way = "rises" if ray.objective_change > 0 else "falls"
    return [
        f"The ray moves {moved}. No row or bound stops it, and with each step the objective {way} "
        f"by {number_text(abs(ray.objective_change))}.",
        "Look for a bound or a row that is missing there, or whether you meant to "
        f"{SENSE_VERBS[OPPOSITE[model.sense]]}.",
    ]


def _names(model: Model, variables: list[int]) -> str:
    distinct = list(dict.fromkeys(variables))
    names = ", ".join(map(model.variable_name, distinct[:_NAMES_SHOWN]))
    return f"{names}, …" if len(distinct) > _NAMES_SHOWN else names


def _inequality(model: Model, member: Member) -> str:
    left = model.variable_name(member.variable)
    if (row := member.variable - model.column_count) >= 0:
        start, end = model.starts[row : row + 2].tolist()
        shown = range(start, min(end, start + _TERMS_SHOWN))
        left = sum_text((model.values[k], model.column_names[model.columns[k]]) for k in shown)
        left += f" + … ({end - start:,} terms)" if end - start > _TERMS_SHOWN else ""
    return f"{left} {'>=' if member.side == 'lower' else '<='} {exact_text(member.value)}"

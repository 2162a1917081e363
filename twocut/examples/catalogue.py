"""What each built-in model shows, and where to look."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from twocut.geometry.paper.cuts import Kind, Side


@dataclass(frozen=True)
class Example:
    title: str
    claim: str
    # The variables to open on: (integer row, fractional row). With none, the Model view opens.
    pair: tuple[str, str] | None = None
    side: Side | None = None
    kind: Kind | None = None


DEFAULT_EXAMPLE = "simple"
DEFAULT_EXERCISE = "textbook"  # For a visit that starts in the Model view.
EXAMPLES = {
    "simple": Example(
        "Two variables: a first triangle",
        "Two rows give a triangle, whose cut goes over twice as deep as the usual one-row cut.",
        ("x", "y"),
        "left",
        "triangle",
    ),
    "workshop": Example(
        "Workshop: seven variables",
        "Two rows give a triangle, whose cut goes 38% deeper than the usual one-row cut.",
        ("tables", "chairs"),
        "right",
        "triangle",
    ),
    "type1": Example(
        "Tent: integer corners",
        "The triangle has integer corners, and its cut takes the bound to the integer optimum.",
        ("x", "y"),
        "left",
        "triangle",
    ),
    "lopsided": Example(
        "Brewery: a lopsided triangle",
        "One corner must move up, or the triangle would have an integer point inside.",
        ("ale", "stout"),
        "left",
        "triangle",
    ),
    "split": Example(
        "Bakery: a slanted split",
        "Two rows give a slanted strip, whose cut takes the bound to the integer optimum.",
        ("bread", "cake"),
        "right",
        "split",
    ),
    "wedge": Example(
        "Farm: a wedge",
        "A bound opens the triangle into a wedge, whose cut has negative coefficients.",
        ("wheat", "maize"),
        "left",
        "wedge",
    ),
    "lifting": Example(
        "Print shop: a lifting gain",
        "The triangle beats the one-row cut only once lifting uses that variables are integer.",
        ("posters", "books"),
        "right",
        "triangle",
    ),
    "beats-gmi": Example(
        "Pottery: better than all one-row cuts",
        "One triangle gives a better bound than all the one-row (GMI) cuts together.",
        ("vases", "bowls"),
        "left",
        "triangle",
    ),
    "knapsack": Example(
        "Relief lorry: a knapsack",
        "Two-row cuts move the first bound over three times as far as one-row cuts do.",
        ("rice", "blankets"),
        "left",
        "triangle",
    ),
    "facility": Example(
        "Warehouses: facility location",
        "Two-row cuts add nothing to the first LP, but pull ahead after some branching.",
        ("halls_west", "halls_east"),
        "right",
        "triangle",
    ),
    "lot-sizing": Example(
        "Production runs: lot sizing",
        "No two-row cut is deeper than its one-row cut at first, yet they improve the bound.",
        ("runs_jan", "runs_feb"),
        "right",
        "triangle",
    ),
    "big-m": Example(
        "Paint works: a big M",
        "One careless constant leaves the LP bound far too low, and Diagnose finds it.",
    ),
    "textbook": Example(
        "Textbook exercise: Gomory's method",
        "Two of Gomory's cuts take the bound from 59/7 to the integer optimum, 7.",
    ),
    "pyramid": Example(
        "Pyramid: splits never finish",
        "One-row cuts only ever lower the peak, and one triangle removes it.",
    ),
}

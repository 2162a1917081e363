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


DEFAULT_EXAMPLE = "workshop"
DEFAULT_EXERCISE = "textbook"  # For a visit that starts in the Model view.
EXAMPLES = {
    "workshop": Example(
        "Workshop: a Type 2 triangle",
        "Case i gives a Type 2 triangle whose lifted cut is deeper than the GMI cut.",
        ("tables", "chairs"),
        "right",
        "triangle",
    ),
    "type1": Example(
        "Tent: a Type 1 triangle",
        "Case ii gives a Type 1 triangle, whose cut closes the whole gap.",
        ("x", "y"),
        "left",
        "triangle",
    ),
    "lopsided": Example(
        "Brewery: a lopsided triangle",
        "Case ii moves p² up, and gives a Type 2 triangle whose long edge is not its base.",
        ("ale", "stout"),
        "left",
        "triangle",
    ),
    "split": Example(
        "Bakery: a slanted split",
        "Case iii gives a split that neither row gives alone, and it closes the whole gap.",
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
        "The triangle's bound is worse than the GMI cut's until it is lifted, and then better.",
        ("posters", "books"),
        "right",
        "triangle",
    ),
    "beats-gmi": Example(
        "Pottery: better than all GMI cuts",
        "One triangle gives a better bound than all the GMI cuts together.",
        ("vases", "bowls"),
        "left",
        "triangle",
    ),
    "knapsack": Example(
        "Relief lorry: a knapsack",
        "Two-row cuts close over three times the root gap that GMI cuts do.",
        ("rice", "blankets"),
        "left",
        "triangle",
    ),
    "facility": Example(
        "Warehouses: facility location",
        "Two-row cuts add nothing at the root, and pull ahead of GMI cuts in a dive.",
        ("halls_west", "halls_east"),
        "right",
        "triangle",
    ),
    "lot-sizing": Example(
        "Production runs: lot sizing",
        "No two-row cut at the root is deeper than its GMI cut, yet they improve the bound.",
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
        "GMI cuts only ever lower the peak, and one triangle removes it.",
    ),
}

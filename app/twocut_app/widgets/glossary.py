"""Every symbol and term on the page, in a sentence. The help lists them in this order."""

from typing import NamedTuple


class Entry(NamedTuple):
    symbol: str
    meaning: str


GLOSSARY = {
    "tableau": Entry(
        "tableau",
        "The LP's optimal basis written out: each basic variable in terms of the nonbasic ones.",
    ),
    "pair": Entry("pair", "Two rows of the tableau, x = f + Σ r s, drawn in one plane."),
    "f": Entry("f", "The values of the pair's two basic variables at the LP optimum."),
    "ray": Entry("r", "A ray: how the pair's two variables move as one nonbasic variable grows."),
    "s": Entry("s", "A nonbasic variable, measured from the bound at which it rests, so s ≥ 0."),
    "slack": Entry("s[row]", "A row's slack: how far the row is from the bound at which it rests."),
    "shifted": Entry("s(x)", "How far x is from the bound at which it rests."),
    "integer-row": Entry("xᵢ", "The integer row: a basic integer variable at an integer value."),
    "fractional-row": Entry("xℓ", "The fractional row: a basic integer variable at a fraction."),
    "degenerate": Entry(
        "degenerate",
        "A basic variable sits at a bound, so several bases give the same vertex. A triangle "
        "needs less: a basic integer variable at any integer value.",
    ),
    "source": Entry(
        "source",
        "Basu, Bonami, Cornuéjols and Margot, “Experiments with two-row cuts from degenerate "
        "tableaux”. That article's construction gives the triangles, wedges and splits.",
    ),
    "cone": Entry("cone", "All the points that the rays can reach from f."),
    "corner": Entry(
        "corner polyhedron",
        "The hull of the lattice points in the cone. No cut from the rows alone can enter it.",
    ),
    "lattice": Entry("lattice", "The points at which both variables are integers."),
    "body": Entry(
        "body", "A convex set with f inside and no lattice point inside. It gives a cut."
    ),
    "maximal": Entry("maximal", "A body that cannot grow without a lattice point getting inside."),
    "psi": Entry(
        "ψ", "A ray's coefficient in the cut Σ ψ s ≥ 1: the ray leaves the body at f + r/ψ."
    ),
    "gauge": Entry(
        "gauge", "A body's function ψ: 1 divided by the step at which a ray from f leaves the body."
    ),
    "split": Entry("split", "The strip between two neighbouring parallel lines of the lattice."),
    "gmi": Entry(
        "GMI", "Gomory's mixed-integer cut, the usual one-row cut. It is a split's lifted cut."
    ),
    "type-1": Entry(
        "Type 1", "A triangle with lattice points at its vertices and one inside each edge."
    ),
    "type-2": Entry(
        "Type 2",
        "A triangle with a fractional vertex, opposite an edge with two or more lattice points.",
    ),
    "type-3": Entry("Type 3", "A triangle with just three lattice points, one inside each edge."),
    "wedge": Entry(
        "wedge",
        "A triangle without its base. Its cut is valid when a bound on xᵢ rules out the open side.",
    ),
    "side": Entry("side", "The line that holds the triangle's base: xᵢ − 1 (left) or xᵢ + 1."),
    "p1": Entry("p¹", "The triangle's apex, where its two slanted edges meet."),
    "p2": Entry("p²", "The top of the base, from the highest ray that crosses the base's line."),
    "p3": Entry("p³", "The foot of the base, from the lowest ray that crosses the base's line."),
    "q": Entry("q², q³", "The lattice points to which cases ii and iii move p² and p³."),
    "eta": Entry("η", "The slope of the upper edge: on the left, p² = (−1, 1 + η)."),
    "mu": Entry("μ", "The slope of the lower edge: on the left, p³ = (−1, −μ)."),
    "case": Entry(
        "case",
        "How many lattice points lie strictly between p² and p³: two or more (i), one (ii) "
        "or none (iii).",
    ),
    "canonical": Entry(
        "Straighten",
        "The canonical frame: a shift and an integer shear that keep the lattice and the cut.",
    ),
    "lifting": Entry(
        "lifting",
        "An integer ray may be moved by any lattice vector, and take the least ψ that it finds.",
    ),
    "best": Entry("best cut", "The pair's valid unlifted cut with the least weighted sum of ψ."),
    "depth": Entry(
        "depth", "The distance from the LP optimum to the cut, in the model's variables."
    ),
    "gain": Entry(
        "depth ×", "How many times as deep a cut is as its fractional row's one-row (GMI) cut."
    ),
    "away": Entry("away", "The least distance from an integer at which a row is fractional."),
    "dynamism": Entry(
        "dynamism", "A cut's largest nonzero coefficient divided by its smallest, in size."
    ),
    "support": Entry("support", "The number of nonzero coefficients in a cut."),
    "violation": Entry(
        "violation", "By how much the LP optimum breaks a cut whose largest coefficient is 1."
    ),
    "way-out": Entry("outcome", "The first test that a pair, a side or a cut fails."),
    "spread": Entry(
        "coefficient spread",
        "The largest size divided by the smallest, among 1 and the model's matrix. "
        "From 1e8, doubt the solver.",
    ),
    "condition": Entry(
        "condition", "The basis's condition number. At 1e10, ten of sixteen digits may be lost."
    ),
    "pivot": Entry(
        "degenerate pivot", "A basic variable at a bound leaves: same optimum, another tableau."
    ),
    "entry": Entry("entry", "How far a pivot's leaving variable moves per unit of the entering s."),
    "repair": Entry("repair", "The largest relative change that turns a cut into a proved one."),
    "bound": Entry("LP bound", "The LP relaxation's optimal value. No integer solution beats it."),
    "new-bound": Entry("new bound", "The LP bound once the cuts are added."),
    "solution": Entry("x*", "A known integer solution. No valid cut removes it."),
    "dive": Entry(
        "dive", "Add cuts, fix a fractional variable to its value in x*, and repeat until integral."
    ),
    "node": Entry(
        "node", "One LP of a tree or a dive. Its depth, unlike a cut's, counts the branchings."
    ),
    "gap-closed": Entry(
        "gap closed", "How far the bound has moved from the first LP's value to that of x*, in %."
    ),
    "quade": Entry("Quade test", "A rank test of whether generators differ by more than chance."),
}

"""The cuts of one pair of rows, and of a whole tableau.

### Cut

- `coefficients`, `rhs`: `Σ coefficients[name] × name ≥ rhs`. `str(cut)` rounds to six digits.
- `kind`, `side`: "gmi", "split", "triangle", "wedge", "best" or "custom"; "left", "right" or None.
- `rows`: the basic variables whose rows gave it.
- `depth`: its distance from the LP optimum. With no coefficients that is infinite, and the model
  has no solution.
- `rejection`: a Reason, or None. A rejected cut need not be valid.
- `violation(point)`: `rhs − Σ`, given a number for each column.
- `proved`: whether it is valid in exact arithmetic as it stands.

### Pair's cuts

- `cuts`, `rejected`: those that pass the safeguards, GMI cuts first, and the others.
- `reasons`: why "left" or "right" has no body.
- `scene`: the two rows in floats. After `inaccurate-row`, its cuts need not be valid.

### Root cuts

- `cuts`, `rejected`: as for a pair.
- `lp_value`, `lp_value_after`: NaN without an optimum.
- `model`: with the cuts that entered the LP as its last rows.

### Reason

- `explanation`: a sentence. The reason itself is a string.
"""

from dataclasses import dataclass, field, replace

from twocut.api.arguments import generator_of, pair_columns, require
from twocut.api.front_end import figures
from twocut.custom.generator import Function
from twocut.cut import Cut
from twocut.errors import faults_placed
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import DEFAULT_GENERATOR
from twocut.separation.generators.round import Round
from twocut.separation.pairs import Pair


@dataclass(frozen=True, eq=False)
class PairCuts:
    scene: Scene = field(repr=False)
    cuts: tuple[Cut, ...]  # Those that pass every safeguard, GMI cuts first.
    rejected: tuple[Cut, ...]
    reasons: dict[str, Reason]  # For each side on which the paper builds no body.
    pair: Pair = field(repr=False)

    def _repr_html_(self) -> str:
        return str(figures().pair_html(self.pair, self.cuts))


@dataclass(frozen=True, eq=False, repr=False)
class RootCuts:
    cuts: tuple[Cut, ...]
    rejected: tuple[Cut, ...]
    lp_value: float  # NaN unless the LP has an optimum.
    lp_value_after: float
    model: Model  # With the cuts that entered the LP as its last rows.

    def __repr__(self) -> str:
        counts = f"{len(self.cuts)} kept, {len(self.rejected)} rejected"
        return f"RootCuts({counts}, LP value {self.lp_value:.10g} -> {self.lp_value_after:.10g})"


def pair_cuts(tableau: Tableau, first: str, second: str) -> PairCuts:
    """The GMI, triangle, wedge and split cuts of two tableau rows, in the model's variables.

    Parameters
    ----------
    tableau
        A tableau from `optimal_tableau`.
    first, second
        The names of two basic integer variables. If just one is at an integer value, it becomes the
        horizontal one.

    Returns
    -------
    PairCuts
        The `cuts` that pass the safeguards, the `rejected` ones, the pair's `scene`, and the
        `reasons` why a side has no body.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> gmi, *two_row = twocut.pair_cuts(tableau, "tables", "chairs").cuts
    >>> gmi.kind, gmi.rows, gmi.proved
    ('gmi', ('chairs',), True)
    """
    from twocut.exact.proving import Prover  # It loads FLINT.

    pair = Pair.of(tableau, *pair_columns(tableau, first, second))
    listed = (*pair.cuts.gmi, *pair.cuts.paper)
    made = [replace(pair.in_model[cut], rejection=pair.rejection(cut)) for cut in listed]
    judged = Round.of(tableau, made)
    cuts = tuple(map(Prover(tableau).proved, judged.cuts))
    return PairCuts(pair.standalone_scene, cuts, judged.rejected, pair.cuts.reasons, pair)


def root_cuts(
    model: Model | Tableau,
    generator: str | Function = DEFAULT_GENERATOR,
    *,
    safeguards: Safeguards = PAPER,
    prove: bool | None = None,
) -> RootCuts:
    """The cuts that a generator makes for a model's LP relaxation, and the bound that they give.

    Parameters
    ----------
    model
        A model from `read_model`, `load_example` or `model_from_arrays`. Or a tableau, whose own
        basis then gives the cuts.
    generator
        A name from docs/mathematics.md, such as "gmi", "deepest" or "best", or a function of your
        own, as in docs/generators.md.
    safeguards
        The tolerances to which the cuts are held. By default a tableau keeps its own.
    prove
        True to prove every cut in exact arithmetic, and False for none. By default the proofs stop
        at a limit of work.

    Returns
    -------
    RootCuts
        The `cuts`, the `rejected` ones, the LP's value before and after, and the `model` with the
        cuts as rows. An LP without an optimum gives no cuts.

    Examples
    --------
    >>> import twocut
    >>> found = twocut.root_cuts(twocut.load_example("workshop"), "gmi")
    >>> len(found.cuts), found.lp_value_after < found.lp_value
    (2, True)
    """
    from twocut.nodes.proved_step import proved_step  # It loads FLINT.

    if isinstance(model, Tableau):
        safeguards = model.safeguards if safeguards is PAPER else safeguards
        model = model.model.with_fields(basis=model.vertex.basis)
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    with faults_placed("At the root"):
        step = cutting_step(Relaxation(model), generator_of(generator), safeguards)
    if prove is None or prove:
        step = proved_step(step, every_cut=bool(prove)).step
    return RootCuts(step.cuts, step.rejected, step.before.value, step.after.value, step.after.model)

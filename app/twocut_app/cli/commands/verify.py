"""`twocut verify`: exact proofs of the root cuts.

JSON keys:

- `proved`, `repaired`, `unproved`, `invalid`: counts. `reason` is as in `cuts`.
- `cuts`: each has `kind`, `rows`, `side`, `coefficients`, `rhs`, `round`, `verdict`, `reason` and
  the `distance` to a proved cut. A repaired one adds the exact `proved_cut`; an invalid one
  `witness`, `exact_witness` and `violation`.
"""

from typing import Annotated, Any

import typer

from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT
from twocut.diagnosis.proofs.verification import Verified, count_verdicts, verify_cuts, worst_first
from twocut.diagnosis.wording import point_text
from twocut.errors import faults_placed
from twocut.notation import exact_text
from twocut.separation.generators.registry import DEFAULT_GENERATOR
from twocut.separation.no_pair import no_pair_reason
from twocut_app.cli.arguments import (
    BasisOption,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.generator_option import GeneratorOption, open_generator_option
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import Status, print_facts, print_json, witness_document
from twocut_app.cli.progress import command_progress


def verify(
    model: ModelArgument,
    generator: GeneratorOption = DEFAULT_GENERATOR,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For all searches for witnesses together.")
    ] = DEFAULT_TIME_LIMIT,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Prove the root cuts in exact arithmetic."""
    chosen = open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    relaxation = opened.relaxation()
    no_pair = no_pair_reason(relaxation.solve(), opened.safeguards)
    with faults_placed("At the root"):
        verified = verify_cuts(
            relaxation, chosen, opened.safeguards, command_progress(), time_limit, opened.solution
        )
    counts, reason = count_verdicts(verified), no_pair.explanation if no_pair else None
    if json:
        print_json({**counts, "reason": reason, "cuts": [_document(one) for one in verified]})
    else:
        print_facts({status.title(): count for status, count in counts.items()})
        _print_remarks(verified, reason)
    if counts["invalid"]:
        raise typer.Exit(Status.INVALID_CUT)


def _document(one: Verified) -> dict[str, Any]:
    verdict = one.verdict
    document: dict[str, Any] = {
        "kind": one.cut.kind,
        "rows": one.cut.rows,
        "side": one.cut.side,
        "coefficients": one.cut.coefficients,
        "rhs": one.cut.rhs,
        "round": one.round,
        "verdict": verdict.status,
        "reason": verdict.sentence,
        "distance": verdict.distance,
    }
    if verdict.repaired is not None:
        terms = verdict.repaired.coefficients.items()
        document["proved_cut"] = {
            "coefficients": {name: exact_text(value) for name, value in terms},
            "rhs": exact_text(verdict.repaired.rhs),
        }
    return document | witness_document(verdict.witness)


def _print_remarks(verified: list[Verified], reason: str | None) -> None:
    distances = [one.verdict.distance or 0 for one in verified if one.verdict.repaired]
    if distances:
        print(f"The largest repair is {max(distances):.1e}; --json gives each proved cut.")
    if later := sum(one.tableau.model.cut_count > 0 for one in verified):
        print(f"{later:,} of these verdicts are relative to an LP that holds earlier cuts.")
    if reason and not verified:
        print(reason)
    searched = [one for one in verified if one.cut.kind == "custom" and one.verdict.searched_fully]
    if searched:
        print(
            "twocut cannot derive a custom cut, so it proves none. "
            f"For {len(searched):,} of them, a complete search found no solution that is removed."
        )
    for _, _, cut, verdict in worst_first([one for one in verified if one not in searched]):
        if verdict.status in ("unproved", "invalid"):
            print(f"\n{cut.label}. {verdict.sentence}")
        if verdict.witness is not None:
            print(point_text(verdict.witness.point))

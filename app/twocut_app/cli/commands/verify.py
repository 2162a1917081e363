"""`twocut verify`: exact proofs of the root cuts.

JSON keys:

- `proved`, `repaired`, `unproved`, `invalid`: counts. `reason` is as in `cuts`.
- `cuts`: each has `kind`, `rows`, `side`, `coefficients`, `rhs`, `round`, `verdict`, `reason` and
  the `distance` to a proved cut. A repaired one adds the exact `proved_cut`; an invalid one
  `witness`, `exact_witness` and `violation`.
- `certificate`, if one is asked for: how many `cuts` it derives, how many are `left_out` for want
  of a proof, and its `bound`, which is null if it shows that there is no solution.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.diagnosis.certificate.root import RootCertificate, root_certificate
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT
from twocut.diagnosis.proofs.verification import Verified, count_verdicts, verify_cuts, worst_first
from twocut.diagnosis.wording import point_text
from twocut.errors import TwocutError, faults_placed
from twocut.formats.files import write_atomically
from twocut.notation import exact_text
from twocut.origin import CUSTOM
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
from twocut_app.cli.output import Status, cut_document, print_facts, print_json, witness_document
from twocut_app.cli.progress import command_progress


def verify(
    model: ModelArgument,
    generator: GeneratorOption = DEFAULT_GENERATOR,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    time_limit: Annotated[
        float,
        typer.Option(
            metavar="SECONDS", help="The time for all searches for a solution that a cut removes."
        ),
    ] = DEFAULT_TIME_LIMIT,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    certificate: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write a VIPR proof of the cuts and their bound, for another checker.",
        ),
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Prove in exact arithmetic that the cuts of the LP's optimal tableau are valid."""
    chosen = open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    relaxation = opened.relaxation()
    no_pair = no_pair_reason(relaxation.solve(), opened.safeguards)
    with faults_placed("At the root"):
        done = verify_cuts(
            relaxation, chosen, opened.safeguards, command_progress(), time_limit, opened.solution
        )
    verified = done.verified
    counts, reason = count_verdicts(verified), no_pair.explanation if no_pair else None
    written, failure = None, None
    if certificate is not None:
        try:
            written = root_certificate(done, command_progress())
            write_atomically(certificate, written.text)
        except TwocutError as error:  # The verdicts are printed all the same.
            written, failure = None, error
    if json:
        document = {**counts, "reason": reason, "cuts": [_document(one) for one in verified]}
        print_json(document | ({"certificate": _summary(written)} if certificate else {}))
    else:
        print_facts({status.title(): count for status, count in counts.items()})
        _print_remarks(verified, reason)
        if written is not None:
            print(f"Wrote {certificate}. {written.sentence}")
    if failure is not None:
        raise type(failure)(f"No certificate was written. {failure}")
    if counts["invalid"]:
        raise typer.Exit(Status.INVALID_CUT)


def _summary(written: RootCertificate | None) -> dict[str, Any] | None:
    if written is None:
        return None
    bound = None if written.bound is None else float(written.bound)
    return {"cuts": written.cuts, "left_out": written.left_out, "bound": bound}


def _document(one: Verified) -> dict[str, Any]:
    verdict = one.verdict
    document: dict[str, Any] = {
        **cut_document(one.cut),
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
    searched = [one for one in verified if one.cut.origin == CUSTOM and one.verdict.searched_fully]
    if searched:
        print(
            "twocut proves a custom cut only if its split or body is yielded with it. "
            f"For {len(searched):,} others, a complete search found no solution that is removed."
        )
    for _, _, cut, verdict in worst_first([one for one in verified if one not in searched]):
        if verdict.status in ("unproved", "invalid"):
            print(f"\n{cut.label}. {verdict.sentence}")
        if verdict.witness is not None:
            print(point_text(verdict.witness.point))

"""`twocut cuts`: the cuts of a model's root tableau.

JSON keys:

- `status`, `lp_value`, `status_after`, `lp_value_after`: the LP before and after.
- `cuts`: each has `kind`, `rows`, `side`, `depth`, `coefficients`, `rhs` and `proved`.
  With `--by-bound` they come by their `gain`, which is how far each alone moves the bound.
- `candidates`, `left_out`, `rejected`: how many cuts were considered, passed the limit of
  `allpairs`, and were rejected for each reason.
- `separation_seconds`: from the optimal basis to the finished cuts.
- `reason`: set if there is no cut, or no integer row to pair.
- `presolved`: only with `--presolve`, where the cuts hold for the presolved model alone.
"""

import math
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.cut import Cut
from twocut.errors import faults_placed
from twocut.formats.stored.json_values import finite_or_null
from twocut.formats.writers import write_model_file
from twocut.nodes.cutting_step import CuttingStep, cutting_step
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
from twocut_app.cli.output import cut_document, print_facts, print_json, print_table
from twocut_app.cli.progress import command_progress

_CUTS_SHOWN = 40
_TERMS_SHOWN = 6


def cuts(
    model: ModelArgument,
    generator: GeneratorOption = DEFAULT_GENERATOR,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the model with its cuts: LP if .lp, else MPS."),
    ] = None,
    prove: Annotated[
        bool | None,
        typer.Option(
            "--prove/--no-prove",
            help="Prove every cut, or none. By default, as many as some seconds' work allows.",
            show_default=False,
        ),
    ] = None,
    by_bound: Annotated[
        bool,
        typer.Option(
            "--by-bound", help="Rank the cuts by how far each moves the bound: an LP each."
        ),
    ] = False,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Make the cuts of the LP's optimal tableau, and solve the LP again with them."""
    chosen = open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    import_module("scipy.sparse")  # Otherwise its loading would count as `separation_seconds`.
    with faults_placed("At the root"):
        relaxation = opened.relaxation()
        relaxation.solve()
        command_progress().report("Generating the cuts")
        step = cutting_step(relaxation, chosen, opened.safeguards)
    if prove is not False and step.cuts:
        step = _proved(step, every_cut=bool(prove))
    if step.left_out:
        note = f"Note: allpairs met its limit, and left out {step.left_out:,} shallower cuts."
        print(note, file=sys.stderr)
    obstacle = step.rounds[0].obstacle() if step.rounds else None
    reason = obstacle or no_pair_reason(step.before, opened.safeguards)
    if out is not None:
        write_model_file(out, step.after.model)
    gains = _gains(step) if by_bound else None
    if json:
        mark = {"presolved": True} if opened.model.presolved else {}
        print_json(_document(step, gains) | {"reason": reason and reason.explanation} | mark)
        return
    if step.before.optimal:
        _print(step, gains)
    if reason is not None:
        print(reason.explanation)


def _proved(step: CuttingStep, *, every_cut: bool) -> CuttingStep:
    from twocut.nodes.proved_step import proved_step  # It loads FLINT.

    step, _, postponed = proved_step(step, command_progress(), every_cut=every_cut)
    if postponed:
        note = f"Note: the proofs of {postponed:,} cuts were left out; --prove does them too."
        print(note, file=sys.stderr)
    return step


def _gains(step: CuttingStep) -> dict[Cut, float]:
    """The gain of each cut, the greatest first."""
    from twocut.diagnosis.gains import gains_of

    gains = zip(step.cuts, gains_of(step.before, step.cuts, command_progress()), strict=True)
    return dict(sorted(gains, key=lambda one: math.inf if math.isnan(one[1]) else -one[1]))


def _document(step: CuttingStep, gains: dict[Cut, float] | None) -> dict[str, Any]:
    return {
        "status": step.before.status,
        "lp_value": finite_or_null(step.before.value),
        "status_after": step.after.status,
        "lp_value_after": finite_or_null(step.after.value),
        "separation_seconds": step.separation_seconds,
        "candidates": step.candidates,
        "left_out": step.left_out,
        "cuts": (
            {
                **cut_document(made),
                "depth": finite_or_null(made.depth),
                "proved": made.proved,
                **({} if gains is None else {"gain": finite_or_null(gains[made])}),
            }
            for made in gains or step.cuts
        ),
        "rejected": _rejections(step),
    }


def _print(step: CuttingStep, gains: dict[Cut, float] | None) -> None:
    shown = [*(gains or sorted(step.cuts, key=lambda made: -made.depth))][:_CUTS_SHOWN]
    if shown:
        rows = (
            (
                made.kind,
                ", ".join(made.rows),
                f"{made.depth:.4g}",
                *([f"{gains[made]:.4g}"] if gains else []),
                _brief(made),
            )
            for made in shown
        )
        print_table(["kind", "rows", "depth", *["gain"] * bool(gains), "cut"], rows)
        if len(step.cuts) > len(shown):
            print(f"These are the {len(shown)} {'best' if gains else 'deepest'}; --json lists all.")
        if any((made.values % 1).any() for made in shown):
            print("Numbers are rounded here; --json and --out give every digit.")
        print()
    after = step.after
    print_facts(
        {
            "Cuts": _counts(Counter(made.kind for made in step.cuts)),
            "Proved": f"{sum(made.proved for made in step.cuts):,} of {len(step.cuts):,}",
            "Rejected": _counts(_rejections(step)),
            "LP value": f"{step.before.value:.10g}",
            "With the cuts": f"{after.value:.10g}" if after.optimal else after.status,
        }
    )


def _brief(made: Cut) -> str:
    return str(made) if len(made.columns) <= _TERMS_SHOWN else f"{len(made.columns)} terms"


def _rejections(step: CuttingStep) -> Counter[str]:
    return Counter(str(made.rejection) for made in step.rejected)


def _counts(counts: Counter[Any]) -> str:
    return ", ".join(f"{count} {label}" for label, count in counts.items()) or "none"

"""`twocut dive`: one dive towards a known solution.

A saved dive as `MODEL` is shown as it was run, and takes no settings. A new dive ignores a stored
basis. In `--save-node`, one round past the last is the LP after the cuts. JSON keys:

- `status` (`integral`, `depth-limit`, `time-limit` or `failed`), `generator`, `seed`, `seconds`,
  `remarks`.
- `lp_value`, `target_value`, `target_proved_optimal`: the ends of the gap.
- `gap_closed`: per cent by depth, and 100 if there is no gap.
- `nodes`: each has `bound`, `gap_closed`, `fixed_variable`, `fixed_value`, `integer_rows`,
  `fractional_rows`, `gmi_cuts`, `split_cuts`, `other_two_row_cuts` and `rejected_cuts`.
- `failures`: each has `kind`, `depth` and `message`. The kind `invalid-cut` adds `round`, `rows`,
  `origin`, `coefficients`, `rhs`, `violation` and `tolerance`. The others are `solver` (HiGHS gave
  up or contradicted x*), `generator` (yours failed), `crash` (a study's process kept dying) and
  `error` (the dive could not run).
- `made_by`: the versions of `twocut` and of `highs`, the `platform`, and the `generator`, with a
  hash of its source if it is yours. It is empty for a dive that twocut 1.1 or earlier saved.

The status is 2 if HiGHS finds no x* in time.
"""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.errors import InputError
from twocut.experiments.dive.diver import generator_for, run_dive
from twocut.experiments.dive.outcome import node_figures
from twocut.experiments.dive.records import Dive, Failure
from twocut.experiments.dive.saved import save_dive
from twocut.experiments.dive.settings import TIME_LIMIT, DiveSettings
from twocut.experiments.dive.stored_records import failure_document
from twocut.experiments.dive.target import (
    SOLVE_TIME_LIMIT,
    NoOptimumError,
    Target,
    find_target,
)
from twocut.formats.bases import highs_basis_text
from twocut.formats.files import write_atomically
from twocut.formats.stored.json_values import finite_or_null
from twocut.formats.stored.sizes import require_room_for_model
from twocut.formats.writers import mps_text
from twocut.provenance import made_by, made_by_text
from twocut.separation.generators.registry import DEFAULT_GENERATOR
from twocut_app.cli import dive_options
from twocut_app.cli.arguments import (
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
    parse_safeguards,
)
from twocut_app.cli.generator_option import (
    GeneratorOption,
    open_generator_option,
    require_no_generator_fault,
)
from twocut_app.cli.inputs import OpenedModel, open_model_argument, show_notes
from twocut_app.cli.output import Status, print_facts, print_json, print_table, require_folders
from twocut_app.cli.progress import command_progress
from twocut_app.picture.export.endings import FIGURE_ENDINGS, ending_of
from twocut_app.report.wording import ending, fixing_text, kinds_text, remarks


def dive(
    model: ModelArgument,
    generator: GeneratorOption = DEFAULT_GENERATOR,
    seed: Annotated[int, typer.Option(metavar="N", help="Decides the branchings.")] = 0,
    solution: dive_options.SolutionOption = None,
    rounds: dive_options.RoundsOption = 1,
    max_depth: dive_options.MaxDepthOption = None,
    time_limit: dive_options.TimeLimitOption = TIME_LIMIT,
    solve_time_limit: dive_options.SolveTimeLimitOption = SOLVE_TIME_LIMIT,
    base: dive_options.BaseOption = "gmi",
    safeguards: SafeguardsOption = "",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the dive, with all its nodes.")
    ] = None,
    save_node: Annotated[
        tuple[str, Path] | None,
        typer.Option(
            metavar="DEPTH[:ROUND] STEM", help="Write a node's LP and basis to STEM.mps and .bas."
        ),
    ] = None,
    save_report: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="If the dive fails, write that node as a bug report."),
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Draw the gap closed: FILE.svg, or FILE.tex for pgfplots."
        ),
    ] = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Test cuts down one path of a branch-and-bound tree, towards a known solution x*."""
    settings = DiveSettings(
        base=base,
        seed=seed,
        rounds=rounds,
        max_depth=max_depth,
        time_limit=time_limit,
        safeguards=parse_safeguards(safeguards),
    ).with_generator(open_generator_option(generator))
    place = save_node and _parse_place(save_node[0])
    outputs = [path for path in (out, save_report, plot, save_node and save_node[1]) if path]
    require_folders(*outputs)
    if plot is not None:
        ending_of(plot, *FIGURE_ENDINGS)
    generator_for(settings)  # A misspelt name is refused before the search for x*.
    opened = open_model_argument(model, sense, safeguards=safeguards, presolve=presolve)
    if (done := opened.dive) is None:
        if out is not None:
            require_room_for_model(opened.model)
        settings = replace(settings, safeguards=opened.safeguards)
        done = _run(opened, settings, solution, solve_time_limit)
    elif settings != DiveSettings() or solution or opened.model.sense != done.model.sense:
        raise InputError(
            "A saved dive is shown as it was run, so it takes no settings and no other sense. "
            "To dive again, write its model with --save-node 0 STEM and give STEM.mps."
        )
    if outputs and not _started(done):
        raise InputError(f"There is nothing to write. {done.failures[0].message}")
    if json:
        print_json(_document(done))
    elif _started(done):
        _print(done)
    else:
        print(done.failures[0].message)
    if out is not None:
        save_dive(done, out)
    if plot is not None:
        from twocut_app.figures.pictures import dive_figure

        dive_figure(done).save(plot)
    if save_node and place:
        lp, basis = done.lp_at(*place)
        write_atomically(f"{save_node[1]}.mps", mps_text(lp))
        write_atomically(f"{save_node[1]}.bas", highs_basis_text(lp, basis))
    if save_report is not None and done.failures:
        from twocut.diagnosis.bug_report import BugReport, report_text

        write_atomically(save_report, report_text(BugReport.of_failure(done, done.failures[0])))
    elif save_report is not None:
        show_notes([f"The dive did not fail, so {save_report} is not written."])
    if any(failure.kind == "invalid-cut" for failure in done.failures):
        raise typer.Exit(Status.INVALID_CUT)
    require_no_generator_fault(done.failures)


def _run(
    opened: OpenedModel, settings: DiveSettings, solution: Path | None, solve_seconds: float
) -> Dive:
    model = opened.model
    try:
        progress = command_progress()
        if (target := dive_options.known_target(opened, solution)) is None:
            progress.report("Looking for x*")
            target = find_target(model, solve_seconds, progress)
        return run_dive(model, target, settings, progress)
    except NoOptimumError as error:  # An answer about the model, as it is for the other commands.
        nowhere, failure = Target(math.nan, None, "value"), Failure("error", 0, str(error))
        return Dive(
            model,
            nowhere,
            settings,
            math.nan,
            status="failed",
            failures=(failure,),
            made_by=made_by(settings.generator),
        )


def _started(done: Dive) -> bool:
    return not math.isnan(done.target.value)


def _parse_place(text: str) -> tuple[int, int]:
    """The depth, and the index of the round."""
    if not (match := re.fullmatch(r"([0-9]{1,9})(?::([1-9][0-9]{0,8}))?", text)):
        raise InputError(
            f"--save-node needs a depth, or a depth and a round from 1 as in 3:2, not {text!r}."
        )
    return int(match[1]), int(match[2] or 1) - 1


def _document(done: Dive) -> dict[str, Any]:
    return {
        "status": done.status,
        "generator": done.settings.generator,
        "seed": done.settings.seed,
        "lp_value": finite_or_null(done.lp_value),
        "target_value": finite_or_null(done.target.value),
        "target_proved_optimal": done.target.source == "optimal",
        "gap_closed": done.gap_closed,
        "failures": [failure_document(failure) for failure in done.failures],
        "nodes": [figures._asdict() for figures in node_figures(done)],
        "remarks": remarks(done),
        "seconds": done.seconds,
        "made_by": dict(done.made_by),
    }


def _print(done: Dive) -> None:
    headers = ("depth", "fixed", "bound", "gap %", "int", "frac", "added", "rejected")
    rows = [
        (
            depth,
            fixing_text(node),
            f"{figures.bound:.9g}",
            f"{figures.gap_closed:z.2f}",
            figures.integer_rows,
            figures.fractional_rows,
            kinds_text(node.cut_counts(rejected=False)),
            kinds_text(node.cut_counts(rejected=True)),
        )
        for depth, (node, figures) in enumerate(zip(done.nodes, node_figures(done), strict=False))
    ]
    if rows:
        print_table(headers, rows)
        print()
    facts = {"LP value": f"{done.lp_value:.10g}"} if done.nodes else {}
    print_facts(
        facts
        | {
            "x*": f"{done.target.value:.10g} ({done.target.label})",
            "Made by": made_by_text(done.made_by),
        }
    )
    for line in (ending(done), *remarks(done), *(failure.message for failure in done.failures)):
        print(line)

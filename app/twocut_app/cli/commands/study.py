"""`twocut study`: many dives, compared by generator.

One `--sense` and one `--safeguards` hold for all models. `dives.csv` has `instance`, `generator`,
`seed`, `status`, `depth` and the keys of a dive's `nodes`. JSON keys:

- `dives`, `resumed`, `failures`, `invalid_cuts`, `time_outs`: counts.
- `instances`, `left_out`: the models in the averages, and the others with their reasons.
- `gap_closed`: the mean per cent, by generator and depth.
- `quade`: by depth, `statistic` (null if infinite), `p_value`, and `pairwise` with `generators`,
  `p_value` and `better`. It is empty with one generator or one block.
- `branchings`, `branchings_quade`, `branchings_cut_short`: the same for the branchings that close
  each share of the gap, and how many dives stopped short.
- `depth_ratio`: by model, the mean depth of a root row's deepest two-row cut, in per cent of its
  GMI cut's.
- `failure_details`: each has `instance`, `generator`, `seed`, `kind`, `depth` and `message`; an
  invalid cut also `round`, `rows`, `origin`, `coefficients`, `rhs`, `violation` and `tolerance`.
- `made_by`: `twocut`, `highs`, `platform` and `generator` as in `twocut dive`, and `scip` if it
  ran. Values that differ between dives are all given.

With `--solver`, `dives` counts solves, and these keys replace those on gaps, branchings and depth:

- `solver`: `scip` or `scip-defaults`.
- `nodes`, `seconds`: by generator, geometric means shifted by 100 nodes and by 1 second of the
  processor. A time-out counts at the limit, and takes its seed out of everyone's `nodes`.
- `quade`: as above, for `nodes` and for `seconds`.
- `wrong_optima`: the solves whose optimum another solve or x* beats. Any gives the status 1.

`solves.csv` then has `instance`, `generator`, `seed`, `status`, `seconds`, `nodes`, `value`,
`cuts`, `skipped_rounds` and `separator_seconds`. The status is 2 if every dive or
solve of one generator failed.
"""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from twocut.errors import InputError, SolverError
from twocut.experiments.dive.settings import TIME_LIMIT, DiveSettings
from twocut.experiments.dive.target import SOLVE_TIME_LIMIT, Target, given_target
from twocut.experiments.study.dask_workers import DaskWorkers
from twocut.experiments.study.documents import study_document
from twocut.experiments.study.folder import PAPER_NAME, REPORT_NAME, StudyFolder
from twocut.experiments.study.known_values import read_known_values
from twocut.experiments.study.plan import PAPER_DIVES, Instance, Plan, Solver, names_and_custom
from twocut.experiments.study.runner import Study, run_study
from twocut.experiments.study.workers import LocalWorkers
from twocut.formats.solutions import read_solution
from twocut.lp.model import Sense
from twocut.provenance import made_by_text
from twocut.scip import setup
from twocut.separation.generators.registry import PAPER_GENERATORS
from twocut_app.cli import dive_options
from twocut_app.cli.arguments import (
    MODEL_HELP,
    JsonFlag,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
    parse_safeguards,
)
from twocut_app.cli.generator_option import (
    CUSTOM_HELP,
    open_generator_option,
    require_no_generator_fault,
)
from twocut_app.cli.inputs import open_model_argument, show_notes
from twocut_app.cli.output import Status, print_json, print_table
from twocut_app.cli.progress import command_progress
from twocut_app.report import tables
from twocut_app.report.page import write_study_files
from twocut_app.report.wording import study_remarks, study_tally

_DEFAULT_GENERATORS = ",".join(PAPER_GENERATORS)


def study(
    models: Annotated[list[str], typer.Argument(metavar="MODEL...", help=MODEL_HELP)],
    out: Annotated[
        Path,
        typer.Option(
            metavar="DIR",
            help="Where results are kept. Give it again to resume, also with more dives, "
            "generators or models.",
        ),
    ],
    generators: Annotated[
        str, typer.Option(metavar="G,G", help="The generators to compare.")
    ] = _DEFAULT_GENERATORS,
    generator: Annotated[
        list[str] | None,
        typer.Option(metavar="G", help=f"One more, such as {CUSTOM_HELP}. May be repeated."),
    ] = None,
    dives: Annotated[
        int,
        typer.Option(
            "--dives",
            "--seeds",
            metavar="N",
            help="For each instance and generator. `--seeds` is the same.",
        ),
    ] = PAPER_DIVES,
    solutions: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Holds NAME.sol. HiGHS looks for any that is missing."),
    ] = None,
    values: Annotated[
        Path | None,
        typer.Option(
            metavar="CSV",
            help="With --max-depth 0 or --solver: name,best_value for models with no solution.",
        ),
    ] = None,
    max_depth: dive_options.MaxDepthOption = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The first seed; the rest count up.")] = 0,
    rounds: Annotated[
        int | None,
        typer.Option(
            metavar="K",
            help=f"Rounds of cuts at each node. Default: 1, or {setup.ROUNDS} with --solver.",
        ),
    ] = None,
    time_limit: dive_options.TimeLimitOption = TIME_LIMIT,
    solve_time_limit: dive_options.SolveTimeLimitOption = SOLVE_TIME_LIMIT,
    base: dive_options.BaseOption = "gmi",
    safeguards: SafeguardsOption = "",
    solver: Annotated[
        Solver | None,
        typer.Option(
            help="Compare nodes and seconds of whole solves: by scip without its own cuts, "
            "heuristics and presolve, or by scip-defaults. The generator none is SCIP alone. "
            "Cuts are made down to --max-depth, by default 0, under the safeguards cglgmi. "
            "A known solution or value is SCIP's cutoff."
        ),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Local processes. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Compare generators of cuts on many models, in dives or inside SCIP."""
    if jobs is not None and scheduler is not None:
        raise InputError("Give --jobs or --scheduler, not both: a cluster has its own workers.")
    settings = DiveSettings(
        base=base,
        seed=seed,
        rounds=(setup.ROUNDS if solver else 1) if rounds is None else rounds,
        max_depth=0 if solver and max_depth is None else max_depth,
        time_limit=time_limit,
        safeguards=setup.SAFEGUARDS if solver and not safeguards else parse_safeguards(safeguards),
    )
    listed = [name.strip() for name in generators.split(",") if name.strip()]
    listed += [name for name in generator or () if name not in listed]
    names, custom = names_and_custom(map(open_generator_option, listed))
    plan = Plan(
        _instances(models, sense, solutions, values, presolve=presolve),
        names,
        dives,
        settings,
        solve_time_limit,
        custom,
        solver,
    )
    workers = LocalWorkers(jobs) if scheduler is None else DaskWorkers(scheduler)
    with closing(workers):
        folder = StudyFolder(out, plan)
        show_notes(folder.warnings())
        done = run_study(plan, folder, workers, command_progress())
    write_study_files(done, out)
    if json:
        print_json(study_document(done))
    else:
        _print(done)
        print(f"Wrote {out / REPORT_NAME} and {out / folder.csv_name}.")
        print(f"Its tables and plots are in {out / PAPER_NAME}, as LaTeX and SVG.")
    if done.invalid_cuts or done.wrong_optima:
        raise typer.Exit(Status.INVALID_CUT)
    require_no_generator_fault(failure for _, failure in done.failures)
    for name, failure in done.always_failed.items():
        raise SolverError(f"Every {plan.unit} of {name} failed. The first: {failure.message}")


def _instances(
    models: list[str],
    sense: Sense | None,
    solutions: Path | None,
    values: Path | None,
    *,
    presolve: bool,
) -> tuple[Instance, ...]:
    if solutions is not None and not solutions.is_dir():
        raise InputError(f"--solutions needs a folder, and {solutions} is not one.")
    known = {} if values is None else read_known_values(values)
    instances = []
    for name in models:
        opened = open_model_argument(name, sense, presolve=presolve)
        model = opened.model
        target = Target(known[model.name], None, "value") if model.name in known else None
        if solutions is not None and (file := solutions / f"{model.name}.sol").exists():
            try:
                target = given_target(model, read_solution(file, model))
            except InputError as error:
                raise InputError(f"Cannot use {file}. {error}") from None
        instances.append(Instance(model, target or dive_options.stored_target(opened)))
    return tuple(instances)


def _print(done: Study) -> None:
    comparison = done.comparison
    if done.plan.solver:
        listed = [tables.tree_table(done)]
    else:
        listed = [tables.gap_table(comparison), tables.branching_table(comparison)]
        listed.append(tables.depth_ratio_table(done))
    for table in (*listed, tables.failure_table(done)):
        if table.rows:
            print(table.title)
            print_table(table.headers, table.rows)
            print(*table.notes, "", sep="\n")
    print(study_tally(done), *study_remarks(done), sep="\n")
    print(f"Made by {made_by_text(done.made_by)}.")

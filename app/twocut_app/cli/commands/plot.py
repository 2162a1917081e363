"""`twocut plot`: a picture of one pair of rows, or of a model's feasible region.

A built-in model has a pair of its own. Without `--kind`, a scene's own body is drawn, or else the
cut that Explore opens on. JSON keys: `file`; `kind`, which is `region` for a region and null for no
cut; and `reason`, if the cut is missing or not the one asked for.
"""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from twocut.errors import InputError, LimitError
from twocut.examples import EXAMPLES, load_example
from twocut.formats.files import read_bytes, write_atomically
from twocut.formats.stored.kinds import BUG_REPORT, DIVE, stored_kind
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import Kind, Side
from twocut.geometry.scene import Scene
from twocut.lp.model import Sense
from twocut.outcomes import Reason
from twocut.separation.choose import ChosenCut, choose_cut
from twocut.separation.pairs import Pair
from twocut_app.cli.arguments import BasisOption, JsonFlag, PresolveFlag, SenseOption
from twocut_app.cli.inputs import OpenedModel, open_model_argument, open_scene
from twocut_app.cli.output import print_json
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.export.endings import FIGURE_ENDINGS, ending_of
from twocut_app.picture.export.page import page_html
from twocut_app.picture.export.print_layout import for_export
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.framing import require_drawable
from twocut_app.picture.panel.explain import title

ENDINGS = (*FIGURE_ENDINGS, ".html")


def plot(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE", help="A scene file, or with --pair or --region any MODEL."
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help=f"Ends in {', '.join(ENDINGS)}.")],
    pair: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="X Y", help="The horizontal and the vertical basic variable."),
    ] = None,
    side: Annotated[
        Side | None, typer.Option(help="On which side of f the triangle has its base.")
    ] = None,
    kind: Annotated[
        Literal["triangle", "wedge", "gmi", "best"] | None, typer.Option(help="The cut to draw.")
    ] = None,
    unlifted: Annotated[bool, typer.Option("--unlifted", help="Leave out lifting.")] = False,
    canonical: Annotated[
        bool, typer.Option("--canonical", help="Shear the plane so that a thin body is straight.")
    ] = False,
    region: Annotated[
        bool, typer.Option("--region", help="Draw the feasible region, on the axes of --pair.")
    ] = False,
    rounds: Annotated[
        int | None, typer.Option(metavar="K", help="With --region: after so many rounds of cuts.")
    ] = None,
    generator: Annotated[
        str | None, typer.Option(metavar="G", help="With --region: of the rounds; gmi by default.")
    ] = None,
    beamer: Annotated[
        bool, typer.Option("--beamer", help="With --region: each round as an overlay of a slide.")
    ] = False,
    no_legend: Annotated[bool, typer.Option("--no-legend", help="Leave out the legend.")] = False,
    no_remarks: Annotated[
        bool, typer.Option("--no-remarks", help="Leave out the remarks under the picture.")
    ] = False,
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Draw one pair of rows, or the feasible region, as SVG, TikZ or an HTML page."""
    ending = ending_of(out, *ENDINGS)
    finish = partial(for_export, legend=not no_legend, remarks=not no_remarks)
    if region:
        # A pair's picture needs none of these.
        from twocut.separation.generators.registry import BASELINE
        from twocut_app.cli.region_plot import region_file

        given: dict[str, object] = {
            "--side": side,
            "--kind": kind,
            "--unlifted": unlifted,
            "--canonical": canonical,
        }
        _refuse(given, "belongs to the picture of a pair, and not to --region")
        if beamer and ending not in (".tex", ".tikz"):
            raise InputError(f"--beamer writes LaTeX, so {out} must end in .tex.")
        opened, form = (
            open_model_argument(source, sense, basis, presolve=presolve),
            "beamer" if beamer else ending,
        )
        text, said = region_file(
            opened, pair or (), generator or BASELINE, rounds or 0, form, finish
        )
        write_atomically(out, text)
        if json:
            print_json({"file": str(out), "kind": "region", "reason": None})
        else:
            print(f"Wrote {out}: the region. {said}")
        return
    given = {"--rounds": rounds is not None, "--generator": generator, "--beamer": beamer}
    _refuse(given, "needs --region")
    choice = CutChoice(side, kind)
    chosen, options = _chosen_cut(source, pair, basis, sense, choice, presolve=presolve)
    scene, cut = chosen.scene, chosen.cut
    options = replace(
        options,
        lifted=not unlifted,
        canonical=canonical,
        body=chosen.body,
        point_inside=chosen.point_inside,
    )
    picture, note = finish(draw(scene, cut, options)), _note(chosen, kind)
    if ending == ".html":
        write_atomically(out, page_html(picture, scene, cut, lifted=not unlifted, note=note))
    else:
        write_atomically(out, svg_text(picture) if ending == ".svg" else tikz_text(picture))
    if json:
        print_json({"file": str(out), "kind": cut and cut.kind, "reason": note or None})
    else:
        print(f"Wrote {out}: {'no cut' if cut is None else title(scene, cut)}. {note}".rstrip())


def _refuse(options: dict[str, object], why: str) -> None:
    """Raise `InputError` for the first of these options that is given."""
    for name, value in options.items():
        if value:
            raise InputError(f"{name} {why}.")


def _chosen_cut(
    source: str,
    names: tuple[str, str] | None,
    basis: Path | None,
    sense: Sense | None,
    choice: CutChoice,
    *,
    presolve: bool,
) -> tuple[ChosenCut, Options]:
    """The cut to draw, and for a bug report with an invalid cut, that cut and x* too."""
    if names is None and _may_be_scene(source):
        if basis is not None or sense is not None or presolve:
            option = "--basis" if basis else "--sense" if sense else "--presolve"
            raise InputError(f"{option} belongs to a model, so it needs --pair X Y.")
        scene = _scene_file(source)
        require_drawable(scene)
        return choose_cut(scene, choice), Options()
    opened = open_model_argument(source, sense, basis, presolve=presolve)
    if names is None:
        names, own = _own_pair(source, opened)
        asked = choice.side or choice.kind
        choice = CutChoice(choice.side or own.side, choice.kind or own.kind) if asked else own
    first, second = map(opened.model.column_index, names)
    pair = Pair.of(opened.relaxation().tableau(opened.safeguards), first, second)
    require_drawable(pair.standalone_scene)
    if (invalid := opened.invalid_cut) is None or opened.solution is None:
        return choose_cut(pair, choice), Options()
    from twocut.diagnosis.removed import removed_shadow

    removed, solution = (
        removed_shadow(pair.tableau, pair.rows, invalid, opened.solution),
        opened.solution[[first, second]],
    )
    return choose_cut(pair, choice), Options(solution=solution, removed=removed)


def _may_be_scene(source: str) -> bool:
    """Whether SOURCE is neither an example, a saved dive nor a bug report."""
    if not os.path.isfile(source):  # noqa: PTH113 - Path's own raises on a name that is too long.
        return source not in EXAMPLES
    try:
        return stored_kind(read_bytes(source), Path(source).name) not in (DIVE, BUG_REPORT)
    except LimitError:
        return True  # It may be a large model, and the scene's refusal then asks for a pair.


def _scene_file(source: str) -> Scene:
    try:
        return open_scene(Path(source))
    except InputError as error:
        if source.lower().endswith(".json") or not os.path.isfile(source):  # noqa: PTH113
            raise
        hint = "For a model, name two variables with --pair X Y."
        raise InputError(f"{hint} As a scene: {error}") from None


def _own_pair(source: str, opened: OpenedModel) -> tuple[tuple[str, str], CutChoice]:
    """The pair and the cut that a bug report or a built-in example opens on."""
    if (report := opened.report) is not None and report.pair is not None:
        names = report.model.column_names
        return (names[report.pair[0]], names[report.pair[1]]), report.cut
    example = None if Path(source).is_file() else EXAMPLES[source]
    changed = opened.model.presolved or (
        example and opened.model.sense != load_example(source).sense
    )
    if example and example.pair and not changed:
        return example.pair, CutChoice(example.side, example.kind)
    raise InputError(f"Name two variables of {opened.model.name} with --pair X Y, or use --region.")


def _note(chosen: ChosenCut, kind: Kind | None) -> str:
    outcome = chosen.outcome
    if isinstance(outcome, str):
        return outcome.explanation if isinstance(outcome, Reason) else outcome
    if kind == "wedge" and outcome.kind == "triangle":
        return "A wedge needs the horizontal variable to be at a bound, on this side."
    return ""

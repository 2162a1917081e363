"""`twocut cut`: the cuts of one scene.

JSON keys:

- `cuts`: each has `kind`, a value for each ray in `unlifted` and in the lifted `coefficients`, and
  without `--exact` also `proved`. First come `triangle`, `wedge` and `split`, with `side`, `case`,
  and `eta` and `mu` before any shear. Then come `gmi` with its `axis` (0 or 1), the scene's own
  `body`, and `best`.
- `reasons`: why `left`, `right` or `best` gives no cut.

A body that holds a lattice point within the bounds gives status 2.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.arrays import Number, to_fraction
from twocut.exact.scenes import proved_scene_cuts
from twocut.geometry.paper.cuts import SceneCut, SceneCuts
from twocut.geometry.scene import Scene
from twocut.notation import number_text
from twocut_app.cli.arguments import JsonFlag
from twocut_app.cli.inputs import open_scene
from twocut_app.cli.output import print_json, print_table


def cut(
    scene: Annotated[Path, typer.Argument(metavar="SCENE", help="A scene file (JSON).")],
    exact: Annotated[bool, typer.Option("--exact", help="Compute in fractions.")] = False,
    best: Annotated[bool, typer.Option("--best", help="Add the best unlifted cut.")] = False,
    json: JsonFlag = False,
) -> None:
    """List the cuts of one pair of rows."""
    opened = open_scene(scene)
    found = proved_scene_cuts(opened, exact=exact, best=best)
    if json:
        print_json(
            {
                "cuts": [_document(made, exact) for made in found.cuts],
                "reasons": {what: reason.value for what, reason in found.reasons.items()},
            }
        )
    else:
        _print(opened, found, exact)


def _document(made: SceneCut, exact: bool) -> dict[str, Any]:
    def number(value: Number) -> str | float:
        return str(to_fraction(value)) if exact else float(value) + 0.0

    document: dict[str, Any] = {"kind": made.kind}
    if (how := made.construction) is not None:
        document |= {"side": how.side, "case": how.case}
        document |= {"eta": number(how.eta), "mu": number(how.mu)}
    if made.axis is not None:
        document["axis"] = made.axis
    if not exact:
        document["proved"] = made.proved
    return document | {
        "unlifted": [number(value) for value in made.unlifted],
        "coefficients": [number(value) for value in made.coefficients],
    }


def _print(scene: Scene, found: SceneCuts, exact: bool) -> None:
    text = str if exact else number_text
    for made in found.cuts:
        title = made.kind if made.axis is None else f"GMI cut of {scene.axis_names[made.axis]}"
        if (how := made.construction) is not None:
            title = f"{how.side} {title}, case {how.case}, eta {text(how.eta)}, mu {text(how.mu)}"
        print(title)
        columns = zip(scene.names, scene.integer, made.unlifted, made.coefficients, strict=True)
        print_table(
            ["ray", "type", "unlifted", "coefficient"],
            (
                (name, "integer" if integer else "continuous", text(unlifted), text(lifted))
                for name, integer, unlifted, lifted in columns
            ),
        )
        print()
    for what, reason in found.reasons.items():
        print(f"No {what} cut. {reason.explanation}")

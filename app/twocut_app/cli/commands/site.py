"""`twocut site`: the whole app as static files.

JSON has `index`, the path of the first page, and `bytes`, the size of all that was written.
"""

from typing import Annotated

import typer

from twocut_app.cli.arguments import ForceFlag, JsonFlag, LessonsOption, SiteFolderOption
from twocut_app.cli.output import print_json
from twocut_app.cli.progress import command_progress


def site(
    out: SiteFolderOption,
    models: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[MODEL...]",
            help="Model files or examples' names to offer. The site opens with the first.",
        ),
    ] = None,
    lessons: LessonsOption = None,
    force: ForceFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Write the whole app as a site that runs in the visitor's browser.

    It needs Node.js 20 or later, with npm. The first run fetches about 65 MB with pip and npm, and
    keeps it in the folder TWOCUT_CACHE, by default ~/.cache/twocut.
    """
    from twocut_app.site.build import INDEX, write_site

    size = write_site(out, models or [], lessons, command_progress(), force=force)
    if as_json:
        print_json({"index": str(out / INDEX), "bytes": size})
        return
    print(f"Wrote {size / 1e6:.1f} MB into {out}. Copy that folder to any web host.")
    print(f"To try it first, run `python -m http.server -d {out}` and open http://localhost:8000.")

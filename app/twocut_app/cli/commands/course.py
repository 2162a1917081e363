"""`twocut course`: lessons as a static site.

JSON keys: `index` (the first page), `lessons` (each one's page), `bytes`, `remarks` and `removed`.
"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from twocut.errors import InputError
from twocut_app.cli.arguments import ForceFlag, JsonFlag, SiteFolderOption
from twocut_app.cli.output import print_json
from twocut_app.cli.progress import command_progress


def course(
    out: SiteFolderOption,
    lessons: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A folder of your own lessons, in place of twocut's."),
    ] = None,
    title: Annotated[str | None, typer.Option(help="The heading of the site's first page.")] = None,
    force: ForceFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """Write the lessons as a site that needs no server."""
    from twocut_app.course import site
    from twocut_app.course.folder import check_folder, write_folder
    from twocut_app.lessons.library import builtin_lessons, read_lessons

    chosen, refusals = (builtin_lessons(), []) if lessons is None else read_lessons(lessons)
    if refusals:
        raise InputError("\n".join(refusals))
    # Before the work, which takes a while.
    check_folder(out, site.file_names(chosen), "course", force=force)
    files, remarks = site.build_site(chosen, title or site.DEFAULT_TITLE, command_progress())
    removed = write_folder(out, files, "course", force=force, tidy=site.LESSON_PAGES)
    index, size = out / site.INDEX, sum((out / name).stat().st_size for name in files)
    if as_json:
        pages = {name: str(out / site.page_name(name)) for name in chosen}
        found = {"index": str(index), "lessons": pages, "bytes": size, "remarks": remarks}
        print_json({**found, "removed": list(map(str, removed))})
        return
    for remark in (*remarks, *(f"Removed {path}, whose lesson is gone." for path in removed)):
        print(f"twocut: {remark}", file=sys.stderr)
    count = f"{len(chosen)} lesson" + "s" * (len(chosen) > 1)
    print(f"Wrote {count} in {size / 1e6:.1f} MB. Open {index} in a browser.")

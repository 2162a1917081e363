"""A lecturer's models and lessons: checked as the site is built, and found again in the browser."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path

from twocut.browser import MAX_FILE_BYTES
from twocut.errors import InputError
from twocut.examples import open_model
from twocut.formats.files import read_bytes
from twocut.lp.solver.highs import require_browser_size

_IN_PACK = "twocut_app/site/own"
_IN_BROWSER = Path(__file__).with_name("own")


def own_files(models: Sequence[str], lessons: Path | None) -> dict[str, bytes]:
    """The files to add to twocut's pack. Raises `InputError` if the site could not open one."""
    from twocut_app.lessons.library import read_lessons

    files, offered = {}, {}
    for number, given in enumerate(models):
        model, path = open_model(given), Path(given)
        require_browser_size(model)
        if model.name in offered:
            raise InputError(f"Two of the models are named {model.name!r}. Rename one of them.")
        offered[model.name] = given
        if path.is_file():
            if path.stat().st_size > MAX_FILE_BYTES:
                raise InputError(f"{given} is too large for a browser, so leave it out.")
            offered[model.name] = place = f"models/{number}/{path.name}"
            files[place] = read_bytes(path)
    files["models.json"] = json.dumps(offered).encode()
    if lessons is not None:
        if refusals := read_lessons(lessons).refusals:
            raise InputError("\n".join(refusals))
        paths = [lessons] if lessons.is_file() else lessons.glob("[!.]*.toml")
        files |= {f"lessons/{path.name}": read_bytes(path) for path in paths}
    return {f"{_IN_PACK}/{path}": data for path, data in files.items()}


def own_models() -> dict[str, str]:
    """In the browser: each offered model's path or example's name, under the model's name."""
    listing = _IN_BROWSER / "models.json"
    offered = json.loads(listing.read_bytes()) if listing.exists() else {}
    return {name: str(_IN_BROWSER / at) if "/" in at else at for name, at in offered.items()}


def own_lessons() -> Path | None:
    """In the browser: the folder of the lecturer's lessons, if there are any."""
    folder = _IN_BROWSER / "lessons"
    return folder if folder.is_dir() else None

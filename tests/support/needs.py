"""Things a test may need that a user's machine may lack: data, programs and optional libraries."""

import os
import shutil
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
NO_DATA = "there is no reference data; CONTRIBUTING.md says how TWOCUT_DATA names it"

_NAMED = os.environ.get("TWOCUT_DATA")
# The folder of reference data. An empty TWOCUT_DATA means none, even if the default exists.
DATA = Path(_NAMED).expanduser().resolve() if _NAMED else PROJECT.parent / "shared" / "data"
HAS_DATA = DATA.is_dir() if _NAMED is None else bool(_NAMED)
# docs/make_data.py makes only the first two, which is enough for the experiments.
_WHOLE = ("miplib3", "solutions", "inputs", "writers", "pairs.jsonl", "bodies.txt")


def missing(reason):
    """Skip on a user's machine, and fail in CI, which installs all that the tests need."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must not skip this test: {reason}")
    pytest.skip(reason)


def data_path(relative=""):
    """A file or folder of the reference data. Without that data, the test is left out."""
    if not HAS_DATA:
        pytest.skip(NO_DATA)
    if not all((DATA / entry).exists() for entry in _WHOLE):
        missing(f"{DATA} is only a part of the reference data; an empty TWOCUT_DATA does without")
    if not (DATA / relative).exists():
        missing(f"the reference data lacks {DATA / relative}")
    return DATA / relative


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or missing(
        f"{names[0]} is not installed"
    )


def python_mip():
    """Leaves the test out where python-mip is not installed, as on systems with no wheel for it."""
    if find_spec("mip") is None:
        missing("python-mip is not installed; the cgl extra brings it")


def library(name):
    """An optional library, imported. The test is left out where it is not installed."""
    if find_spec(name) is None:
        missing(f"{name} is not installed; the test extra brings it where it has a wheel")
    return import_module(name)

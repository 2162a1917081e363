"""Things a test may need that a user's machine may lack."""

import os
import shutil
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
SHARED = PROJECT.parent / "shared"


def missing(reason):
    """Skip on a user's machine; in CI nothing may be skipped."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must not skip this test: {reason}")
    pytest.skip(reason)


def shared_path(relative):
    path = SHARED / relative
    if not path.exists():
        missing(f"the reference data ../shared/{relative} is not here")
    return path


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or missing(
        f"{names[0]} is not installed"
    )

"""Which programs made a result, so that it can be cited and made again."""

import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata

from twocut.lp.solver import highs

_TITLES = {"twocut": "twocut", "highs": "HiGHS", "scip": "SCIP"}
_CIRCUMSTANCES = {"platform": "on", "generator": "with"}


def made_by(generator: str | None = None, *, scip: bool = False) -> dict[str, str]:
    """The versions of twocut and HiGHS here, the platform, and any generator or SCIP in use."""
    found = {
        "twocut": _twocut_version(),
        "highs": highs.version(),
        "scip": _scip_version() if scip else None,
        "platform": f"{platform.system()} {platform.machine()}, Python {platform.python_version()}",
        "generator": generator,
    }
    return {key: value for key, value in found.items() if value is not None}


def merged(records: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """One record for many results. Where they differ, a key has all its values."""
    values: dict[str, dict[str, None]] = {}
    for record in records:
        for key, value in record.items():
            values.setdefault(key, {})[value] = None
    return {key: " and ".join(distinct) for key, distinct in values.items()}


def made_by_text(record: Mapping[str, str]) -> str:
    """A record in words, such as `twocut 1.1.0, HiGHS 1.16.1, on Linux x86_64, Python 3.11.2`."""
    parts = [f"{title} {record[key]}" for key, title in _TITLES.items() if key in record]
    parts += [f"{word} {record[key]}" for key, word in _CIRCUMSTANCES.items() if key in record]
    return ", ".join(parts) or "twocut 1.1 or earlier"


@cache
def _twocut_version() -> str:
    try:
        return metadata.version("twocut")
    except metadata.PackageNotFoundError:
        return "of unknown version"


@cache
def _scip_version() -> str:
    from pyscipopt import Model

    scip = Model()
    return f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"

"""Running Python under Pyodide in Node, started just as the site starts it in a browser."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from twocut_app.site import ASSETS
from twocut_app.site.packs import PythonFiles
from twocut_app.site.runtime import node_program


def run_under_pyodide(
    files: PythonFiles, code: str, mounts: Mapping[str, Path]
) -> subprocess.CompletedProcess[str]:
    """Run `code`, which sees each folder of `mounts` at its key. Output and errors are kept."""
    node = node_program("node")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, data in (files.scripts() | files.packs(level=0)).items():
            (folder / path).write_bytes(data)
        script = b"\n".join((ASSETS / part).read_bytes() for part in ("boot.js", "node.js"))
        (folder / "run.mjs").write_bytes(script)
        task = {"code": code, "mounts": {at: str(path) for at, path in mounts.items()}}
        (folder / "task.json").write_text(json.dumps(task), encoding="utf-8")
        return subprocess.run(
            [node, "run.mjs"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )

"""Runs the benchmarks named on the command line, or all, each in a process of its own."""

import compileall
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
_ONE = (
    "import importlib, json, sys;"
    "figures = importlib.import_module('benchmarks.' + sys.argv[1]).measure();"
    "rounded = json.loads(json.dumps(figures, default=float),"
    " parse_float=lambda text: float(f'{float(text):.4g}'));"
    "print(json.dumps(rounded, indent=1))"
)


def main(names):
    known = sorted(path.stem for path in HERE.glob("*.py") if "def measure(" in path.read_text())
    known.remove("run")
    if unknown := set(names) - set(known):
        return f"No benchmark {', '.join(unknown)}. Choose from {', '.join(known)}."
    for package in ("twocut", "app"):  # As pip does for an installed package.
        compileall.compile_dir(HERE.parents[1] / package, quiet=1)
    environment = {**os.environ, "PYTHONPATH": str(HERE.parent), "OPENBLAS_NUM_THREADS": "1"}
    failed = []
    for name in names or known:
        print(f"== {name}", flush=True)
        if subprocess.run([sys.executable, "-c", _ONE, name], env=environment).returncode:
            failed.append(name)
    return f"Failed: {', '.join(failed)}." if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

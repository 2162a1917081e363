"""`twocut site`: the whole app as static files, which run under Pyodide in the visitor's browser.

Start at `build`. It takes the pinned `runtime`, sorts its files and twocut's into `packs`, has
`bytecode` compile them under `node`, and writes the `page` and the `licences` into a `folder`.

In the browser, assets/page.js starts assets/worker.js, which calls `tab`. From there on it is the
same app, over `transport.worker`. `stand_ins` has what little it needs of SciPy and Shapely.
"""

from pathlib import Path

ASSETS = Path(__file__).with_name("assets")

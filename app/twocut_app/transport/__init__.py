"""How the page and Python exchange messages, and all use of Panel's, Bokeh's and Tornado's insides.

Start with `assumptions`. It lists what we rely on beyond those libraries' public interfaces, and
what happens instead when one of them no longer holds. ruff keeps such code out of other packages.

`components`: the Panel components that the widgets and the plane are built on.
`direct`: the direct channel, a quicker way for their messages than Bokeh's protocol.
`session`: running code in a browser tab's Bokeh session, and the template of its page.
`worker`: what takes the place of both on the static site, where Python runs in the browser.
`server`: the Tornado server and its routes. `hosts`: the names under which it answers.
`addresses`: where a class reaches it.
`assets`: the browser's half. feed.js is a component's end, direct.js the direct channel's,
worker_line.js the worker's, and embedding.js fits the app into another page.
"""

from pathlib import Path

ASSETS = Path(__file__).with_name("assets")

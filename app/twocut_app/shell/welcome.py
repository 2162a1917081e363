"""The line above the first picture: what the picture shows, and three ways to go on."""

from __future__ import annotations

from collections.abc import Callable

from twocut.examples import DEFAULT_EXAMPLE
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.files import Upload
from twocut_app.widgets.markup import tag

_SENTENCE = (
    "A shape around the LP optimum f, with no integer point inside, "
    "gives a cut that removes f and keeps every solution."
)


class Welcome(Text):
    """It stands whenever Explore shows the default example's first LP, so also after a reload."""

    behaviour = "welcome"

    def __init__(
        self,
        workspace: Workspace,
        start_typing: Callable[[], object],
        open_file: Callable[[str, bytes], object],
    ) -> None:
        super().__init__(styles={"flex": "none"})
        self._workspace = workspace
        ways = (
            Button("Learn how", lambda: workspace.param.update(view="learn"), primary=True),
            Button("Type a model", start_typing),
            Upload("Open a file", open_file, tip="An MPS or LP file"),
        )
        self._line = tag("aside", tag("p", _SENTENCE), tag("div", ways, class_="bar"))
        workspace.param.watch(self._follow, ["view", "node"])
        self._follow()

    def _follow(self, *_: object) -> None:
        workspace = self._workspace
        is_first = workspace.example == DEFAULT_EXAMPLE and workspace.at_root
        has_picture = workspace.view == "explore" and not workspace.switched_sense
        self.show(self._line if is_first and has_picture else None)

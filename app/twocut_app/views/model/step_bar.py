"""The bar above the picture: a step back or on, the LP's number and bound, and the menu."""

from __future__ import annotations

from twocut.nodes.rounds import Rounds
from twocut_app.state.lps import own_label
from twocut_app.views.model import wording
from twocut_app.views.model.cut_chooser import CutChooser
from twocut_app.views.model.session import RoundsSession
from twocut_app.views.model.walk import Walk
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, heading, spacer, tag


class StepBar:
    """Steps through the rounds, their working or a comparison. `ending` stands at its right."""

    def __init__(
        self, session: RoundsSession, chooser: CutChooser, walk: Walk, ending: Content
    ) -> None:
        self._walk = walk
        self._session, self._chooser, self._ending = session, chooser, ending
        self._back = Button("Back", self._go_back, icon="previous", compact=True, key="ArrowLeft")
        self._on = Button("Next", self._go_on, icon="next", compact=True, key="ArrowRight")
        self.block = Text()

    def redraw(self, *, hidden: bool = False) -> None:
        session, rounds = self._session, self._session.rounds
        if rounds is None or hidden:
            self.block.show()
            return
        position = session.workspace.region.comparing
        title = f"LP {(rounds.position if position is None else position) + 1}"
        if self._walk.step is not None:
            position, can_go_on = rounds.position, True
            title = f"LP {position} → {position + 1}"
            about: Content = f"step {self._walk.position + 1} of {self._walk.count}"
        elif position is None:
            position, about = rounds.position, self._about(rounds)
            can_go_on = rounds.current.status == "optimal" and not rounds.current.integral
            if self._chooser.branching.is_done_here and not session.rows:
                can_go_on = self._chooser.branching.can_go_on
        else:
            about = None
            can_go_on = any(position < len(run.moves) for run in session.comparison or ())
        if about and session.tree is not None and len(session.tree) > 1:
            title = f"Node {session.tree.number_of(rounds.current)}"
        with self.block.changing():
            self._back.enabled = position > 0 or bool(session.rows)
            self._on.enabled = can_go_on
            steps = self._back, self._on, heading(title)
            self.block.show(tag("div", steps, about, spacer(), self._ending, class_="bar"))

    def press(self, direction: int) -> None:
        """Do what the button for Next, or with -1 for Back, does."""
        if (button := self._on if direction > 0 else self._back).enabled:
            button.on_click()

    def _about(self, rounds: Rounds) -> Content:
        """The bound, after the name of the first LP unless that is the root."""
        label, lp = own_label(rounds.lps[0]), rounds.current
        value = tag("b", wording.bound(lp), data_fact="bound")
        return (
            tag("span", label, class_="muted") if label else None,
            tag("span", "bound " * bool(lp.point), value),
        )

    def _go_back(self) -> None:
        session, position = self._session, self._session.workspace.region.comparing
        if self._walk.step is not None:
            self._walk.go_back()
        elif position is not None:
            session.go_to(position - 1)
        elif session.rounds is not None:  # The first step back only gives up the chosen rows.
            session.go_to(session.rounds.position - (not session.rows))

    def _go_on(self) -> None:
        if self._walk.step is not None:
            self._walk.go_on()
        elif (position := self._session.workspace.region.comparing) is not None:
            self._session.go_to(position + 1)
        else:
            self._chooser.step()

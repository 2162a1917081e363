"""A cut of a generator of one's own, which no pair's construction gives and Explore cannot draw."""

from __future__ import annotations

from contextlib import suppress

from twocut.cut import Cut
from twocut.diagnosis.removed import clearest_pair, removed_shadow
from twocut.diagnosis.wording import cut_text
from twocut.errors import LimitError
from twocut.experiments.dive.records import Dive
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.separation.pairs import Pair
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.framing import require_drawable
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import Content, tag, trusted

_MOST_CHARACTERS = 600
_SIZE = 640, 420


def own_cut_content(dive: Dive, depth: int, round: int, cut: Cut, progress: Progress) -> Content:
    """The cut as it entered the LP, and what it removes in the plane that shows that best."""
    relaxation = Relaxation(*dive.lp_at(depth, round), progress)
    tableau, picture, text = relaxation.tableau(dive.settings.safeguards), None, cut_text(cut)
    if (rows := clearest_pair(tableau, cut)) is not None:
        with suppress(LimitError):  # Its numbers may be too large to draw.
            require_drawable(scene := Pair.of(tableau, *rows).standalone_scene)
            shadow = removed_shadow(tableau, rows, cut, tableau.vertex.point)
            picture = trusted(
                svg_text(draw(scene, None, Options(gmi=False, removed=shadow), size=_SIZE))
            )
    return (
        tag("p", "x* satisfies this cut. The LP has it in this scale:"),
        tag("p", tag("code", text[:_MOST_CHARACTERS], "…" * (len(text) > _MOST_CHARACTERS))),
        tag("p", Download("Save the cut", "cut.txt", lambda: text)),
        picture and tag("div", picture, class_="figure"),
    )

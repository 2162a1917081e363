"""The cut on show against the best cut and the integer optimum, worked out between drags."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from twocut.geometry.best.comparison import Score, bounds, closeness
from twocut.geometry.best.cut import best_cut
from twocut.geometry.paper.cuts import SceneCut, gmi_cuts, paper_cuts
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.separation.choose import ChosenCut
from twocut_app.picture.layers.labels import short_name
from twocut_app.picture.panel.coefficients import cut_colour
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.markup import Content, cancelled, grid, meter, tag, term

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

SPLIT_SIZE = 5
MOST_BOUND_RAYS = 12
REST_SECONDS = 0.2  # A held key, or one drag after another, starts no work.
_JOB = "sandbox scores"


class Scores:
    """The tables under the cut, filled by a job once the scene has come to rest."""

    def __init__(self, workspace: Workspace) -> None:
        self._jobs = workspace.jobs
        self._chosen: ChosenCut | None = None
        self._content: Content = None
        self.layout = Text()

    def outdate(self) -> None:
        """Fade the figures, which no longer belong to the scene on show."""
        if self._chosen is not None:
            self._chosen = None
            self._jobs.cancel(_JOB)
            self.layout.show(tag("div", self._content, style="opacity:.3", aria_hidden="true"))

    def follow(self, chosen: ChosenCut) -> None:
        if chosen is self._chosen:
            return
        self.outdate()
        self._chosen = chosen

        def arrive(content: Content) -> None:
            self._content = content
            self.layout.show(tag("div", content))

        self._jobs.run(
            "Comparing cuts",
            lambda progress: _tables(chosen, progress),
            arrive,
            on_error=lambda text: arrive(tag("p", text, class_="muted small")),
            on_cancel=lambda: arrive(cancelled("Comparing cuts", "The next change tries again.")),
            key=_JOB,
            delay=REST_SECONDS,
        )


def _tables(chosen: ChosenCut, progress: Progress) -> Content:
    scene, cut = chosen.scene, chosen.cut
    best = best_cut(scene)
    if isinstance(best, Reason) or not len(scene.rays):
        return None
    progress.check()
    own = [cut] if cut is not None and cut.kind == "body" else []
    papers = [made for made in paper_cuts(scene).cuts if made.kind != "wedge"]
    rows = [
        _row(_name(scene, made), closeness(made, best), cut_colour(made))
        for made in (best, *own, *papers, *gmi_cuts(scene))
    ]
    tip = "The unlifted coefficients' sum; less is better. The bar is the best sum divided by it."
    title = term("best", "Against the best cut" if best.optimal else "Against the best found")
    sums = grid([title, tag("abbr", "Σ ψ", data_tip=tip), "", ""], rows)
    small = len(scene.rays) <= MOST_BOUND_RAYS
    return tag("div", sums, _bound_table(scene, cut) if small else None, class_="small")


def _bound_table(scene: Scene, cut: SceneCut | None) -> Content:
    found = bounds(scene, cut, SPLIT_SIZE)
    splits = f"Every split a x₁ + b x₂ with |a| and |b| at most {SPLIT_SIZE}, all at once."
    rows = [
        _row("GMI", found.gmi, "gmi"),
        _row(tag("abbr", f"all splits to size {SPLIT_SIZE}", data_tip=splits), found.splits, "gmi"),
    ]
    if cut is not None and found.cut is not None:
        rows.append(_row("this cut", found.cut, cut_colour(cut)))
    optimum = "not found" if found.optimum is None else figure_text(float(found.optimum))
    rows.append(["integer optimum", optimum, "", ""])
    tip = "The least s₁ + s₂ + … that the lifted cuts allow, ignoring bounds; more is better."
    return grid(["Against the optimum", tag("abbr", "min\xa0Σ\xa0s", data_tip=tip), "", ""], rows)


def _row(name: Content, score: Score, colour: str) -> list[Content]:
    if score.share is None:
        return [name, figure_text(float(score.value)), "", ""]
    # Rounded down, so that only a cut that gets all the way shows 100%.
    percent = math.floor(100 * score.share + 1e-6)
    return [name, figure_text(float(score.value)), f"{percent}%", meter(score.share, colour)]


def _name(scene: Scene, cut: SceneCut) -> str:
    if cut.construction is not None:
        return f"{cut.construction.side} {cut.kind}"
    if cut.axis is not None:
        return f"GMI of {short_name(scene.axis_names[cut.axis])}"
    return "your body" if cut.kind == "body" else "best cut"

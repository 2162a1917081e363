"""The optimal face in the plane of the chosen pair, and what that pair's cut does to it."""

from __future__ import annotations

from twocut.arrays import Floats
from twocut.diagnosis.cut_refs import CutRef, ref_of_ray
from twocut.diagnosis.gains import gain_together
from twocut.diagnosis.gap.face import OptimalFace
from twocut.diagnosis.wording import gain_clause
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.choose import ChosenCut, choose_cut
from twocut.separation.pairs import Pair
from twocut_app.picture.drawing import Options
from twocut_app.picture.live.plane import Plane
from twocut_app.state.lps import solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.navigation import explore_ref, some_ref
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import Content, tag

_RADIUS = 50  # An endless face is drawn so far from the LP optimum.
_RAYS_TRIED = 20
_NO_PAIR = "There is no picture, because it needs two integer variables in the basis."


class FacePicture:
    """A plane with a caption. With no pair chosen, it takes one in which the face can be seen."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.ref: CutRef | None = None
        self.caption, self.plane = Text(), Plane(dark=workspace.param.dark)
        self.plane.layout.min_height = 200
        self.layout = stack(self.caption, self.plane.layout)

    def show(self, tableau: Tableau, face: OptimalFace) -> None:
        workspace, self.ref = self._workspace, None
        asked = workspace.pair and CutRef(workspace.pair, workspace.cut_choice)
        self.plane.clear()
        self._say("Working out the optima…")

        def work(progress: Progress) -> tuple[CutRef, ChosenCut, Floats, float | None] | None:
            if (ref := asked or _telling_pair(tableau, face)) is None:
                return None
            chosen = choose_cut(Pair.of(tableau, *ref.pair), ref.choice)
            cut = chosen.in_model
            gain = None if cut is None else gain_together(tableau.vertex, [cut], progress)
            return ref, chosen, face.shadow(ref.pair, _RADIUS, progress), gain

        workspace.jobs.run(
            "Finding the LP's optima",
            work,
            lambda found: self._draw(*found) if found else self._say(_NO_PAIR),
            on_error=self._say,
            on_cancel=lambda: self._say("The search for the LP's optima was cancelled."),
            key=self,
            quick=solves_at_once(tableau.model),
        )

    def _draw(self, ref: CutRef, chosen: ChosenCut, corners: Floats, gain: float | None) -> None:
        self.ref, names = ref, " and ".join(chosen.scene.axis_names)
        said = (
            f"Every LP optimum has the same {names}."
            if len(corners) == 1
            else f"The LP has many optima. The {'area' if len(corners) > 2 else 'line'} shows the "
            f"values that {names} take on them."
        )
        if gain == 0:
            said += " This cut leaves some optimum, so the bound does not move."
        elif gain is not None:
            said += f" With this cut, {gain_clause(gain)}."
        explore = Button("Choose in Explore", lambda: explore_ref(self._workspace, ref), link=True)
        self._say(said, " ", explore)
        self.plane.show(chosen.scene, chosen.cut, Options(optima=corners, gmi=False, cone=False))

    def _say(self, *content: Content) -> None:
        self.caption.show(tag("div", content, class_="small"))


def _telling_pair(tableau: Tableau, face: OptimalFace) -> CutRef | None:
    """A pair that moves at no cost, or else one with a fractional row."""
    moving = (ref_of_ray(tableau, variable) for variable in face.costless[:_RAYS_TRIED].tolist())
    return next(filter(None, moving), None) or some_ref(tableau)

"""One step of a node's working as a picture: the cut so far, and the point as pivots move it."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import numpy as np

from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut.working.steps import Step
from twocut_app.picture.region.rounds import FigureSettings, RegionFigure, round_figure


def step_figure(
    step: Step, settings: FigureSettings, progress: Progress | None = None
) -> RegionFigure:
    """Until the LP is solved it shows the parent's region, or after a new bound the node's own."""
    node, path = step.node, step.node.path
    rounds = Rounds(path, len(path) - 1 - bool(node.cuts and not step.solved))
    region, options = round_figure(rounds, settings, with_new_cuts=step.has_cuts, progress=progress)
    points = [tuple(Fraction(point[axis]) for axis in settings.axes) for point in step.points]
    if not points:
        return RegionFigure(region, options)
    options = replace(options, path=np.array(points, float))
    if not step.solved:
        reached = node.basis is not None and step.points[-1] == tuple(node.point.values())
        meaning = "next LP optimum" if reached else "tableau's point"
        region = replace(region, optimum=points[-1])
        options = replace(options, point_meaning=meaning, cone=None)
    return RegionFigure(region, options)

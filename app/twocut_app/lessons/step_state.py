"""A step as the student has it now: its sliders, its scene, and what the engine makes of them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import zip_longest

import numpy as np

from twocut.arrays import Numbers
from twocut.errors import InputError
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import Target, find_target
from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut.lp.slacks import Notation
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.separation.choose import ChosenCut, choose_cut
from twocut.working.steps import Step as WorkedStep
from twocut.working.steps import steps_to
from twocut_app.lessons.lesson import Move, Step, Values
from twocut_app.picture.live.edits import with_value
from twocut_app.picture.live.gestures import Handle


@dataclass(frozen=True, eq=False)
class StepState:
    """A step, the values of its sliders, and the scene and cut that they give."""

    step: Step
    values: Values
    chosen: ChosenCut
    notation: Notation = "book"

    @classmethod
    def of(cls, step: Step, values: Values | None = None, scene: Scene | None = None) -> StepState:
        """The state in which the step starts, but for any slider `values` or a dragged `scene`."""
        values = {**step.start, **(values or {})}
        scene = scene or step_scene(step, values)
        choice = CutChoice(step.side, step.kind)
        return cls(step, values, choose_cut(scene, choice, stand_ins=False))

    @property
    def scene(self) -> Scene:
        return self.chosen.scene

    @property
    def depth(self) -> int:
        """How far down the step's dives are followed."""
        return int(self.values.get("depth", 0))

    @property
    def rounds(self) -> Rounds:
        """The rounds of a step that shows a region, at the LP that its slider has reached."""
        if (tree := self.tree) is not None:
            lps = tree[self.node].lp.path
            return Rounds(lps, len(lps) - 1)
        assert self.step.rounds is not None
        return self.step.rounds.at(int(self.values.get("round", 0)))

    @property
    def working(self) -> WorkedStep | None:
        """The tableau that has the next round's rows and so many pivots, if the step says so."""
        if "pivot" not in self.values:
            return None
        shown, ratio_test = self.pivot_steps[int(self.values["pivot"])]
        return ratio_test if ratio_test and "ratios" in self.step.show else shown

    @property
    def pivot_steps(self) -> list[tuple[WorkedStep, WorkedStep | None]]:
        """Each tableau of the next round, and again with its ratio test unless it is the last."""
        rounds = self.rounds
        if rounds.position == len(rounds.moves):
            raise InputError("pivot needs a round that follows the step's LP.")
        return _pivot_steps(rounds.lps[rounds.position + 1], self.notation)

    @property
    def tree(self) -> Tree | None:
        """The step's tree, after as many moves as its slider has made."""
        return self.step.trees[int(self.values.get("move", -1))] if self.step.trees else None

    @property
    def node(self) -> int:
        """The number of the tree's node on show: the chosen one, or else the last one worked on."""
        tree, trees = self.tree, self.step.trees
        assert tree is not None
        if (chosen := self.values.get("node", self.step.node)) is not None:
            return min(int(chosen), len(tree) - 1)
        before = trees[max(trees.index(tree) - 1, 0)]
        if len(tree) > len(before):
            return tree[len(before)].parent or 0
        return next((k for k, lp in enumerate(before.ends) if lp is not tree[k].lp), 0)

    def handles(self) -> dict[str, Handle]:
        """What the student may drag, by its name in the picture."""
        corners = 0 if self.scene.vertices is None else len(self.scene.vertices)
        named = [
            ("f", Handle("f")),
            *((f"v{number + 1}", Handle("vertex", number)) for number in range(corners)),
            *((name, Handle("ray", number)) for number, name in enumerate(self.scene.names)),
        ]
        return {name: handle for name, handle in named if handle.kind in self.step.drag}

    def after(self, move: Move) -> StepState:
        """The state once the student has made this drag."""
        x, y = np.array(move.to) - self.scene.f if move.handle.kind == "ray" else move.to
        return StepState.of(self.step, self.values, with_value(self.scene, move.handle, (x, y)))

    def path(self) -> Numbers:
        """The corners of the path from `f` along each ray that has a slider of its name.

        The shape is `(1 + such rays, 2)`, in the scene's coordinates.
        """
        scene = self.scene
        moves = [
            ray * self.values[name]
            for name, ray in zip(scene.names, scene.rays, strict=True)
            if name in self.values
        ]
        return np.cumsum([scene.f, *moves], axis=0)

    def solution(self) -> Numbers:
        """The optimum of the step's built-in model, in the plane of the pair."""
        point, model = _target(self._example).point, load_example(self._example)
        assert point is not None
        return point[[model.column_index(name) for name in self.scene.axis_names]]

    def dive(self, generator: str) -> Dive:
        """The dive of this generator on the step's built-in model, with the slider's seed."""
        return _dive(self._example, generator, int(self.values.get("seed", 0)))

    def gaps_closed(self, generator: str) -> list[float]:
        """The gap closed at each depth down to the slider's. An ended dive keeps its last."""
        gaps = self.dive(generator).gap_closed
        return [gaps[min(depth, len(gaps) - 1)] for depth in range(self.depth + 1)]

    def bound(self, generator: str) -> float:
        """The LP bound after the cuts at the slider's depth. An ended dive keeps its last."""
        nodes = self.dive(generator).nodes[: self.depth + 1]
        return [node.end.bound for node in nodes if node.end is not None][-1]

    @property
    def _example(self) -> str:
        assert self.step.source.example is not None
        return self.step.source.example


def step_scene(step: Step, values: Values) -> Scene:
    """The step's scene at these values. It keeps its own body only if the step cuts with that."""
    if step.shows_model:  # It shows no pair of rows, and the model may have none.
        return Scene.of([0, 0], [])
    scene = step.source.scene(values)
    return scene if step.kind == "body" else replace(scene, vertices=None)


@lru_cache(maxsize=64)
def _pivot_steps(node: Node, notation: Notation) -> list[tuple[WorkedStep, WorkedStep | None]]:
    steps = [step for step in steps_to(node, notation) if step.points]
    return list(zip_longest(steps[::2], steps[1::2]))


@cache
def _target(example: str) -> Target:
    return find_target(load_example(example))


@lru_cache(maxsize=256)
def _dive(example: str, generator: str, seed: int) -> Dive:
    settings = DiveSettings(generator=generator, seed=seed)
    return run_dive(load_example(example), _target(example), settings)

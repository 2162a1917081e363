"""A workspace at one moment, with a number for each model, node, solution, scene and text."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from twocut_app.state.places import non_defaults, place_of
from twocut_app.state.work import Version, Work

if TYPE_CHECKING:
    from twocut.lp.model import Model
    from twocut.nodes.node import Node
    from twocut_app.state.history import Step
    from twocut_app.state.work import KnownSolution
    from twocut_app.state.workspace import Workspace

Item = TypeVar("Item", bound=Hashable)


class ListedModel(NamedTuple):
    """A model to be saved, and the earlier one from which it may differ but little."""

    model: Model
    version: Version | None  # None for an LP from elsewhere, such as a dive's.
    like: tuple[int, Model] | None  # That one's number, and its source or else its model.
    is_served: bool


class Snapshot:
    """The values that the parts are written from. They never change, so a job may write them.

    With `only`, it holds that work alone, without the steps that led to it.
    """

    def __init__(self, workspace: Workspace, only: Work | None = None) -> None:
        self.name, self.safeguards = workspace.history.name, workspace.safeguards
        self.region, self.scene = workspace.region, workspace.scene
        self.notation = workspace.notation
        self.lesson, self.opened_lessons = workspace.lesson, workspace.opened_lessons
        self.model_name = workspace.model.name if workspace.model else ""
        self._served = workspace.served
        self._models: dict[Model, ListedModel] = {}
        self.model_numbers: dict[Model, int] = {}
        self._nodes: dict[Node, int] = {}
        self._solutions: dict[tuple[KnownSolution, int], int] = {}
        self._scenes: dict[Any, int] = {}
        self._texts: dict[str, int] = {}

        steps, runs = workspace.history.steps, workspace.runs
        self.place = place_of(workspace)
        self.steps: list[dict[str, Any]] | None = None
        if only is not None:
            self._work(only._replace(scene=None), Work())
            del self.place["step"]
            self.place["node"] = self._nodes.get(only.node, 0) if only.node else 0
            runs = tuple(run for run in runs if run.version is only.version)
        elif workspace.version is not None:
            self.steps = [self._step(number, steps) for number in steps]
        self.runs = [[self._version(run.version), len(run.dives)] for run in runs]
        self.dives = tuple(dive for run in runs for dive in run.dives)
        self.models, self.nodes = tuple(self._models.values()), tuple(self._nodes)
        self.solutions, self.scenes = tuple(self._solutions), tuple(self._scenes)
        self.texts = tuple(self._texts)

    def _step(self, number: int, steps: Any) -> dict[str, Any]:
        step: Step = steps[number]
        before = Work() if step.parent is None else steps[step.parent].work
        document = {"number": number, "parent": step.parent, "title": step.title, "view": step.view}
        document |= self._work(step.work, before)
        return {key: value for key, value in document.items() if value is not None}

    def _work(self, work: Work, before: Work) -> dict[str, Any]:
        assert work.version is not None and work.node is not None
        model = self._version(work.version)
        kept = len(before.nodes) if work.nodes[: len(before.nodes)] == before.nodes else 0
        for source in (node.source for node in work.nodes[kept:]):
            if source is not None:
                self._list(source, None, (model, work.version.model))
        is_own = work.text is None or work.text == work.version.text
        return {
            "model": model,
            "kept": kept or None,
            "more": [_number(self._nodes, node) for node in work.nodes[kept:]] or None,
            "node": self._nodes[work.node],
            "text": None if is_own else _number(self._texts, work.text or ""),
            "pair": work.pair,
            "cut": non_defaults(work.cut_choice) or None,
            "solution": work.known and _number(self._solutions, (work.known, model)),
            "scene": work.scene and _number(self._scenes, work.scene),
        }

    def _version(self, version: Version) -> int:
        if version.model not in self._models:
            sources = (one.version and one.version.source for one in self._models.values())
            same = [(k, source) for k, source in enumerate(sources) if source is version.source]
            self._list(version.model, version, (same[0][0], version.source) if same else None)
        return self.model_numbers[version.model]

    def _list(self, model: Model, version: Version | None, like: tuple[int, Model] | None) -> None:
        is_served = version is not None and version.source is self._served
        self._models.setdefault(model, ListedModel(model, version, like, is_served))
        _number(self.model_numbers, model)


def _number(numbers: dict[Item, int], item: Item) -> int:
    return numbers.setdefault(item, len(numbers))

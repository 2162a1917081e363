"""A step's controls: what moves its scene, and the ways to take the scene elsewhere."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from twocut.examples import load_example
from twocut.geometry.choice import CutChoice
from twocut_app.lessons.lesson import Step, StepSlider
from twocut_app.lessons.quantities import value_text
from twocut_app.picture.export.menu import export_menu
from twocut_app.state.work import RegionSettings, Version, Work
from twocut_app.state.workspace import named_pair
from twocut_app.widgets.controls import Button, Slider
from twocut_app.widgets.markup import Content, tag

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace
    from twocut_app.views.learn.lesson_scene import LessonScene

_HANDLES = {"f": "f", "ray": "the tip of a ray", "vertex": "a corner"}
_KEYS = "Or Tab to the plane: [ and ] select, and the arrows move."
# Of one height with or without sliders, so that the plane stays put as the steps turn.
_ROW = "flex-wrap:nowrap;min-height:2.4em"
_TWO_ABREAST = "flex:1;display:grid;column-gap:.8em;font-size:1.2em;"
_TWO_ABREAST += "grid-template-columns:repeat(auto-fit,minmax(max(10em,40%),1fr))"


def handles_text(step: Step) -> str:
    """What the step lets the student drag, in words."""
    return " or ".join(_HANDLES[kind] for kind in step.drag)


def scene_controls(live: LessonScene, step: Step, reset: Callable[[], object]) -> Content:
    """The row above the plane: what can be dragged, the sliders, and Reset."""
    items: list[Content] = [_slider(live, slider) for slider in step.sliders]
    if step.drag:
        hint = tag("abbr", f"Drag {handles_text(step)}.", data_tip=_KEYS, tabindex=0)
        items.insert(0, tag("div", hint, style="grid-column:1/-1"))
    if len(step.sliders) == 1:
        items[-1] = tag("div", items[-1], style="grid-column:1/-1")
    return tag(
        "div",
        tag("div", items, style=_TWO_ABREAST),
        Button("Reset", reset, icon="undo", visible=bool(items)),
        class_="bar",
        style=_ROW,
    )


def open_and_export_buttons(workspace: Workspace, live: LessonScene, step: Step) -> Content:
    """The buttons that open the step's scene or model in another view, and the Export menu."""
    choice = CutChoice(step.side, step.kind)

    def open_scene() -> None:
        workspace.open_scene(live.scene)

    def open_model(example: str, view: str) -> None:
        model = load_example(example)
        pair = named_pair(model, live.scene.axis_names)
        workspace.open_model(model, example, pair, choice, view)

    def open_rounds() -> None:
        rounds, tree = live.state.rounds, live.state.tree
        nodes = rounds.lps if tree is None else tree.nodes
        work = Work(Version(rounds.lps[0].model), scene=workspace.scene).with_nodes(*nodes)
        region = RegionSettings(axes=step.source.axes)
        workspace.open_work(work.at(rounds.current), view="model", region=region)

    if step.shows_model:
        return tag("div", Button("Open in Model", open_rounds), class_="bar")
    buttons: list[Content] = []
    if (example := step.source.example) is not None:
        view = "dive" if step.dive else "explore"
        buttons.append(Button(f"Open in {view.title()}", partial(open_model, example, view)))
    if not step.shows_chart:
        buttons += [Button("Open in Sandbox", open_scene), export_menu(live.plane)]
    return tag("div", buttons, class_="bar")


def _slider(live: LessonScene, slider: StepSlider) -> Slider:
    """The slider's widget. It counts whole positions, so that every value stays exact."""
    return Slider(
        slider.name,
        0,
        slider.position(slider.high),
        1,
        slider.position(slider.start),
        lambda position: live.slide({slider.name: slider.value(round(position))}),
        text=lambda position: value_text(slider.value(round(position))),
    )

"""The README's animation: one ray turns, and twocut works out the body and the cut each time."""

from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut.notation import sum_text
from twocut.separation.choose import choose_cut
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.export.print_layout import for_export
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.shapes import Viewport
from twocut_app.picture.styles import FONT

VIEWPORT = Viewport(centre=(0.2, 0.95), scale=80, size=(440, 320))
HEIGHTS = [Fraction(sixteenths, 16) for sixteenths in range(6, 15)]  # Of the turning ray.
SECONDS_A_FRAME = 0.4
CAPTION_HEIGHT = 34


def frame(height: Fraction) -> ElementTree.Element:
    """The picture for this height of the ray, with its cut written under it."""
    scene = Scene.of([0, "1/2"], [["-1/2", height], ["-1/2", "-1/2"], ["1/4", "1/2"]])
    cut = choose_cut(scene, CutChoice(side="left", kind="triangle")).cut
    picture = draw(scene, cut, Options(gmi=False, to_scale=True), VIEWPORT)
    root = ElementTree.fromstring(svg_text(for_export(picture, legend=False, remarks=False)))
    left, top, width, height = map(float, root.get("viewBox").split())
    root.set("viewBox", f"{left:g} {top:g} {width:g} {height + CAPTION_HEIGHT:g}")
    for element in (root, root.find("{*}rect")):
        element.set("height", f"{height + CAPTION_HEIGHT:g}")
    # All frames use the first one's clipping path, which would clip everything while it is hidden.
    root.find("{*}clipPath").set("visibility", "visible")
    place = {"x": f"{left + width / 2:g}", "y": f"{top + height + 20:g}", "text-anchor": "middle"}
    caption = ElementTree.SubElement(root, "text", {**place, "font-size": "18"})
    caption.text = sum_text(zip(cut.coefficients, ("s₁", "s₂", "s₃"), strict=True)) + " ≥ 1"
    return root


def write_animation(path: Path) -> None:
    """Write an SVG that shows the frames in turn, there and back, with no script."""
    ElementTree.register_namespace("", "http://www.w3.org/2000/svg")
    frames = [frame(height) for height in HEIGHTS]
    order = [*range(len(frames)), *range(len(frames) - 2, 0, -1)]
    size = {name: frames[0].get(name) for name in ("width", "height")}
    film = ElementTree.Element("svg", {**size, "font-family": FONT})
    for number, picture in enumerate(frames):
        shown = ElementTree.SubElement(film, "g", visibility="hidden" if number else "visible")
        ElementTree.SubElement(
            shown,
            "animate",
            attributeName="visibility",
            values=";".join("visible" if one == number else "hidden" for one in order),
            dur=f"{len(order) * SECONDS_A_FRAME:g}s",
            repeatCount="indefinite",
        )
        shown.append(picture)
    path.write_text(ElementTree.tostring(film, encoding="unicode") + "\n", "utf-8")

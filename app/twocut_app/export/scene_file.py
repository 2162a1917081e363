"""A scene as the file that Export and Share save."""

from __future__ import annotations

import json
from dataclasses import replace

import numpy as np

from twocut.formats.scenes import scene_document
from twocut.geometry.scene import Scene
from twocut.notation import simple_fraction
from twocut_app.picture.reading import MOST_EXACT_RAYS

_LARGEST_DENOMINATOR = 1000


def scene_text(scene: Scene) -> str:
    return json.dumps(scene_document(with_simple_fractions(scene))) + "\n"


def with_simple_fractions(scene: Scene) -> Scene:
    """A small pair from an LP gets back the simple fractions that its floats round.

    Read exactly, a row at 3.0000000000000004 would be a fractional one.
    """
    if scene.exact or len(scene.rays) > MOST_EXACT_RAYS:
        return scene
    values = np.append(scene.f, scene.rays).tolist()
    simple = [simple_fraction(value, _LARGEST_DENOMINATOR) for value in values]
    if None in simple:
        return scene
    points = np.array(simple, dtype=object).reshape(-1, 2)
    return replace(scene.as_exact(), f=points[0], rays=points[1:])

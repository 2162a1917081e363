"""A scene as the file that Export and Share save.

A pair from an LP carries rounding errors. It is saved in fractions if it has at most 64 rays, each
number within a relative 1e-11 of a fraction with a denominator up to 1,000.
"""

from __future__ import annotations

import json

from twocut.geometry.exactness import with_simple_fractions
from twocut.geometry.scene import Scene


def scene_text(scene: Scene) -> str:
    """The JSON of a scene file, in simple fractions where its floats round them."""
    from twocut.formats.stored.scenes import scene_document  # The first picture needs no msgspec.

    return json.dumps(scene_document(with_simple_fractions(scene))) + "\n"

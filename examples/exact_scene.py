"""Print every cut of a scene in exact fractions: `python exact_scene.py [SCENE_FILE]`."""

import sys
from pathlib import Path

import twocut

file = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("triangle.json")
scene = twocut.read_scene(file)

for cut in twocut.scene_cuts(scene, exact=True, best=True).cuts:
    terms = [f"{value} {name}" for value, name in zip(cut.coefficients, scene.names, strict=True)]
    print(f"{cut.side or '':5} {cut.kind:8}  {' + '.join(terms)} >= 1")

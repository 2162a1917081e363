"""Build a model from arrays, and add rounds of cuts until none is left to add."""

import twocut

# The tallest pole that stands on a lattice point under a tent. The answer is 0.
tent = twocut.model_from_arrays(
    cost=[0, 0, 1],
    matrix=[[-1, 0, 1], [0, -2, 1], [2, 2, 1]],
    row_upper=[0, 0, 4],
    integer=[True, True, False],
    sense="max",
    column_names=["x", "y", "height"],
)

for generator in ["gmi", "deepest"]:
    model, bounds = tent, []
    while len(bounds) < 5 and (found := twocut.root_cuts(model, generator)).cuts:
        model = found.model
        bounds.append(f"{found.lp_value_after:z.3f}")
    print(f"{generator:8}", *bounds)

"""Print the bound that one round of each generator gives, on three built-in models."""

import twocut

GENERATORS = ["gmi", "deepest", "allpairs", "best", "gmi-2rounds"]

print(f"{'':12}{'LP':>12}" + "".join(f"{name:>12}" for name in GENERATORS))
for name in ["knapsack", "facility", "lot-sizing"]:
    model = twocut.load_example(name)
    rounds = [twocut.root_cuts(model, generator) for generator in GENERATORS]
    bounds = [rounds[0].lp_value] + [found.lp_value_after for found in rounds]
    print(f"{name:12}" + "".join(f"{bound:12.2f}" for bound in bounds))

"""Print the cuts of every pair of a model: `python pair_cuts.py [MODEL_FILE]`."""

import sys
from pathlib import Path

import twocut

file = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("orchard.lp")
tableau = twocut.optimal_tableau(twocut.read_model(file))

for integer_row, fractional_row in twocut.pairs(tableau):
    found = twocut.pair_cuts(tableau, integer_row, fractional_row)
    print(f"{integer_row} and {fractional_row}")
    for cut in found.cuts:
        print(f"  {cut.kind:8} depth {cut.depth:.3f}   {cut}")
    for side, reason in found.reasons.items():
        print(f"  Nothing on the {side}. {reason.explanation}")

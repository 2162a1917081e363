\ An orchard presses whole barrels of cider and juice, and may buy apples from a neighbour.
Maximize
 profit: 18 cider + 14 juice + 13 jam - 7 bought
Subject To
 apples: 4 cider + 2 juice + 3 jam - 3 bought <= 11
 hours:  2 cider + 2 juice + 2 jam            <= 7
General
 cider juice
End

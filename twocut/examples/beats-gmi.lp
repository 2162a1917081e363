\ A pottery fires whole loads of vases, bowls and mugs, and any amount of tiles.
\ The LP fires 2 loads of vases, 1 1/2 of bowls and 2 1/2 of mugs, for a profit of 72.
\ Both GMI cuts together bring the bound to 71 1/2. One triangle alone brings it to 71.
Maximize
 profit: 13 vases + 14 bowls + 10 mugs + 11 tiles - 10 overtime
Subject To
 glazing: 2 vases + 2 bowls          + 4 tiles - 2 overtime <= 7
 wheel:     vases + 2 bowls + 2 mugs                        <= 10
 kiln:    3 vases + 2 bowls + 2 mugs + 2 tiles - 2 overtime <= 14
General
 vases bowls mugs
End

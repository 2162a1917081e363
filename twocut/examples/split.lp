\ A bakery makes whole batches, and may rent a neighbour's kitchen by the hour.
\ The LP makes 2 batches of bread and 1 1/2 of cake. On the right, the rays meet the next lattice
\ line between two neighbouring points: case iii. The split is "bread + cake <= 3 or >= 4".
Maximize
 profit: 16 bread + 24 cake + 11 pies - 9 rent
Subject To
 oven:    2 bread + 4 cake + 3 pies - 2 rent <= 10
 worktop: 3 bread + 4 cake + 2 pies -   rent <= 12
General
 bread cake pies
End

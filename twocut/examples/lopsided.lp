\ A brewery sells whole casks of ale and stout, and any amount of ale on tap.
\ The LP makes 2 casks of ale and 2 1/2 of stout. On the left, one lattice point lies between
\ p2 and p3: case ii. p2 moves up to a lattice point, and the triangle's edge with many lattice
\ points is a slanted one.
Maximize
 profit: 7 ale + 12 stout + 5 tap - 9 supplies
Subject To
 hops: 3 ale + 4 stout + 3 tap - 2 supplies <= 16
 malt: 2 ale + 4 stout + 2 tap - 3 supplies <= 14
General
 ale stout
End

\ A print shop takes whole orders, and may work overtime.
\ The LP takes 2 orders of posters and 1 1/2 of books. Cards and atlases are nonbasic and integer,
\ so their rays may move by any lattice vector. Their coefficients fall from 13/6 and 31/6 to 1/6.
Maximize
 profit: 20 posters + 16 books + 11 cards + 37 atlases - 15 overtime
Subject To
 binding: 2 posters + 4 books +   cards + 7 atlases - 2 overtime <= 10
 press:   4 posters + 2 books + 3 cards + 6 atlases - 2 overtime <= 11
General
 posters books cards atlases
End

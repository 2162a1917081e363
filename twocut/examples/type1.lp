\ A tent stands on the triangle (0, 0), (2, 0), (0, 2), with its peak above (1, 1/2).
\ How tall can a pole at a lattice point be? No lattice point is inside, so the answer is 0.
\ The tent's ridges are the rays, and its floor is the Type 1 triangle of case ii.
\ After the example of Cook, Kannan and Schrijver, with the peak moved onto a lattice line.
Maximize
 pole: height
Subject To
 west:  height -   x       <= 0
 south: height       - 2 y <= 0
 slope: height + 2 x + 2 y <= 4
Bounds
 -5 <= x <= 5
 -5 <= y <= 5
General
 x y
End

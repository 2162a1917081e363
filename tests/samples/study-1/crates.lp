Maximize
 value: 17 a + 23 b + 11 c + 29 d + 13 e
Subject To
 weight: 7 a + 11 b + 5 c + 13 d + 6 e <= 47
 volume: 9 a + 8 b + 7 c + 14 d + 5 e <= 53
Bounds
 a <= 2
 b <= 2
 e <= 2
General
 a b c d e
End

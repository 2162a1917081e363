Maximize
 x
Subject To
 c: 2 x = 1
General
 x
End

\ Two integer variables.
\ Change any number, or type
\ a model of your own here.
Maximize
 4 x + y
Subject To
 a: 3 x + 2 y <= 12
 b: 2 x - 2 y <= 3
General
 x y
End

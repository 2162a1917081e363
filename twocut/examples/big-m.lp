\ Meet six weeks of orders for paint. A week in which the mixer runs has a fixed cost, and paint
\ that is made early costs 1 a week to keep in stock. None may be left at the end.
\ The setup rows say "no paint without a run", with 1000 as a number that is surely large enough.
Minimize
 cost: 120 run(1) + 150 run(2) + 110 run(3) + 160 run(4) + 130 run(5) + 140 run(6)
  + stock(1) + stock(2) + stock(3) + stock(4) + stock(5)
Subject To
 balance(1): make(1) - stock(1) = 40
 balance(2): stock(1) + make(2) - stock(2) = 70
 balance(3): stock(2) + make(3) - stock(3) = 30
 balance(4): stock(3) + make(4) - stock(4) = 90
 balance(5): stock(4) + make(5) - stock(5) = 20
 balance(6): stock(5) + make(6) = 60
 setup(1): make(1) - 1000 run(1) <= 0
 setup(2): make(2) - 1000 run(2) <= 0
 setup(3): make(3) - 1000 run(3) <= 0
 setup(4): make(4) - 1000 run(4) <= 0
 setup(5): make(5) - 1000 run(5) <= 0
 setup(6): make(6) - 1000 run(6) <= 0
Binary
 run(1) run(2) run(3) run(4) run(5) run(6)
End

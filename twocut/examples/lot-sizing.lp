\ Meet eight months of demand. Each production run has a fixed cost and makes at most 4 or 6
\ units; what is made early costs 2 a month to keep in stock.
\ The LP keeps no stock. In three months the demand fills a run exactly: the integer rows.
Minimize
 cost: 19 runs_jan + 2 make_jan + 2 stock_jan
  + 12 runs_feb + 3 make_feb + 2 stock_feb
  + 17 runs_mar + 2 make_mar + 2 stock_mar
  + 14 runs_apr + 3 make_apr + 2 stock_apr
  + 17 runs_may + 3 make_may + 2 stock_may
  + 22 runs_jun + 2 make_jun + 2 stock_jun
  + 17 runs_jul + 2 make_jul + 2 stock_jul
  + 16 runs_aug + 2 make_aug + 2 stock_aug
Subject To
 jan: make_jan - stock_jan = 6
 feb: stock_jan + make_feb - stock_feb = 9
 mar: stock_feb + make_mar - stock_mar = 4
 apr: stock_mar + make_apr - stock_apr = 4
 may: stock_apr + make_may - stock_may = 9
 jun: stock_may + make_jun - stock_jun = 5
 jul: stock_jun + make_jul - stock_jul = 3
 aug: stock_jul + make_aug - stock_aug = 7
 cap_jan: make_jan - 6 runs_jan <= 0
 cap_feb: make_feb - 4 runs_feb <= 0
 cap_mar: make_mar - 4 runs_mar <= 0
 cap_apr: make_apr - 4 runs_apr <= 0
 cap_may: make_may - 4 runs_may <= 0
 cap_jun: make_jun - 6 runs_jun <= 0
 cap_jul: make_jul - 4 runs_jul <= 0
 cap_aug: make_aug - 4 runs_aug <= 0
General
 runs_jan runs_feb runs_mar runs_apr runs_may runs_jun runs_jul runs_aug
End

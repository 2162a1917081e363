\ A farm sows whole fields of wheat and maize, and any area of beans and squash.
\ The LP sows no wheat, yet wheat is basic: both rows are tight at 2 1/2 fields of maize.
\ Wheat cannot be negative, so the left triangle needs no base. It opens into a wedge, and the
\ rays that never leave the wedge get negative coefficients.
Maximize
 profit: 12 wheat + 20 maize + 22 beans + 13 squash - 16 pumping
Subject To
 water:  2 wheat + 4 maize + 4 beans + 3 squash - 3 pumping <= 10
 labour: 2 wheat + 2 maize + 4 beans + 2 squash -   pumping <= 5
General
 wheat maize
End

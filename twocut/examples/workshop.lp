\ A workshop makes whole pieces of furniture. It may hire an apprentice for whole days, and a
\ joiner for any length of time. The LP makes 3 tables, 2 1/2 chairs, 2 shelves and 1 1/2 boxes.
\ Tables and shelves are basic and happen to be whole numbers, so their rows give no GMI cut.
\ Paired with the row of chairs or of boxes, they give triangles and a split.
Maximize
 profit: 28 tables + 24 chairs + 27 benches + 8 shelves + 8 boxes - 15 apprentice - 14 joiner
Subject To
 sawing:   4 tables + 2 chairs + 3 benches -   apprentice - 2 joiner <= 17
 assembly:   tables + 2 chairs + 2 benches - 2 apprentice -   joiner <= 8
 timber:   3 tables + 4 chairs + 4 benches + 3 shelves + 2 boxes <= 28
 varnish:    tables            +   benches +   shelves + 2 boxes <= 8
General
 tables chairs benches shelves boxes apprentice
End

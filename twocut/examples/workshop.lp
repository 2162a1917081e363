\ A workshop makes tables, chairs and benches, and may hire help by the day or part of a day.
\ The LP makes 3 tables and 2 1/2 chairs. Tables are basic and happen to be a whole number,
\ so their row gives no GMI cut. Together with the row of chairs it gives a triangle.
Maximize
 profit: 50 tables + 30 chairs + 52 benches - 20 apprentice - 45 joiner
Subject To
 sawing:   4 tables + 2 chairs + 4 benches - apprentice - 3 joiner <= 17
 assembly: 2 tables + 2 chairs + 3 benches - apprentice - 2 joiner <= 11
General
 tables chairs benches
End

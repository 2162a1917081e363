"""Many dives, run in workers and compared.

Start at `runner`, which hands the `tasks` of a `plan` to `workers` and keeps the results in a
`folder`. `comparison` and `quade` are the statistics. `documents` gives the CSV and JSON. `solves`
puts whole solves of SCIP in the place of dives. `live` runs a plan for the page instead.
"""

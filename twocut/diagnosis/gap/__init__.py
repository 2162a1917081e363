"""Why a model's LP bound is weak, and what to change in the model.

Start at `report`. It groups rows and columns into `families`, finds the `switches` among the rows,
works out how far their terms can `reach`, and measures the `suggestions` that follow by solving.
`sentences` puts the result in words.
"""

"""Which variable Explore draws across, so that the axes do not swap from round to round."""

from __future__ import annotations

from twocut.lp.model import Model
from twocut.separation.pairs import Pair
from twocut_app.state.work import PairRows


class AxisOrder:
    """Remembers the two variables on screen, and keeps their places in the next LP of a model.

    The paper's construction needs the integer row first in a pair. After a cut that is often the
    other variable, and the pair is then drawn with its axes swapped.
    """

    def __init__(self) -> None:
        self._model: Model | None = None
        self._pair: Pair | None = None
        self._on_screen: PairRows | None = None

    def kept(self, rows: PairRows, model: Model | None) -> PairRows:
        """The same two rows, in the order that is on screen if they are the ones there."""
        return rows[::-1] if model is self._model and rows[::-1] == self._on_screen else rows

    def swaps(self, pair: Pair, model: Model | None) -> bool:
        """Whether to draw the pair's first row upward. The answer is then what is on screen."""
        if pair is not self._pair:
            earlier = self._pair if model is self._model else None
            # The user's own choice of order stands, and two fractional rows can have either.
            integer_first = pair.rows[0] in pair.tableau.integer_rows
            if not integer_first or (earlier is not None and earlier.tableau is pair.tableau):
                on_screen = pair.rows
            elif earlier is not None:
                on_screen = self.kept(pair.rows, model)
            elif pair.tableau.model.integer.sum() == 2 and not pair.cuts.paper:
                on_screen = min(pair.rows), max(pair.rows)
            else:
                on_screen = pair.rows
            self._model, self._pair, self._on_screen = model, pair, on_screen
        return self._on_screen != pair.rows

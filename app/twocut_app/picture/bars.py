"""The bar chart of coefficients: for each ray, one bar for each cut."""

from __future__ import annotations

import numpy as np

from twocut_app.picture.coefficients import Series

WIDEST_SPREAD = 30  # Between the largest coefficient and the median, for one scale to serve.


class Bars:
    """All rays share one scale, unless most bars would then vanish."""

    def __init__(self, series: list[Series]) -> None:
        self._colours = [column.colour for column in series]
        self._values = np.array([column.values for column in series], dtype=float).T
        sizes = np.abs(self._values[self._values != 0])
        self.shared = not sizes.size or sizes.max() <= WIDEST_SPREAD * np.median(sizes)
        self._low, self._high = self._values.min(initial=0), self._values.max(initial=0)

    def svg(self, ray: int) -> str:
        """Negative coefficients point left. Colours are the page's CSS variables."""
        values = self._values[ray].tolist() if self._colours else []
        low, high = (self._low, self._high) if self.shared else (min(0, *values), max(0, *values))
        unit = 100 / ((high - low) or 1)
        bars = "".join(
            f'<path d="M{-low * unit:.1f} {5 * row + 2.5}h{value * unit:.1f}" '
            f'stroke="var(--{colour})"/>'
            for row, (value, colour) in enumerate(zip(values, self._colours, strict=True))
        )
        return (
            f'<svg viewBox="0 0 100 {5 * len(values)}" preserveAspectRatio="none" width="100%" '
            f'height="18" stroke-width="4.2" style="display:block" aria-hidden="true">{bars}</svg>'
        )

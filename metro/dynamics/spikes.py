"""Readings that jump away from a smooth output and straight back: a logger's glitches, and its codes for no value."""

import numpy as np

from metro.core.arrays import Array
from metro.dynamics.records import noise_sd

WIDEST = 3
"""In samples. A longer excursion is taken for the output itself."""
_MARGIN = WIDEST + 1


def find_spikes(y: Array) -> np.ndarray:
    """Their indices.

    >>> print(find_spikes(np.where(np.arange(30) == 12, -999, np.arange(30.0))))
    [12]
    """
    if y.size < 20 or not np.ptp(y):
        return np.zeros(0, dtype=int)
    moves = np.diff(np.pad(y, _MARGIN, "median", stat_length=5))
    sizes, span = np.abs(moves), float(np.ptp(np.quantile(y, [0.02, 0.98])))
    # A flicker of the last digit is no spike, however quiet the rest is.
    digit = min(sizes[sizes > 0].min(), span / 5)
    least = max(10 * noise_sd(y), 2.5 * digit, 0.005 * span)
    starts, found = np.flatnonzero(sizes > least), np.zeros(y.size + 2 * _MARGIN, dtype=bool)
    for width in range(1, WIDEST + 1):
        away = starts[(starts >= 2) & (starts + width + 2 < moves.size)]
        back = away + width
        height = np.minimum(sizes[away], sizes[back]) * (np.sign(moves[away]) != np.sign(moves[back]))
        bends = np.abs(np.diff(moves[[away - 2, away - 1, back + 1, back + 2]], axis=0)).max(axis=0)
        found[away[height > np.maximum(least, 3 * bends), np.newaxis] + np.arange(1, width + 1)] = True
    indices = np.flatnonzero(found[_MARGIN:-_MARGIN])
    return indices if indices.size <= max(y.size / 10, WIDEST) else indices[:0]


def bridged(t: Array, y: Array, indices: np.ndarray) -> Array:
    """With those readings put on the line between their neighbours."""
    if not indices.size:
        return y
    mended = y.copy()
    mended[indices] = np.interp(t[indices], np.delete(t, indices), np.delete(y, indices))
    return mended

"""Solving many equations in one unknown at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats

Function = Callable[[Array], Array]


def bisect(rising: Function, low: ArrayLike, high: ArrayLike) -> Array:
    """Where a function crosses zero, on its way up from `low` to `high`.

    >>> print(bisect(lambda x: x**2 - 2, 0, 2).round(12))
    1.414213562373
    """
    low, high = floats(low), floats(high)
    for _ in range(64):
        middle = (low + high) / 2
        above = rising(middle) > 0
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return (low + high) / 2


def multisect(rising: Function, low: ArrayLike, high: ArrayLike) -> Array:
    """The same in nine calls, each at 63 points along a new first axis: for a few roots of a costly function.

    >>> print(multisect(lambda x: x**2 - [2, 9], [0, 0], 4).round(12))
    [1.41421356 3.        ]
    """
    low, high = np.broadcast_arrays(floats(low), floats(high))
    width = high - low
    for _ in range(9):
        width = width / 64
        low = low + width * np.sum(rising(low + np.multiply.outer(np.arange(1, 64), width)) <= 0, axis=0)
    return floats(low + width / 2)


def spanning(low: float, high: float, count: int = 401) -> Array:
    """Points over a range, dense in every decade if it has several."""
    grid = np.linspace(low, high, count)
    return np.union1d(grid, np.geomspace(low, high, count)) if 0 < 30 * low < high else np.unique(grid)


def is_monotonic(values: Array) -> bool:
    rise = values[-1] - values[0]
    return bool(np.isfinite(values).all() and rise != 0 and np.all(np.diff(values) * np.sign(rise) >= 0))


def invert(function: Function, y: ArrayLike, low: float, high: float) -> Array:
    """The x at which a function takes each y, on the branch that runs through the range. NaN where there is none.

    >>> print(invert(np.square, [4, 25, -1], 1, 3).round(9))
    [ 2.  5. nan]
    """
    y, grid = floats(y), spanning(low, high)
    if not is_monotonic(values := function(grid)):
        return np.full(y.shape, np.nan)
    sign = np.sign(values[-1] - values[0])

    def beyond(end: float, way: int) -> Array:
        further = end + way * (high - low) * np.append(0, np.geomspace(1e-9, 10, 200))
        with np.errstate(invalid="ignore"):
            goes_on = np.diff(values := function(further)) * sign * way >= 0
        return floats(further[1:][np.logical_and.accumulate(goes_on & np.isfinite(values[1:]))])

    grid = np.concatenate([beyond(low, -1)[::-1], grid, beyond(high, 1)])
    values = sign * function(grid)
    cell = np.clip(np.searchsorted(values, sign * y), 1, grid.size - 1)
    x = bisect(lambda x: sign * (function(x) - y), grid[cell - 1], grid[cell])
    return np.where((values[0] <= sign * y) & (sign * y <= values[-1]), x, np.nan)

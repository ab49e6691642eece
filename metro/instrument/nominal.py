"""The nominal characteristic: the output that each input should give."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.core.roots import Function, invert
from metro.fitting import Model

OVERHANG = 0.05
"""How far a table's end segments go on, as a share of its span. A reading at the very end may well overshoot it."""


@dataclass(frozen=True)
class Nominal:
    """Each function gives NaN where it is undefined."""

    output: Function
    slope: Function
    input: Function

    def carried(self, size: ArrayLike, x: ArrayLike) -> Array:
        """A small size at the input, as it shows at the output: by the slope, or by a step where that is 0 or ∞."""
        size, x = floats(size), floats(x)
        slope = np.abs(self.slope(x))
        with np.errstate(invalid="ignore"):
            step = np.fmin(*(np.abs(self.output(x + way * size) - self.output(x)) for way in (-1, 1)))
            return np.where(np.isinf(size), size, np.where(np.isfinite(slope) & (slope > 0), size * slope, step))

    def carried_back(self, size: ArrayLike, x: ArrayLike) -> Array:
        """The same from the output to the input."""
        size, x = floats(size), floats(x)
        if np.all(is_plain := np.isfinite(slope := np.abs(self.slope(x))) & (slope > 0)):
            return floats(size / slope)
        with np.errstate(invalid="ignore", divide="ignore"):
            step = np.fmin(*(np.abs(self.input(self.output(x) + way * size) - x) for way in (-1, 1)))
            return np.where(np.isinf(size), size, np.where(is_plain, size / slope, step))


def straight(offset: float, slope: float) -> Nominal:
    return Nominal(lambda x: offset + slope * x, lambda x: np.full(x.shape, slope), lambda y: (y - offset) / slope)


def from_expression(model: Model, low: float, high: float) -> Nominal:
    """The inverse is that of the branch which runs through the range.

    >>> print(from_expression(Model("4 + 1.6*sqrt(x)"), 0, 100).input(floats([12, 3])).round(9))
    [25. nan]
    """
    if model.is_straight and (slope := float(model.slope((), [0])[0])):
        return straight(float(model((), [0])[0]), slope)
    output = partial(model, ())
    return Nominal(output, partial(model.slope, ()), partial(invert, output, low=low, high=high))


def from_table(x: Array, y: Array) -> Nominal:
    """Straight segments between points that ascend in x.

    >>> print(from_table(floats([0, 50, 100]), floats([4, 14, 20])).input(floats([9, 20.12, 21])).round(9))
    [ 25. 101.  nan]
    """
    slopes, reach = np.diff(y) / np.diff(x), OVERHANG * np.ptp(x)
    far_x = np.concatenate([[x[0] - reach], x, [x[-1] + reach]])
    far_y = np.concatenate([[y[0] - reach * slopes[0]], y, [y[-1] + reach * slopes[-1]]])
    way = 1 if y[-1] > y[0] else -1

    def slope(at: Array) -> Array:
        """At a knot, the gentler of its two."""
        left, right = (slopes[np.searchsorted(x[1:-1], at, side)] for side in ("left", "right"))
        return floats(np.where(np.abs(left) < np.abs(right), left, right))

    return Nominal(
        lambda at: floats(np.interp(at, far_x, far_y, np.nan, np.nan)),
        slope,
        lambda at: floats(np.interp(at, far_y[::way], far_x[::way], np.nan, np.nan)),
    )

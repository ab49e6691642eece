"""Section 3: the calibration line through the level means."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats, per_point
from metro.core.citations import formula
from metro.core.groups import Levels, group


@dataclass(frozen=True)
class Line:
    """The line y = a0 + b·(x − x̄)."""

    levels: Levels
    x_mean: float
    sxx: float
    """The sum of (x_i − x̄)² over the levels."""
    a0: Array
    slope: Array

    @formula("R50.2.028:1", example="R50.2.028:A.1")
    def predict(self, x: ArrayLike) -> Array:
        """The calibration line, centred on the mean level.

        y = a0 + b·(x − x̄). The last axis of `x` runs over the points.
        """
        return per_point(self.a0) + per_point(self.slope) * (floats(x) - self.x_mean)

    @property
    def offsets(self) -> Array:
        """Each level less the mean level."""
        return self.levels.x - self.x_mean

    @property
    def residuals(self) -> Array:
        """Each reading less the line."""
        return self.levels.y - self.predict(self.levels.x)[..., self.levels.level_of]


@formula("R50.2.028:5", example="R50.2.028:A.5")
def group_readings(x: ArrayLike, y: ArrayLike) -> Levels:
    """The mean reading at each level.

    ȳ_i = Σ_j y_ij / n. `x` has one entry per reading, and `y` has shape (..., readings).

    >>> print(group_readings([1, 1, 2], [10, 12, 20]).mean)
    [11. 20.]
    """
    return group(x, y)


@formula("R50.2.028:2", example="R50.2.028:A.2")
def mean_level(levels: Levels) -> float:
    """The mean of the levels.

    x̄ = Σ x_i / N. Each level counts once, however many readings it has.
    """
    return float(levels.x[0] + np.mean(levels.x - levels.x[0]))


@formula("R50.2.028:3", example="R50.2.028:A.3")
def central_response(levels: Levels) -> Array:
    """The height of the line at the mean level.

    a0 = Σ ȳ_i / N.
    """
    return floats(levels.mean.mean(axis=-1))


@formula("R50.2.028:4", example="R50.2.028:A.4")
def least_squares_slope(levels: Levels) -> Array:
    """The slope of the line.

    b = Σ ȳ_i·(x_i − x̄) / Σ (x_i − x̄)². Subtracting a0 from each ȳ_i changes nothing but the rounding error.
    """
    offsets = levels.x - mean_level(levels)
    return floats((levels.mean - per_point(central_response(levels))) @ offsets / (offsets @ offsets))


def fit_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Fit the line of formulas (1) to (5). `x` has one entry per reading, and `y` has shape (..., readings).

    >>> line = fit_line([1, 1, 3, 3], [9, 11, 29, 31])
    >>> print(line.x_mean, line.a0, line.slope, line.predict([4]))
    2.0 20.0 10.0 [40.]
    """
    levels = group_readings(x, y)
    if levels.x.size < 2:
        raise ValueError("a line needs at least two levels")
    x_mean = mean_level(levels)
    sxx = float(np.sum((levels.x - x_mean) ** 2))
    return Line(levels, x_mean, sxx, central_response(levels), least_squares_slope(levels))

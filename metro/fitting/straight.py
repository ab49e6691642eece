"""The straight line, by York's iteration. It is the commonest model, and this is several times quicker."""

from functools import partial
from typing import Any

import numpy as np

from metro.core.arrays import Array
from metro.fitting.objective import Points, weight


def fit_straight(line: Array, points: Points) -> tuple[Array, Array, Array] | None:
    """The parameters, a root of Z⁻¹ and the sum of squares; None if the general search must take over.

    `line` says how the height at 0 and the slope depend on the parameters, as `Model.as_line` gives it.
    """
    # With the points along the first axis, one data set's sums are scalars, which are far quicker than arrays.
    is_one = points.x.ndim == 1
    dot: Any = np.ndarray.dot if is_one else partial(np.vecdot, axis=0)
    points = points if is_one else Points(points.x.T, points.y.T, points.var_x.T, points.var_y.T)
    x, y = points.x - points.x[0], points.y - points.y[0]
    ones = np.ones(x.shape)
    slope = dot(x, y) / dot(x, x)
    for _ in range(50):
        weights = weight(slope, points)
        total = dot(weights, ones)
        x_mean, y_mean = dot(weights, x) / total, dot(weights, y) / total
        dx = x - x_mean
        misses = y - y_mean - slope * dx
        weighted = weights * misses
        lever = weights * (dx + weighted * points.var_x * slope)
        squares, steepness = dot(weighted, misses), dot(lever, dx)
        step = dot(lever, misses) / steepness
        settled = abs(step) <= 1e-13 * abs(slope) + 1e-9 * (squares / steepness) ** 0.5
        if settled if is_one else settled.all():
            break
        slope = slope + step
    else:
        return None
    # At the weighted centre, the height and the slope are uncorrelated.
    (height, a, b), (rise, c, d) = line.tolist()
    centre, determinant = points.x[0] + x_mean, a * d - b * c
    height, a, b = height + rise * centre, a + c * centre, b + d * centre
    height, rise = (points.y[0] + y_mean - height) / determinant, (slope + step - rise) / determinant
    of_height, of_slope = total**-0.5 / determinant, dot(weights * dx, dx) ** -0.5 / determinant
    root = np.array([[d * of_height, -c * of_height], [-b * of_slope, a * of_slope]]).T
    return np.array([d * height - b * rise, a * rise - c * height]).T, root, squares.T

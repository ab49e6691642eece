"""Section 6: is the line still valid?"""

import numpy as np
from numpy.typing import ArrayLike

from metro.calibration.line import Line
from metro.calibration.sources import Scatter
from metro.calibration.uncertainty import exact_uncertainty
from metro.core.arrays import Array, floats, per_point
from metro.core.citations import formula
from metro.core.quantiles import effective_dof, student_factor

MANY_MIXTURES = 5


@formula("R50.2.028:18")
def independent_many_mixtures(u_y: Array, b_u_x: Array) -> Array:
    """Stability limit: five or more independent mixtures.

    |y − ŷ| ≤ 2·√(u_A² + b²·u_B²).
    """
    return 2 * np.sqrt(u_y**2 + b_u_x**2)


@formula("R50.2.028:19")
def independent_few_mixtures(u_y: Array, b_u_x: Array) -> Array:
    """Stability limit: up to four independent mixtures.

    |y − ŷ| ≤ 2·√(1.5·u_A² + b²·u_B²).
    """
    return 2 * np.sqrt(1.5 * u_y**2 + b_u_x**2)


@formula("R50.2.028:20")
def correlated_many_mixtures(u_y: Array) -> Array:
    """Stability limit: five or more correlated mixtures.

    |y − ŷ| ≤ 2·u_A.
    """
    return 2 * u_y


@formula("R50.2.028:21")
def correlated_few_mixtures(u_y: Array) -> Array:
    """Stability limit: up to four correlated mixtures.

    |y − ŷ| ≤ 2.5·u_A.
    """
    return 2.5 * u_y


def stability_limit(line: Line, scatter: Scatter, u_control: ArrayLike, *, correlated: bool = False) -> Array:
    """How far a control mean of n readings may lie from the line, by whichever of (18) to (21) applies.

    `u_control` holds the standard uncertainty of each control mixture. The result has shape (..., controls).
    """
    u_y, b_u_x = np.broadcast_arrays(per_point(scatter.of_mean), per_point(line.slope) * floats(u_control))
    many = line.levels.x.size >= MANY_MIXTURES
    if correlated:
        return correlated_many_mixtures(u_y) if many else correlated_few_mixtures(u_y)
    return independent_many_mixtures(u_y, b_u_x) if many else independent_few_mixtures(u_y, b_u_x)


def exact_stability_limit(
    line: Line,
    scatter: Scatter,
    u_x: ArrayLike,
    x_control: ArrayLike,
    u_control: ArrayLike,
    count: ArrayLike,
    *,
    correlated: bool = False,
    confidence: float = 0.95,
) -> Array:
    """The limit that a stable instrument keeps with the stated probability, at each control point.

    It counts the line's own uncertainty and each control's own number of readings. An independent control
    mixture is taken as freshly made. A correlated one shares the calibration's error, which then mostly cancels.
    """
    u, dof = deviation_uncertainty(line, scatter, u_x, x_control, u_control, count, correlated=correlated)
    return student_factor(confidence, dof) * u


def deviation_uncertainty(
    line: Line,
    scatter: Scatter,
    u_x: ArrayLike,
    x_control: ArrayLike,
    u_control: ArrayLike,
    count: ArrayLike,
    *,
    correlated: bool,
) -> tuple[Array, Array]:
    """The standard uncertainty of a control mean less the line, and its degrees of freedom."""
    exact = exact_uncertainty(line, scatter, u_x, correlated=correlated)
    offset, slope = floats(x_control) - line.x_mean, per_point(line.slope)
    random = per_point(scatter.sd) ** 2 / floats(count) + exact.from_scatter.at(offset)
    if correlated:
        u_x = np.broadcast_to(floats(u_x), line.offsets.shape)
        in_the_line = np.mean(u_x) + offset * (u_x @ line.offsets) / line.sxx
        mixtures = (slope * (floats(u_control) - in_the_line)) ** 2
    else:
        mixtures = (slope * floats(u_control)) ** 2 + exact.from_mixtures.at(offset)
    return np.sqrt(random + mixtures), effective_dof(random, scatter.dof, mixtures)

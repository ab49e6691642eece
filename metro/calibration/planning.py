"""Section 5: how many readings and mixtures a calibration needs, and how good the mixtures must be."""

import math

import numpy as np
from numpy.typing import ArrayLike

from metro.calibration.line import fit_line
from metro.calibration.sources import Scatter
from metro.calibration.uncertainty import Calibration, exact_uncertainty
from metro.core.arrays import Array, floats
from metro.core.citations import formula


@formula("R50.2.028:15")
def least_replicates(sd: ArrayLike, slope: ArrayLike, bound: ArrayLike) -> Array:
    """Readings per level at which the scatter adds at most a fifth to the mixtures' error.

    n ≥ max 7·S²/(b²·θ²), over the last axis of `bound`. The result is not rounded up.

    >>> float(least_replicates(sd=2, slope=10, bound=[0.1, 0.2]))
    28.0
    """
    return floats(7 * floats(sd) ** 2 / (floats(slope) * floats(bound).min(axis=-1)) ** 2)


@formula("R50.2.028:16")
def least_mixtures(slope: ArrayLike, bound: ArrayLike, target: ArrayLike) -> Array:
    """Independent mixtures needed for a target uncertainty.

    max b²·θ²/(3·N) ≤ u², over the last axis of `bound`, solved for N. The result is not rounded up.

    >>> float(least_mixtures(slope=10, bound=[0.1, 0.3], target=1))
    3.0
    """
    return floats((floats(slope) * floats(bound).max(axis=-1) / floats(target)) ** 2 / 3)


@formula("R50.2.028:17")
def largest_shared_error(slope: ArrayLike, target: ArrayLike) -> Array:
    """The error bound that correlated mixtures must keep for a target uncertainty.

    max b²·θ²/3 ≤ u², solved for θ.

    >>> print(largest_shared_error(slope=10, target=1).round(4))
    0.1732
    """
    return math.sqrt(3) * floats(target) / np.abs(floats(slope))


def planned_calibration(
    x: ArrayLike, replicates: int, sd: float, slope: float, u_x: ArrayLike, *, correlated: bool = False
) -> Calibration:
    """The exact uncertainty that a plan will give. It depends on the design alone, so no readings are needed."""
    line = fit_line(x, slope * floats(x))
    of_mean = Scatter(floats(sd / math.sqrt(replicates)), math.inf, replicates=1)
    return exact_uncertainty(line, of_mean, u_x, correlated=correlated)

"""Appendices 5 and 6: from a few instruments to the limits of their type."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from metro.core.arrays import Array, floats
from metro.core.citations import formula
from metro.core.roots import bisect
from metro.instrument.sizes import size_for_mean
from metro.instrument.tables import LOT_CONFIDENCE, LOT_COVERAGE

REASONABLE_MARGINS = 0.1, 0.3


@formula("GOST8.508:5.1", "GOST8.508:5.3")
def mean_and_sd(values: ArrayLike) -> tuple[Array, Array]:
    """The mean and the standard deviation of a characteristic over the instruments."""
    values = floats(values)
    offsets = values - values[..., :1]
    return values[..., 0] + offsets.mean(axis=-1), offsets.std(axis=-1, ddof=1)


@formula("GOST8.508:5.2")
def instruments_for_mean(mean: float, sd: float, relative_error: float, confidence: float) -> float:
    """The number of instruments that the mean needs.

    (t_q·σ/(α·M))² + 1.
    """
    return size_for_mean(sd, relative_error * abs(mean), confidence)


@formula("GOST8.508:6.3")
def tolerance_factor(count: int, coverage: float, confidence: float) -> float:
    """The factor c₀ of the bounds that hold a share of all the instruments.

    c_∞·(1 + λ_P/√(2N) + (5λ_P² + 10)/(12N)).

    >>> round(tolerance_factor(5, 0.95, 0.95), 2)
    3.89
    """
    z = LOT_CONFIDENCE[confidence]
    return LOT_COVERAGE[coverage] * (1 + z / math.sqrt(2 * count) + (5 * z**2 + 10) / (12 * count))


def confidence_of(factor: ArrayLike, count: int, coverage: float) -> Array:
    """The probability that mean ± factor·SD holds that share of a normal lot."""
    nodes, weights = np.polynomial.legendre.leggauss(96)
    z = 4.5 * (nodes + 1)
    off_centre = z / math.sqrt(count)
    reach = bisect(lambda r: special.ndtr(off_centre + r) - special.ndtr(off_centre - r) - coverage, 0 * z, 20)
    wide_enough = special.chdtrc(count - 1, (count - 1) * (reach / floats(factor)[..., np.newaxis]) ** 2)
    return floats(wide_enough @ (4.5 * weights * np.sqrt(2 / np.pi) * np.exp(-(z**2) / 2)))


def exact_tolerance_factor(count: int, coverage: float, confidence: float) -> float:
    """
    >>> round(exact_tolerance_factor(5, 0.95, 0.95), 2)
    5.08
    """
    low, high = 1.0, 400.0
    for _ in range(6):  # a grid at a time, since each call sets up the integral anew
        grid = np.linspace(low, high, 201)
        cell = np.searchsorted(confidence_of(grid, count, coverage), confidence)
        low, high = grid[cell - 1], grid[cell]
    return float(high)


@formula("GOST8.508:6.1", "GOST8.508:6.2")
def tolerance_bounds(mean: Array, sd: Array, factor: ArrayLike) -> tuple[Array, Array]:
    """The bounds that hold a share of all the instruments.

    λ ∓ c₀·σ.
    """
    return mean - floats(factor) * sd, mean + floats(factor) * sd


@formula("GOST8.508:6.4", "GOST8.508:6.5")
def with_margin(lower: Array, upper: Array, margin: float) -> tuple[Array, Array]:
    """The limits to state.

    Each bound moves outwards by a share of itself, whatever its sign.

    >>> print(*with_margin(floats(-1), floats(2), 0.2))
    -1.2 2.4
    """
    return lower - margin * np.abs(lower), upper + margin * np.abs(upper)


def margin_left(lower: Array, upper: Array, lower_limit: float, upper_limit: float) -> Array:
    """The margin at which (4) and (5) would give these limits, on the tighter side.

    >>> print(margin_left(floats(-1), floats(2), -2.5, 2.5))
    0.25
    """
    gaps, sizes = np.stack([lower - lower_limit, upper_limit - upper]), np.abs([lower, upper])
    return floats(np.divide(gaps, sizes, out=np.copysign(np.inf, gaps), where=sizes > 0).min(axis=0))

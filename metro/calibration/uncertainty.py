"""Clauses 4.5 and 4.6: the uncertainty of the line, as the standard gives it and exactly."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.calibration.line import Line
from metro.calibration.sources import Scatter
from metro.core.arrays import Array, floats, per_point
from metro.core.citations import formula
from metro.core.quantiles import effective_dof, student_factor

COVERAGE_FACTORS = {0.95: 2.0, 0.99: 3.0}


@dataclass(frozen=True)
class Variance:
    """A variance along the line: centre + 2·cross·d + slope·d², at a distance d = x − x̄.

    The three are the variance of a0, its covariance with b, and the variance of b.
    """

    centre: Array
    cross: Array
    slope: Array

    def at(self, offset: ArrayLike) -> Array:
        d = floats(offset)
        # Where a shared error cancels, rounding can leave the sum just below zero.
        return np.maximum(per_point(self.centre) + (2 * per_point(self.cross) + per_point(self.slope) * d) * d, 0)

    def __add__(self, other: "Variance") -> "Variance":
        return Variance(self.centre + other.centre, self.cross + other.cross, self.slope + other.slope)


@dataclass(frozen=True)
class Band:
    """The line at some points, with its uncertainty. Each array has shape (..., points)."""

    y: Array
    u_scatter: Array
    u_mixtures: Array
    u: Array
    dof: Array
    k: Array
    U: Array


@dataclass(frozen=True)
class Calibration:
    """A line, and its variance from each of the two sources."""

    line: Line
    scatter: Scatter
    from_scatter: Variance
    from_mixtures: Variance
    exact: bool

    def coverage_factor(self, confidence: float, dof: ArrayLike) -> Array:
        """The standard's 2 or 3; or Student's factor, if the treatment is exact or the standard has none."""
        if self.exact or confidence not in COVERAGE_FACTORS:
            return student_factor(confidence, dof)
        return np.full(np.shape(dof), COVERAGE_FACTORS[confidence])

    @formula("R50.2.028:14")
    def at(self, x: ArrayLike, confidence: float = 0.95) -> Band:
        """Expanded uncertainty of the line.

        U = k·u, with k = 2 for P = 0.95 and k = 3 for P = 0.99. The last axis of `x` runs over the points.
        """
        offset = floats(x) - self.line.x_mean
        scatter, mixtures = self.from_scatter.at(offset), self.from_mixtures.at(offset)
        dof = effective_dof(scatter, self.scatter.dof, mixtures)
        u, k = np.sqrt(scatter + mixtures), self.coverage_factor(confidence, dof)
        return Band(self.line.predict(x), np.sqrt(scatter), np.sqrt(mixtures), u, dof, k, k * u)


def _without_cross(centre: ArrayLike, slope: ArrayLike) -> Variance:
    return Variance(floats(centre), np.zeros(np.shape(centre)), floats(slope))


def _equal_errors(line: Line, variance: Array) -> Variance:
    """What independent errors of one size in the level means do to the line: [1/N + d²/Sxx]·variance."""
    return _without_cross(variance / line.levels.x.size, variance / line.sxx)


@formula("R50.2.028:10")
def independent_equal_mixtures(line: Line, u_x: Array) -> Variance:
    """Uncertainty of the line: independent mixtures with equal errors.

    u² = [1/N + (x − x̄)²/Sxx]·(u_A² + b²·u_B²). Like its three siblings, this returns the mixtures' part.
    """
    return _equal_errors(line, (line.slope * u_x[0]) ** 2)


@formula("R50.2.028:11")
def independent_unequal_mixtures(line: Line, u_x: Array) -> Variance:
    """Uncertainty of the line: independent mixtures with errors that differ by level.

    The mixtures' part is b²·[Σu_i²/N² + (x − x̄)²·Σu_i²(x_i − x̄)²/Sxx²].
    """
    centre = np.sum(u_x**2) / u_x.size**2
    slope = np.sum((u_x * line.offsets / line.sxx) ** 2)
    return _without_cross(line.slope**2 * centre, line.slope**2 * slope)


@formula("R50.2.028:12")
def correlated_equal_mixtures(line: Line, u_x: Array) -> Variance:
    """Uncertainty of the line: correlated mixtures with equal errors.

    The mixtures' part is b²·u_B² at every x: a shared error shifts the line and does not average out.
    """
    return _without_cross((line.slope * u_x[0]) ** 2, np.zeros(line.slope.shape))


@formula("R50.2.028:13")
def correlated_unequal_mixtures(line: Line, u_x: Array) -> Variance:
    """Uncertainty of the line: correlated mixtures with errors that differ by level.

    The mixtures' part is b²·[(Σu_i)²/N² + (x − x̄)²·(Σu_i(x_i − x̄))²/Sxx²].
    """
    return _without_cross((line.slope * np.mean(u_x)) ** 2, (line.slope * (u_x @ line.offsets) / line.sxx) ** 2)


def standard_uncertainty(
    line: Line, scatter: Scatter, u_x: ArrayLike = 0.0, *, correlated: bool = False
) -> Calibration:
    """The line's uncertainty by whichever of formulas (10) to (13) applies.

    `u_x` is the standard uncertainty of the mixtures: one value, or one per level in ascending order.

    >>> from metro.calibration import fit_line, stated_scatter
    >>> line = fit_line([1, 2, 3, 4], [10, 20, 30, 40])
    >>> print(standard_uncertainty(line, stated_scatter(line, 1.0)).at([2.5]).U)
    [1.]
    """
    u_x = np.broadcast_to(floats(u_x), line.levels.x.shape)
    equal = np.ptp(u_x) == 0
    if correlated:
        mixtures = correlated_equal_mixtures if equal else correlated_unequal_mixtures
    else:
        mixtures = independent_equal_mixtures if equal else independent_unequal_mixtures
    return Calibration(line, scatter, _equal_errors(line, scatter.of_mean**2), mixtures(line, u_x), exact=False)


def exact_uncertainty(line: Line, scatter: Scatter, u_x: ArrayLike = 0.0, *, correlated: bool = False) -> Calibration:
    """The same line's uncertainty with the covariance of a0 and b kept, and each level's own count.

    The line at x is Σc_i·ȳ_i with c_i = 1/N + (x − x̄)(x_i − x̄)/Sxx. So the scatter gives S²·Σc_i²/n_i, and the
    mixtures give b²·Σc_i²u_i² if they are independent, or b²·(Σc_i·u_i)² if they share one error.
    """
    count = line.levels.count
    weights = np.stack([np.full(count.size, 1 / count.size), line.offsets / line.sxx])

    def propagate(size: Array, of_each_level: Array, *, shared: bool) -> Variance:
        effects = weights * of_each_level
        centre, slope = effects.sum(axis=1, keepdims=True) if shared else effects
        return Variance(size**2 * (centre @ centre), size**2 * (centre @ slope), size**2 * (slope @ slope))

    from_scatter = propagate(scatter.sd, 1 / np.sqrt(count), shared=False)
    return Calibration(line, scatter, from_scatter, propagate(line.slope, floats(u_x), shared=correlated), exact=True)

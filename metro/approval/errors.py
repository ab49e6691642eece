"""Sections 9 and 10: an instrument's error at each test point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from metro.approval.conformity import Bounds
from metro.core.arrays import Array, floats
from metro.core.citations import formula
from metro.core.convolution import sum_bound
from metro.core.groups import Levels, group
from metro.core.quantiles import student_factor
from metro.core.roots import bisect

NORMAL_95 = 1.96


@formula("MI3592:3", "MI3592:5")
def series(point: ArrayLike, readings: ArrayLike) -> Levels:
    """The mean and the standard deviation of the readings at each point.

    X̄ = ΣX_i/n and σ = √(Σ(X_i − X̄)²/(n − 1)).

    >>> found = series([1, 1, 1], [9, 10, 14])
    >>> print(found.mean, found.sd**2)
    [11.] [7.]
    """
    return group(point, readings)


@dataclass(frozen=True)
class Errors:
    """Each test point's reference value, and the errors of the readings there."""

    x: Array
    errors: Levels

    @property
    def mean(self) -> Array:
        return self.x + self.errors.mean


@formula("MI3592:4")
def errors_at(point: ArrayLike, reference: ArrayLike, readings: ArrayLike) -> Errors:
    """The systematic part of the error at each point.

    θ = X̄ − X_ref. It is taken reading by reading, so that a reference which was reset each time adds no scatter.
    """
    return Errors(group(point, reference).mean, series(point, floats(readings) - floats(reference)))


@formula("MI3592:6")
def is_negligible(sd: ArrayLike, limit: ArrayLike, fraction: float = 0.1) -> np.ndarray:
    """Is the random part negligible?

    It is where σ is at most a fraction of the error's limit. The fraction is unreadable in our copy.
    """
    return np.asarray(floats(sd) <= fraction * floats(limit) * (1 + 1e-12))


@formula("MI3592:7")
def error_bounds(systematic: ArrayLike, reference_error: ArrayLike) -> Bounds:
    """The bound of the error, where the random part is negligible.

    |θ| + Δ_ref, kept here as two signed bounds.
    """
    return Bounds.around(systematic, reference_error)


def sd_factor(count: ArrayLike) -> Array:
    """κ = √((n − 1)/χ²_0.05). NaN for one reading.

    >>> print(sd_factor(20).round(2))
    1.37
    """
    dof = np.where(floats(count) > 1, floats(count) - 1, np.nan)
    return floats(np.sqrt(dof / special.chdtri(dof, 0.95)))


@formula("MI3592:15")
def sd_upper(sd: ArrayLike, count: ArrayLike) -> Array:
    """The upper confidence bound of the standard deviation.

    κ·σ, at a probability of 0.95.
    """
    return sd_factor(count) * floats(sd)


def random_halfwidth(sd: ArrayLike, count: ArrayLike) -> Array:
    """t·σ/√n, with Student's two-sided factor."""
    return student_factor(0.95, np.maximum(floats(count) - 1, 1)) * floats(sd) / np.sqrt(floats(count))


@formula("MI3592:16")
def systematic_halfwidth(sd: ArrayLike, count: ArrayLike, reference_error: ArrayLike) -> Array:
    """The confidence half-width of the systematic part.

    √((t·σ/√n)² + Δ_ref²).
    """
    return np.hypot(random_halfwidth(sd, count), floats(reference_error))


@formula("MI3592:17")
def systematic_bounds(systematic: ArrayLike, halfwidth: ArrayLike) -> Bounds:
    """The upper confidence bound of the systematic part.

    |θ| + its half-width, kept here as two signed bounds.
    """
    return Bounds.around(systematic, halfwidth)


@formula("MI3592:18")
def total_bounds(systematic: Bounds, sd: ArrayLike) -> Bounds:
    """The upper confidence bound of the total error.

    √(θ² + (1.96·σ)²) of the two upper bounds. On a side that the systematic part leads away from, which matters
    only for unequal limits, the two are added with their signs.

    >>> print(total_bounds(Bounds.around(0, 3), 4 / 1.96).size)
    5.0
    """
    random = NORMAL_95 * floats(sd)
    below, above = (
        np.where(side > 0, np.hypot(side, random), side + random) for side in (-systematic.lower, systematic.upper)
    )
    return Bounds(-below, above)


def exact_halfwidth(sd: ArrayLike, count: ArrayLike, reference_error: ArrayLike) -> Array:
    """What (16) approximates: the 95 % bound of Student's error plus a uniform one."""

    def one(sd: float, count: float, bound: float) -> float:
        return sum_bound(0.95, [bound], student=sd / count**0.5, dof=count - 1) if count > 1 else bound

    return floats(np.vectorize(one, otypes=[float])(sd, count, reference_error))


def exact_total_bounds(systematic: Bounds, sd: ArrayLike) -> Bounds:
    """What (18) approximates: the size that 95 % of the errors keep within, at that bias and scatter."""
    sd = floats(sd)

    def side(bias: Array) -> Array:
        shift = np.maximum(bias, 0) / np.where(sd > 0, sd, 1)
        return bias + sd * bisect(lambda k: special.ndtr(k) - special.ndtr(-k - 2 * shift) - 0.95, 1.6, 2)

    return Bounds(-side(-systematic.lower), side(systematic.upper))


def grubbs_critical(count: ArrayLike, significance: float = 0.05) -> Array:
    """The two-sided critical value of the largest deviation from a mean, in standard deviations.

    >>> print(grubbs_critical(10).round(3))
    2.29
    """
    n = floats(count)
    return floats((n - 1) * np.sqrt(special.betainccinv(0.5, (n - 2) / 2, significance / n) / n))

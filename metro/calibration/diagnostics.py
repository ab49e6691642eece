"""Tests of what the standard assumes and does not check: a straight line, equal scatter, a real slope."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from metro.calibration.line import Line
from metro.calibration.sources import Scatter
from metro.calibration.uncertainty import Calibration
from metro.core.arrays import Array, floats, per_point
from metro.core.groups import Levels
from metro.core.quantiles import MANY_DOF, student_factor

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Significance:
    """A statistic against its critical value. Zero scatter makes it infinite, or NaN where it is 0/0."""

    statistic: Array
    critical: Array
    p_value: Array
    dof: tuple[float, ...]

    @property
    def significant(self) -> np.ndarray:
        return np.asarray(self.statistic > self.critical)


def _ratio(above: ArrayLike, below: ArrayLike) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        return floats(np.divide(above, below))


def _f_test(statistic: Array, dof: int, scatter_dof: float) -> Significance:
    if math.isinf(scatter_dof):
        critical, p_value = special.chdtri(dof, SIGNIFICANCE) / dof, special.chdtrc(dof, statistic * dof)
    else:
        critical, p_value = (
            special.fdtri(dof, scatter_dof, 1 - SIGNIFICANCE),
            special.fdtrc(dof, scatter_dof, statistic),
        )
    return Significance(statistic, floats(critical), floats(p_value), (dof, scatter_dof))


def excess_scatter(readings: Array, scatter: Scatter) -> float:
    """The probability that one series of readings would scatter this much or more; NaN for a single reading."""
    if readings.size < 2:
        return math.nan
    return float(_f_test(_ratio(readings.var(ddof=1), scatter.sd**2), readings.size - 1, scatter.dof).p_value)


def stated_too_small(measured: Scatter, stated: Scatter) -> Significance:
    """χ² test of the replicates' scatter against a stated one."""
    return _f_test(_ratio(measured.sd**2, stated.sd**2), int(measured.dof), stated.dof)


def _off_line(values: Array, x: Array, weights: Array) -> Array:
    """What a weighted straight line in x leaves of the values."""

    def centred(series: Array) -> Array:
        return series - per_point(np.sum(weights * series, axis=-1) / np.sum(weights, axis=-1))

    x, values = centred(x), centred(values)
    return values - x * per_point(np.sum(weights * x * values, axis=-1) / np.sum(weights * x**2, axis=-1))


def rounding_noise(line: Line) -> Array:
    """The scatter that binary arithmetic alone leaves around a perfect line."""
    size = np.abs(line.levels.y).max(axis=-1) + np.abs(line.slope) * np.abs(line.levels.x).max()
    return floats(4 * np.finfo(float).eps * size)


def _departures(line: Line, weights: Array) -> Array:
    departures = _off_line(line.levels.mean, line.offsets, weights)
    return np.where(np.abs(departures).max(axis=-1, keepdims=True) > per_point(rounding_noise(line)), departures, 0)


def lack_of_fit(line: Line, scatter: Scatter, u_x: ArrayLike = 0.0) -> Significance:
    """F test: do the level means stray from a line by more than the scatter explains? It needs three levels.

    `scatter` must not come from the residuals. With `u_x`, independent errors of the mixtures may explain it too.
    """
    count = line.levels.count
    variance = per_point(scatter.sd) ** 2 / count + (per_point(line.slope) * floats(u_x)) ** 2
    weights = np.where(np.all(variance > 0, axis=-1, keepdims=True), _ratio(1, variance), count)
    squares = np.sum(_ratio(_departures(line, weights) ** 2, variance), axis=-1)
    return _f_test(squares / (count.size - 2), count.size - 2, scatter.dof)


def curvature(line: Line) -> Significance:
    """Mandel's F test, for single readings: does a parabola fit better than the line? It needs four levels."""
    weights = np.ones(line.offsets.size)
    residuals = _departures(line, weights)
    bend = _off_line(line.offsets**2 / line.sxx, line.offsets, weights)
    explained = per_point(residuals @ bend / (bend @ bend)) * bend
    dof = weights.size - 3
    return _f_test(_ratio(np.sum(explained**2, axis=-1), np.sum((residuals - explained) ** 2, axis=-1) / dof), 1, dof)


def unequal_scatter(levels: Levels) -> Significance:
    """Cochran's test: does one level hold too large a share of the squared deviations?

    A level's share follows a beta distribution, which also gives the critical value for unequal counts.
    It needs two levels with replicates.
    """
    repeated = levels.count > 1
    squares, dof = levels.squares[..., repeated], levels.count[repeated] - 1
    shares = _ratio(squares, per_point(squares.sum(axis=-1)))
    tails = special.betainc((dof.sum() - dof) / 2, dof / 2, 1 - shares)
    worst = tails.argmin(axis=-1)
    critical = 1 - special.betaincinv((dof.sum() - dof[worst]) / 2, dof[worst] / 2, SIGNIFICANCE / dof.size)
    statistic = np.take_along_axis(shares, worst[..., np.newaxis], axis=-1)[..., 0]
    return Significance(statistic, floats(critical), np.minimum(tails.min(axis=-1) * dof.size, 1), (int(dof.sum()),))


def slope_significance(calibration: Calibration) -> Significance:
    """Student's test of the slope against the scatter. Here a significant result is the good one."""
    dof = calibration.scatter.dof
    statistic = _ratio(np.abs(calibration.line.slope), np.sqrt(calibration.from_scatter.slope))
    p_value = 2 * special.stdtr(min(dof, MANY_DOF), -statistic)
    return Significance(statistic, student_factor(1 - SIGNIFICANCE, dof), p_value, (dof,))


def outliers(line: Line) -> Significance:
    """Grubbs's test, pooled: each reading's residual in standard deviations, shape (..., readings).

    A residual is taken from the level's mean where replicates give two degrees of freedom, else from the line.
    The level of significance is shared among the readings. It needs four readings.
    """
    levels = line.levels
    if (dof := levels.level_of.size - levels.x.size) >= 2:
        residuals, leverage = levels.deviations, 1 / levels.count
    else:
        dof = levels.level_of.size - 2
        residuals = levels.deviations + _departures(line, floats(levels.count))[..., levels.level_of]
        offsets = line.offsets - np.average(line.offsets, weights=levels.count)
        leverage = 1 / levels.count.sum() + offsets**2 / (levels.count @ offsets**2)
    freedom = (1 - leverage)[levels.level_of]
    testable = freedom > 1e-9
    variance = per_point(np.sum(residuals**2, axis=-1) / dof) * np.where(testable, freedom, np.inf)
    statistic = np.nan_to_num(_ratio(np.abs(residuals), np.sqrt(variance)))
    # statistic²/dof follows a beta distribution.
    critical = np.sqrt(dof * special.betainccinv(0.5, (dof - 1) / 2, SIGNIFICANCE / testable.sum()))
    tail = special.betaincc(0.5, (dof - 1) / 2, np.minimum(statistic.max(axis=-1) ** 2 / dof, 1))
    return Significance(statistic, floats(critical), np.minimum(tail * testable.sum(), 1), (dof,))

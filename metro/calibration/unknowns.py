"""Beyond the standard: reading an unknown back from the line, and the least amounts that can be found."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from metro.calibration.uncertainty import Calibration, Variance
from metro.core.arrays import Array, floats, per_point
from metro.core.quantiles import effective_dof, student_factor, student_quantile


@dataclass(frozen=True)
class Unknowns:
    """Values read back from the line. Each array has shape (..., unknowns); an interval with no end is NaN."""

    x: Array
    u_readings: Array
    u_line: Array
    u: Array
    dof: Array
    k: Array
    U: Array
    lower: Array
    upper: Array


@dataclass(frozen=True)
class DetectionLimits:
    """Limits in the units of x. One that no amount reaches is NaN."""

    decision: Array
    detection: Array
    quantification: Array
    u_blank: Array
    dof: Array


def read_back(calibration: Calibration, mean: ArrayLike, count: ArrayLike = 1, confidence: float = 0.95) -> Unknowns:
    """The x of each sample whose `count` readings have this `mean`.

    x = x̄ + (ȳ − a0)/b and u = √(S²/m + u_line²(x))/|b|. The interval is x ± U; an exact calibration gives
    Fieller's instead, which holds every x that the readings do not contradict.

    >>> from metro.calibration import fit_line, standard_uncertainty, stated_scatter
    >>> line = fit_line([1, 2, 3, 4], [10, 20, 30, 40])
    >>> found = read_back(standard_uncertainty(line, stated_scatter(line, 2.0)), [25], count=4)
    >>> print(found.x, found.u.round(4))
    [2.5] [0.1414]
    """
    line, scatter = calibration.line, calibration.scatter
    slope = per_point(line.slope)
    offset = (floats(mean) - per_point(line.a0)) / slope
    readings = np.broadcast_to(per_point(scatter.sd) ** 2 / floats(count), offset.shape)
    random, mixtures = calibration.from_scatter.at(offset), calibration.from_mixtures.at(offset)
    dof = effective_dof(readings + random, scatter.dof, mixtures)
    k = calibration.coverage_factor(confidence, dof)
    u_readings, u_line = np.sqrt(readings) / np.abs(slope), np.sqrt(random + mixtures) / np.abs(slope)
    u, x = np.hypot(u_readings, u_line), line.x_mean + offset
    if calibration.exact:
        below, above = _fieller(calibration.from_scatter + calibration.from_mixtures, slope, offset, u, k)
    else:
        below, above = -k * u, k * u
    return Unknowns(x, u_readings, u_line, u, dof, k, k * u, x + below, x + above)


def _fieller(variance: Variance, slope: Array, offset: Array, u: Array, k: Array) -> tuple[Array, Array]:
    """The two steps e from `offset` at which |e| = k·u(offset + e). The variance is quadratic, so this is too."""
    growth = (per_point(variance.cross) + per_point(variance.slope) * offset) * (k / slope) ** 2
    leading = 1 - per_point(variance.slope) * (k / slope) ** 2
    leading = np.where(leading > 0, leading, np.nan)
    root = np.sqrt(growth**2 + leading * (k * u) ** 2)
    return (growth - root) / leading, (growth + root) / leading


def detection_limits(
    calibration: Calibration, alpha: float = 0.05, beta: float = 0.05, count: int = 1, ratio: float = 3.0
) -> DetectionLimits:
    """Decision, detection and quantification limits for the mean of `count` readings, from the line.

    With u0 the uncertainty of a blank read back: the decision limit is t(1 − α)·u0; the detection limit is
    (t(1 − α) + t(1 − β))·u0; the quantification limit is the x that is `ratio` times its own two-sided interval.
    These count the scatter alone. An exact calibration counts the mixtures too, and takes the detection
    limit from the noncentral Student distribution.
    """
    line, scatter = calibration.line, calibration.scatter
    slope, zero = per_point(line.slope), floats([-line.x_mean])
    random = per_point(scatter.sd) ** 2 / count + calibration.from_scatter.at(zero)
    mixtures = calibration.from_mixtures.at(zero) * calibration.exact
    u_blank, dof = np.sqrt(random + mixtures) / np.abs(slope), effective_dof(random, scatter.dof, mixtures)
    critical = student_quantile(1 - alpha, dof)
    separation = critical + student_quantile(1 - beta, dof)
    variance = calibration.from_scatter
    if calibration.exact:
        variance += calibration.from_mixtures
        # Past 10⁵ degrees of freedom the two agree to five digits, and SciPy's search may not converge.
        separation = np.where(dof < 1e5, special.nctdtrinc(np.minimum(dof, 1e5), beta, critical), separation)
    _, quantification = _fieller(variance, slope, zero, u_blank, ratio * student_factor(1 - alpha, dof))
    return DetectionLimits(
        *(value[..., 0] for value in (critical * u_blank, separation * u_blank, quantification, u_blank, dof))
    )

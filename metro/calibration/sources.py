"""Clauses 4.2 and 4.3: the two sources of uncertainty, the readings' scatter and the mixtures' errors."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.calibration.line import Line
from metro.core.arrays import Array, floats
from metro.core.citations import formula


@dataclass(frozen=True)
class Scatter:
    """The standard deviation S of one reading, taken as equal at all levels."""

    sd: Array
    dof: float
    replicates: float

    @property
    def of_mean(self) -> Array:
        """The standard uncertainty of one level's mean, S/√n."""
        return self.sd / math.sqrt(self.replicates)


@formula("R50.2.028:6", example="R50.2.028:A.6")
def scatter_of_replicates(line: Line) -> Scatter:
    """Type A standard uncertainty of a level's mean, pooled over the levels.

    u_A² = ΣΣ (y_ij − ȳ_i)² / (N·n·(n − 1)). With unequal counts S² has Σ(n_i − 1) degrees of freedom.

    >>> from metro.calibration import fit_line
    >>> float(scatter_of_replicates(fit_line([1, 1, 2, 2], [1, 3, 5, 7])).of_mean)
    1.0
    """
    levels = line.levels
    dof = int(np.sum(levels.count - 1))
    if dof == 0:
        raise ValueError("no level was read more than once")
    return Scatter(np.sqrt(np.sum(levels.deviations**2, axis=-1) / dof), dof, levels.replicates)


@formula("R50.2.028:7")
def stated_scatter(line: Line, repeatability: float) -> Scatter:
    """Type B standard uncertainty of a reading, from the instrument's stated repeatability.

    u_B(y) = S_r, a standard deviation, taken as known exactly.
    """
    return Scatter(np.full(line.slope.shape, float(repeatability)), math.inf, line.levels.replicates)


def scatter_of_residuals(line: Line) -> Scatter:
    """Beyond the standard: S from the residuals of all M readings, with M − 2 degrees of freedom."""
    dof = line.levels.level_of.size - 2
    if dof == 0:
        raise ValueError("two readings leave no residuals")
    return Scatter(np.sqrt(np.sum(line.residuals**2, axis=-1) / dof), dof, line.levels.replicates)


@formula("R50.2.028:8")
def uncertainty_of_absolute_error(bound: ArrayLike) -> Array:
    """Type B standard uncertainty of a mixture, from its absolute error bound.

    u_B = θ/√3: the error is taken as uniform between −θ and θ.

    >>> print(uncertainty_of_absolute_error(0.3).round(4))
    0.1732
    """
    return floats(bound) / math.sqrt(3)


@formula("R50.2.028:9", example="R50.2.028:A.7")
def uncertainty_of_relative_error(x: ArrayLike, bound: ArrayLike) -> Array:
    """Type B standard uncertainty of a mixture, from its relative error bound.

    u_B = |x|·δ/√3, with δ as a fraction.

    >>> print(uncertainty_of_relative_error([2, 6], 0.005).round(5))
    [0.00577 0.01732]
    """
    return np.abs(floats(x)) * floats(bound) / math.sqrt(3)

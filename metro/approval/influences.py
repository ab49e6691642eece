"""Clauses 9.4 and 10.3: how an influence quantity moves the readings."""

import numpy as np
from numpy.typing import ArrayLike

from metro.approval.conformity import Bounds
from metro.core.arrays import Array, floats
from metro.core.citations import formula


@formula("MI3592:22")
def mean_sd(sd: ArrayLike, count: ArrayLike) -> Array:
    """The standard deviation of a mean reading under an influence.

    σ/√n.
    """
    return floats(sd) / np.sqrt(floats(count))


@formula("MI3592:23")
def sd_of_sd(sd: ArrayLike, count: ArrayLike) -> Array:
    """The standard deviation of an estimated standard deviation.

    σ/√(2·(n − 1)).

    >>> print(sd_of_sd(6, 19))
    1.0
    """
    return floats(sd) / np.sqrt(2 * (floats(count) - 1))


@formula("MI3592:9")
def boundary_function(influence: ArrayLike, deviation: ArrayLike) -> Bounds:
    """The upper boundary function of an influence.

    |Ψ(ξ)| + Δ_Ψ, kept here as two signed bounds. Its largest value over the range is the additional error.
    """
    return Bounds.around(influence, deviation)

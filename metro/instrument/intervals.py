"""Appendix 3 and clause 2.4.12: the intervals of the precise estimates, and their control."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from metro.core.arrays import Array, floats
from metro.core.citations import formula, record
from metro.instrument.parts import Series
from metro.instrument.tables import TOTAL_FACTORS, interval_factor


@formula("GOST8.508:3.4")
def hysteresis_halfwidth(sd: ArrayLike, series: Series, confidence: float) -> Array:
    """The interval of the hysteresis.

    t_qn·σ/√(n − 1), with the n of one direction: the smaller, if they differ.
    """
    count = min(series.counts) if len(series.ways) == 2 else 1
    return floats(sd) * (interval_factor(count, confidence) / math.sqrt(count - 1) if count > 1 else np.nan)


@formula("GOST8.508:3.10")
def systematic_halfwidth(sd: ArrayLike, count: float, confidence: float) -> Array:
    """The interval of the systematic part.

    t_qn·σ/√(n − 1).

    >>> print(systematic_halfwidth(3, 10, 0.95))
    2.26
    """
    return floats(sd) / math.sqrt(count - 1) * interval_factor(round(count), confidence)


def sd_halfwidth(sd: ArrayLike, count: int, confidence: float) -> Array:
    """The standard does not define it. This is the distance to the upper end of the χ² interval."""
    return floats(sd) * (math.sqrt((count - 1) / special.chdtri(count - 1, (1 + confidence) / 2)) - 1)


@formula(among=["GOST8.508:3.5", "GOST8.508:3.11", "GOST8.508:3.14"])
def controlled(name: str, estimate: ArrayLike, halfwidth: ArrayLike) -> tuple[Array, Array]:
    """What must stay below the limit of the hysteresis, the systematic part or the standard deviation.

    |estimate| + its interval, kept here as two signed bounds.
    """
    record(f"GOST8.508:3.{ {'hysteresis': 5, 'systematic': 11, 'sd': 14}[name] }")
    return floats(estimate) - floats(halfwidth), floats(estimate) + floats(halfwidth)


@formula(among=["GOST8.508:2", "GOST8.508:3"])
def total_halfwidth(
    hysteresis: ArrayLike, drift: ArrayLike, sd: ArrayLike, confidence: float, *, linear: bool = True
) -> Array:
    """The interval about the systematic part in which the error lies.

    K·√(b²/12 + d_m²/12 + σ²) if the drift is linear. Otherwise `drift` is σ(d), and is not divided.
    """
    record("GOST8.508:2" if linear else "GOST8.508:3")
    variance = floats(hysteresis) ** 2 / 12 + floats(drift) ** 2 / (12 if linear else 1) + floats(sd) ** 2
    return TOTAL_FACTORS[confidence] * np.sqrt(variance)

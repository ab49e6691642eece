"""Clause 8.5 and appendix Б: a set of reference solutions made from one material."""

import numpy as np
from numpy.typing import ArrayLike

from metro.approval.errors import NORMAL_95
from metro.core.arrays import Array, floats
from metro.core.citations import formula


@formula("MI3592:B.1")
def concentration(mass_fraction: ArrayLike, mass: ArrayLike, volume: ArrayLike) -> Array:
    """The concentration of a reference solution.

    C = μ·m/V. The relative error of μ is common to the whole set.
    """
    return floats(mass_fraction) * floats(mass) / floats(volume)


@formula("MI3592:B.2")
def own_error(concentration: ArrayLike, relative_mass_error: ArrayLike, relative_volume_error: ArrayLike) -> Array:
    """The part of a solution's error that it does not share with the others.

    C·√((Δ_m/m)² + (Δ_V/V)²).
    """
    return floats(concentration) * np.hypot(floats(relative_mass_error), floats(relative_volume_error))


@formula("MI3592:B.3")
def own_sd(own_error: ArrayLike) -> Array:
    """The standard deviation of a solution's own error.

    The bound is taken as that of a normal error at 95 %, and so is divided by 1.96.
    """
    return floats(own_error) / NORMAL_95

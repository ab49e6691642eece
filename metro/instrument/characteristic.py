"""Appendix 3, section 1: the static characteristic as a polynomial."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from metro.core.arrays import Array
from metro.core.citations import formula


@dataclass(frozen=True)
class Approximation:
    polynomial: Polynomial
    sd: float
    adequate: bool | None

    @property
    def coefficients(self) -> Array:
        """From the constant up."""
        found = self.polynomial.convert().coef
        return np.pad(found, (0, self.polynomial.degree() + 1 - found.size))


@formula("GOST8.508:3.1")
def approximations(x: Array, y: Array, error_limit: float = np.nan, *, rigorous: bool = False) -> list[Approximation]:
    """How far the static characteristic lies from a polynomial.

    σ = √(Σ(y − P(x))²/(m − 1)) over the m points, and the polynomial is adequate if 3σ < 0.2·Δ. This gives the line
    and the parabola, if points are left to test them. Rigorously, each coefficient costs a degree of freedom.
    """
    found = []
    for degree in range(1, min(np.unique(x).size - 1, 3)):
        polynomial = Polynomial.fit(x, y, degree)
        sd = float(np.sqrt(np.sum((y - polynomial(x)) ** 2) / (x.size - 1 - degree * rigorous)))
        found.append(Approximation(polynomial, sd, None if np.isnan(error_limit) else 3 * sd < 0.2 * error_limit))
    return found


def lowest_adequate(candidates: list[Approximation]) -> Approximation | None:
    """Or else the last, which is the nearest."""
    return next((one for one in candidates if one.adequate), candidates[-1] if candidates else None)

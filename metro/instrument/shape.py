"""Appendix 3, section 5: is the random part normal?"""

import math
from dataclasses import dataclass

import numpy as np

from metro.core.arrays import Array, floats
from metro.core.citations import formula


@dataclass(frozen=True)
class Moment:
    value: Array
    sd: float

    @formula("GOST8.508:3.18", "GOST8.508:3.24")
    def is_significant(self) -> np.ndarray:
        """Does the skewness or the kurtosis differ from zero?

        It does if its modulus is three of its standard deviations or more.
        """
        return np.asarray(np.abs(self.value) >= 3 * self.sd)


def _scores(residuals: Array) -> Array:
    return floats(residuals / np.sqrt(np.sum(residuals**2, axis=-1, keepdims=True) / (residuals.shape[-1] - 1)))


@formula("GOST8.508:3.9", "GOST8.508:3.15", "GOST8.508:3.16", "GOST8.508:3.17")
def skewness(residuals: Array) -> Moment:
    """The skewness of the random part, and its standard deviation.

    γ₁ = μ₃/σ³, and √(6(n − 1)/((n + 1)(n + 3))).
    """
    n, scores = residuals.shape[-1], _scores(residuals)
    return Moment(np.mean(scores**2 * scores, axis=-1), math.sqrt(6 * (n - 1) / ((n + 1) * (n + 3))))


@formula(*(f"GOST8.508:3.{number}" for number in range(19, 24)))
def kurtosis(residuals: Array) -> Moment:
    """The excess kurtosis of the random part, and its standard deviation.

    γ₂ = μ₄/σ⁴ − 3, with the unbiased estimate of μ₄, and √(24n(n − 2)(n − 3)/((n − 1)²(n + 3)(n + 5))).
    """
    n, squares = residuals.shape[-1], _scores(residuals) ** 2
    second, fourth = squares.mean(axis=-1), np.mean(squares**2, axis=-1)
    unbiased = n * ((n**2 - 2 * n + 3) * fourth - 3 * (2 * n - 3) * second**2) / ((n - 1) * (n - 2) * (n - 3))
    return Moment(unbiased - 3, math.sqrt(24 * n * (n - 2) * (n - 3) / ((n - 1) ** 2 * (n + 3) * (n + 5))))

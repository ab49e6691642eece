"""Clause 12.3: the error of a measuring channel, from the errors of its components."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.approval.errors import NORMAL_95
from metro.core.arrays import Array, floats
from metro.core.citations import formula
from metro.core.convolution import sum_bound


@dataclass(frozen=True)
class Term:
    """One error, referred to the channel's input, at each point of the range."""

    size: Array
    is_limit: bool = True
    """A limit is never exceeded. Otherwise the size is a 95 % bound."""
    is_normal: bool = False

    @property
    def factor(self) -> float:
        """K: the size over the standard deviation."""
        return NORMAL_95 if self.is_normal else math.sqrt(3)


@formula("MI3592:37")
def random_term(sd: ArrayLike) -> Term:
    """The confidence bound of a random error.

    ε = 1.96·σ.
    """
    return Term(NORMAL_95 * floats(sd), is_limit=False, is_normal=True)


@formula("MI3592:38")
def two_limits(terms: Sequence[Term]) -> Array:
    """The limit of a channel with two errors, both given as limits.

    Δ = Δ_1 + Δ_2.
    """
    return terms[0].size + terms[1].size


@formula("MI3592:39")
def many_limits(terms: Sequence[Term]) -> Array:
    """The 95 % bound of a channel with three or more errors, all given as limits.

    Δ = 1.1·√ΣΔ_i².
    """
    return floats(1.1 * np.sqrt(sum(term.size**2 for term in terms)))


@formula("MI3592:40")
def limits_and_bounds(terms: Sequence[Term]) -> Array:
    """The 95 % bound of a channel in which some errors are given as confidence bounds.

    Δ = 2·√Σ(Δ_i/K_i)². The standard has no rule for two such errors, so this serves for them too.
    """
    return floats(2 * np.sqrt(sum((term.size / term.factor) ** 2 for term in terms)))


def channel_bound(terms: Sequence[Term]) -> tuple[Array, int | None]:
    """The channel's bound, and the number of the formula that gave it. One error alone needs none."""
    if len(terms) == 1:
        return terms[0].size, None
    if not all(term.is_limit for term in terms):
        return limits_and_bounds(terms), 40
    return (two_limits(terms), 38) if len(terms) == 2 else (many_limits(terms), 39)


def exact_channel_bound(terms: Sequence[Term]) -> Array:
    """The 95 % bound by convolution, at each point. A uniform error's 95 % bound is 0.95 of its limit."""
    uniform = [term.size / (1 if term.is_limit else 0.95) for term in terms if not term.is_normal]
    variance = sum(((term.size / NORMAL_95) ** 2 for term in terms if term.is_normal), np.zeros(terms[0].size.shape))
    distinct, index = np.unique(np.column_stack([np.sqrt(variance), *uniform]), axis=0, return_inverse=True)
    return floats([sum_bound(0.95, bounds, normal) for normal, *bounds in distinct.tolist()])[index.ravel()]

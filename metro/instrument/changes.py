"""Clauses 2.7 and 2.8: whether an influence matters, alone or together with another."""

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats


def per_step(change: ArrayLike, offset: ArrayLike, step: float | None) -> Array:
    """Clause 2.8.1: a change over `offset` of the influence, as so much for each step.

    >>> print(per_step([-0.6, 0.3], [-30, 15], 10))
    [-0.2  0.2]
    """
    return floats(change) * (step / np.abs(floats(offset)) if step else 1)


def share_of(change: ArrayLike, whole: ArrayLike) -> float:
    """What clauses 2.7.5.1 and 2.7.5.2 hold against 20 %: the largest change over the largest of what it changes."""
    largest, reference = float(np.abs(floats(change)).max()), float(np.abs(floats(whole)).max())
    return largest / reference if reference else np.inf if largest else 0.0

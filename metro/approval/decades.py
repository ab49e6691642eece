"""Clause 11.6.3: every setting of a decade measure, from measurements of one decade at a time."""

from collections.abc import Iterator, Sequence

import numpy as np

from metro.core.arrays import Array


def settings(decades: Sequence[Array]) -> Iterator[Array]:
    """All the settings, in chunks, each as the sum of one row from each decade. A decade may also stand at zero.

    A row holds whatever adds up: a nominal value, its deviation and its bound.

    >>> tens, units = np.array([[10, 0.5]]), np.array([[1, 0.25]])
    >>> np.concatenate(list(settings([tens, units]))).tolist()
    [[0.0, 0.0], [1.0, 0.25], [10.0, 0.5], [11.0, 0.75]]
    """
    first, *others = (np.vstack([np.zeros(decade.shape[1]), decade]) for decade in decades)
    rest = np.zeros((1, first.shape[1]))
    for decade in others:
        rest = (rest[:, np.newaxis] + decade).reshape(-1, first.shape[1])
    for row in first:
        yield row + rest

"""How often a digital output takes a new value, from its rise after a step."""

import numpy as np

from metro.core.arrays import Array


def least_change(before: Array, progress: Array) -> float:
    """The move between two samples that noise cannot make, from the output before the step and at the end."""
    at_end = np.diff(progress[-max(progress.size // 4, 3) :]).std()
    return 5 * float(max(at_end, 2**0.5 * before.std() if before.size >= 10 else 0))


def update_period(t: Array, progress: Array, noise: float = 0) -> float:
    """The time for which the output holds each value while it rises, but for moves up to `noise`. NaN if unseen.

    >>> update_period(np.arange(12.0), np.repeat([1, 5, 8, 9], 3) / 10)
    3.0
    """
    moves, reached = np.abs(np.diff(progress)), np.maximum.accumulate(progress)
    for floor in (0, noise):
        changes = np.flatnonzero(moves > floor) + 1
        rising = changes[: max(int(np.sum(reached[changes] < 0.9)), 3)]
        if rising.size < 3 or np.median(np.diff(rising)) < 1.5:
            continue
        # An output that moves by its last digit, or hardly beyond its noise, is not held by its clock.
        if np.median(moves[rising - 1]) >= max(1.5 * moves[changes - 1].min() * (not floor), 3 * floor):
            gaps = np.diff(t[rising])
            return float(gaps[gaps < 1.6 * np.median(gaps)].mean())
    return np.nan


def least_rate(t: Array, progress: Array, noise: float) -> float:
    """The rate that the rise proves: every move beyond the noise took an update. A slow rise needs longer strides.

    >>> round(least_rate(np.arange(12.0), np.arange(12) / 10, 0.01), 2)
    0.89
    """
    start, best = max(int(np.argmax(progress > 0.05)) - 1, 0), 0.0
    for level in (0.4, 0.63, 0.9):
        rise = slice(start, int(np.argmax(progress >= min(level, progress.max()))) + 1)
        for stride in np.unique(np.geomspace(1, max((rise.stop - start) / 3, 1), 40).astype(int)):
            times, count = t[rise][::stride], int(np.sum(np.diff(progress[rise][::stride]) > noise))
            best = max(best, float((count - 1) / np.ptp(times))) if count > 1 else best
    return best

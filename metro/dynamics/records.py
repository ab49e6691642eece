"""A recorded response, and the input that caused it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats


@dataclass(frozen=True)
class Record:
    """The output `y` at the times `t`. The input is `rest` at first, and jumps by `sizes` just after `moments`."""

    t: Array
    y: Array
    moments: Array
    sizes: Array
    rest: float = 0

    @classmethod
    def of(cls, t: ArrayLike, x: ArrayLike, y: ArrayLike, rest: float | None = None) -> "Record":
        """`x` is the input over the interval that ends at t. Before the first, it is `rest`, or else the first x.

        >>> print(Record.of([0, 1, 2, 3], [0, 0, 5, 5], [0, 0, 1, 2]).moments)
        [1.]
        """
        t, x = floats(t), floats(x)
        before = float(x[0]) if rest is None else rest
        jumps = np.diff(x, prepend=before)
        return cls(t, floats(y), np.append(2 * t[0] - t[1], t[:-1])[jumps != 0], jumps[jumps != 0], before)

    def input(self, t: ArrayLike) -> Array:
        return floats(self.rest + np.append(0, np.cumsum(self.sizes))[np.searchsorted(self.moments, t)])

    @property
    def large_jumps(self) -> Array:
        """The moments of those that are a fifth of the largest or more."""
        return floats(self.moments[np.abs(self.sizes) >= np.abs(self.sizes).max() / 5])

    @property
    def first_step(self) -> float:
        """The moment of the first large jump. A measured input has small ones all along."""
        return float(self.moments[np.argmax(np.abs(self.sizes) >= np.abs(self.sizes).max() / 2)])

    @cached_property
    def interval(self) -> float:
        gaps = np.diff(self.t)
        return float(np.median(gaps[gaps > 0]))

    def gap_at(self, moments: Array) -> float:
        """The longest interval in which one of these jumps fell, if the samples are uneven there or all along."""
        gaps, at = np.diff(self.t), np.searchsorted(self.t, moments, "right") - 1
        longest = float(gaps[at[(at >= 0) & (at < gaps.size)]].max(initial=0))
        is_uneven = longest > 1.5 * self.interval or np.ptp(np.quantile(gaps, [0.25, 0.75])) > 0.2 * self.interval
        return longest if is_uneven else 0.0

    def thinned(self, most: int) -> "Record":
        """For a first search: samples all along, and more of them just after the largest jumps."""
        if self.t.size <= most:
            return self
        starts = np.searchsorted(self.t, self.moments[np.argsort(-np.abs(self.sizes))[:6]])
        near = starts[:, np.newaxis] + np.geomspace(1, self.t.size / 20, most // 20).astype(int)
        kept = np.union1d(np.linspace(0, self.t.size - 1, most // 2).astype(int), near[near < self.t.size])
        if self.moments.size <= most:
            return Record(self.t[kept], self.y[kept], self.moments, self.sizes, self.rest)
        area = np.cumsum(self.input(self.t) * np.diff(self.t, prepend=self.t[0]))[kept]
        return Record.of(self.t[kept], np.append(self.rest, np.diff(area) / np.diff(self.t[kept])), self.y[kept])


def noise_sd(values: Array) -> float:
    """From second differences, which a smooth response hardly touches. The few large ones, at jumps, are left out."""
    if values.size < 5:
        return 0.0
    bends = np.abs(np.diff(values, 2))
    usual = bends[bends <= 5 * np.quantile(bends, 0.75, method="higher")]
    return float(np.sqrt(np.mean(usual**2) / 6))


def smoothed(values: Array, width: int) -> Array:
    """A centred moving mean, narrower at the ends."""
    if (half := width // 2) < 1:
        return values
    index, sums = np.arange(values.size), np.append(0, np.cumsum(values - values[0]))
    reach = np.minimum(half, np.minimum(index, index[::-1]))
    return floats(values[0] + (sums[index + reach + 1] - sums[index - reach]) / (2 * reach + 1))

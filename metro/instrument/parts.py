"""Appendix 1: one point's errors, taken apart into drift, hysteresis, a systematic and a random part."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats, per_point
from metro.core.citations import formula, record
from metro.instrument.forms import Form, in_every_form, rough


@dataclass(frozen=True)
class Series:
    """The errors at one point in the order of reading, shape (..., n), and which were read on the way down."""

    errors: Array
    down: np.ndarray

    @classmethod
    def of(cls, errors: ArrayLike, down: ArrayLike = False) -> "Series":
        errors = floats(errors)
        return cls(errors, np.broadcast_to(np.asarray(down, dtype=bool), errors.shape[-1:]))

    @property
    def ways(self) -> list[np.ndarray]:
        """A mask for each direction that was read."""
        return [own for own in (~self.down, self.down) if own.any()]

    @property
    def counts(self) -> list[int]:
        return [int(own.sum()) for own in self.ways]

    @property
    def number(self) -> Array:
        """Each reading's number within its own direction, from 1."""
        return floats(np.where(self.down, np.cumsum(self.down), np.cumsum(~self.down)))

    @property
    def weight(self) -> float:
        """The number of readings that the mean of the directions' means is worth."""
        return len(self.counts) ** 2 / sum(1 / count for count in self.counts)

    def means(self, values: Array) -> Array:
        """Each direction's mean, shape (..., ways). Taken about its first value, it is exact for equal values."""
        own = [values[..., way] for way in self.ways]
        return np.stack([some[..., 0] + (some - some[..., :1]).mean(axis=-1) for some in own], axis=-1)

    def spread(self, by_way: Array) -> Array:
        """Each direction's figure, given to each of its readings."""
        return np.where(self.down, by_way[..., -1:], by_way[..., :1])


@dataclass(frozen=True)
class Drift:
    """NaN where the readings are too few."""

    coefficients: Array
    """Per reading, for each direction."""
    largest: Array
    sd: Array


@dataclass(frozen=True)
class Parts:
    drift: Array
    """What was removed per reading, for each direction."""
    means: Array
    """Each direction's, after that."""
    hysteresis: Array
    systematic: Array
    residuals: Array
    sd: Array
    merged: Array
    """The one series that the largest error is taken from."""

    @property
    def largest(self) -> Array:
        return floats(np.abs(self.merged).max(axis=-1))


@formula(among=rough(76, 77, 82, 83, 84, 85, *range(93, 100)))
def drift_of(series: Series) -> Drift:
    """The drift, from the steps between successive errors.

    Their mean is its coefficient, the largest is d_m, and their standard deviation is σ(d).

    >>> found = drift_of(Series.of([0, 1, 3, 6]))
    >>> print(found.coefficients, found.largest, found.sd)
    [2.] 3.0 1.0
    """
    nothing = np.full(series.errors.shape[:-1], np.nan)
    if min(series.counts) < 3:
        return Drift(per_point(nothing), nothing, nothing)
    record(*(rough(82, 83, 84, 85, 96, 97, 98, 99) if len(series.ways) == 2 else rough(76, 77, 93, 94, 95)))
    steps = [np.diff(series.errors[..., own]) for own in series.ways]
    return Drift(
        np.stack([own.mean(axis=-1) for own in steps], axis=-1),
        np.max([np.abs(own).max(axis=-1) for own in steps], axis=0),
        np.sqrt(sum(own.var(axis=-1, ddof=1) for own in steps)),
    )


@formula(
    among=[
        *in_every_form("hysteresis", "largest", "parts"),
        *rough(72, 73, *range(78, 82), *range(86, 93)),
        *("GOST8.508:3.2", "GOST8.508:3.6", "GOST8.508:3.12"),
    ]
)
def take_apart(
    series: Series, *, drifts: ArrayLike = False, apart: ArrayLike = True, form: Form | None = None
) -> Parts:
    """The hysteresis, the systematic part, the standard deviation and the largest error.

    Drift is removed where `drifts`, and the directions are kept `apart` or pooled. The largest error is without the
    hysteresis, except that formula (88) leaves it in. `form` only says which formula numbers to record.

    >>> found = take_apart(Series.of([1, 5, 3, 7], [False, True, False, True]))
    >>> print(found.hysteresis, found.systematic, found.largest)
    4.0 4.0 5.0
    """
    count, both = series.errors.shape[-1], len(series.ways) == 2
    drifts, apart = np.asarray(drifts), np.asarray(apart) & both
    coefficients = np.zeros((*series.errors.shape[:-1], len(series.ways)))
    if drifts.any():
        coefficients = drift_of(series).coefficients * per_point(drifts)
    steady = series.errors - series.spread(coefficients) * series.number
    means = series.means(steady)
    pooled = means[..., 0] + (means - means[..., :1]) @ series.counts / count
    systematic = np.where(apart, means.mean(axis=-1), pooled)
    residuals = steady - np.where(apart[..., np.newaxis], series.spread(means), per_point(pooled))
    merged = np.where((drifts | ~apart)[..., np.newaxis], steady, residuals + per_point(systematic))
    has_scatter = np.where(apart, count > 2, count > 1)
    sd = np.sqrt(np.sum(residuals**2, axis=-1) / np.where(has_scatter, count - 1, np.nan))
    hysteresis = np.abs(means[..., -1] - means[..., 0]) * (1 if both else np.nan)
    if form:
        _record(form, both=both, drifts=bool(drifts.any()), apart=bool(apart.any()))
    return Parts(coefficients, means, hysteresis, systematic, residuals, sd, merged)


def _record(form: Form, *, both: bool, drifts: bool, apart: bool) -> None:
    form.record(*["hysteresis"] * both)
    if drifts:
        record(*rough(*((86, 87) if both else (78,)), *(range(88, 93) if apart else (79, 80, 81))))
    else:
        form.record("largest" if apart else "parts")
        record(*rough(72, 73) * apart)

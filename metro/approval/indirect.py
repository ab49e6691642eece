"""Indirect measurements, which clause 11.3 calls on: first-order propagation as in JCGM 100, and Monte Carlo."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from metro.core.arrays import Array, floats
from metro.core.quantiles import student_factor
from metro.fitting.models import Model

TRIALS, _CHUNK = 10**6, 10**5


@dataclass(frozen=True)
class Input:
    """One quantity of the model. Its errors are independent of one another."""

    value: float
    readings: Array = field(default_factory=lambda: np.empty(0))
    sd: float = 0
    """Of a normal error."""
    limit: float = 0
    """Of a uniform error."""

    @property
    def u_readings(self) -> float:
        count = self.readings.size
        return float(np.std(self.readings - self.readings[0], ddof=1) / count**0.5) if count > 1 else 0.0

    @property
    def u_stated(self) -> float:
        return float(np.hypot(self.sd, self.limit / np.sqrt(3)))


@dataclass(frozen=True)
class Propagated:
    value: float
    sensitivities: Array
    sd: float
    from_correlation: float
    """What the pairing of the readings adds to the variance. It may be negative."""
    dof: float
    k: float


def _series(inputs: Sequence[Input], *, paired: bool) -> list[list[int]]:
    """The inputs whose readings were taken together."""
    read = [index for index, one in enumerate(inputs) if one.readings.size > 1]
    return [read] if paired and read else [[index] for index in read]


def _deviations(inputs: Sequence[Input], together: list[int]) -> Array:
    """A root of the covariance of the means, shape (inputs, readings)."""
    readings = floats([inputs[index].readings for index in together])
    count = readings.shape[1]
    return floats((readings - readings.mean(axis=1, keepdims=True)) / np.sqrt(count * (count - 1)))


def propagate(model: Model, inputs: Sequence[Input], confidence: float = 0.95, *, paired: bool = False) -> Propagated:
    """`inputs` are in the order of the model's parameters. The degrees of freedom are Welch–Satterthwaite's."""
    value, gradient = (part[0] for part in model.with_gradient([one.value for one in inputs], [0.0]))
    if not np.isfinite([value, *gradient]).all():
        return Propagated(np.nan, gradient, np.nan, np.nan, np.nan, np.nan)
    series = _series(inputs, paired=paired)
    estimated = floats([np.sum((gradient[together] @ _deviations(inputs, together)) ** 2) for together in series])
    variance = float(estimated.sum() + np.sum((gradient * [one.u_stated for one in inputs]) ** 2))
    spread = np.sum((estimated / (variance or 1)) ** 2 / [inputs[together[0]].readings.size - 1 for together in series])
    dof = float(1 / spread) if spread > 1e-300 else np.inf
    apart = np.sum((gradient * [one.u_readings for one in inputs]) ** 2)
    cross = float(estimated.sum() - apart) if paired else 0.0
    return Propagated(float(value), gradient, variance**0.5, cross, dof, float(student_factor(confidence, dof)))


def simulate(model: Model, inputs: Sequence[Input], *, paired: bool = False) -> Array:
    """Seeded draws of the result. A mean of readings follows Student's distribution, as in JCGM 101."""
    rng = np.random.default_rng(0)
    series = [
        (together, np.linalg.qr(_deviations(inputs, together).T)[1], inputs[together[0]].readings.size - 1)
        for together in _series(inputs, paired=paired)
    ]
    results = []
    for _ in range(TRIALS // _CHUNK):
        draws = np.empty((len(inputs), _CHUNK))
        for row, one in zip(draws, inputs, strict=True):
            row[:] = rng.normal(one.value, one.sd, _CHUNK) if one.sd else one.value
            row += rng.uniform(-one.limit, one.limit, _CHUNK) if one.limit else 0
        for together, root, dof in series:
            draws[together] += root.T @ rng.normal(size=(len(root), _CHUNK)) * np.sqrt(dof / rng.chisquare(dof, _CHUNK))
        results.append(model(draws.T, [0.0])[:, 0])
    return np.concatenate(results)

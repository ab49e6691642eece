"""The eight models of the table in appendix 4, and their response to a piecewise-constant input."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.dynamics.records import Record

MODELS = (
    *("static", "integrator", "first-order", "differentiator"),
    *("lagged-differentiator", "oscillatory", "lagged-integrator", "second-order"),
)
"""In the order of the table's rows."""
SETTLING = "static", "first-order", "oscillatory", "second-order"
"""Those whose response to a step is a step."""
_ONE_LAG = "first-order", "lagged-differentiator", "lagged-integrator"
_TWO_LAGS = "oscillatory", "second-order"


def lag_count(model: str) -> int:
    return 2 if model in _TWO_LAGS else int(model in _ONE_LAG)


def power_of_s(model: str) -> int:
    """1 if the model differentiates, and −1 if it integrates."""
    return model.endswith("differentiator") - model.endswith("integrator")


@dataclass(frozen=True)
class Device:
    """k·s^power·exp(−s·dead_time) over 1, 1 + T·s, or 1 + 2ξT·s + T²·s²."""

    model: str
    gain: float = 1
    time_constant: float = np.nan
    damping: float = np.nan
    dead_time: float = 0

    @classmethod
    def of_two_lags(cls, gain: float, first: float, second: float) -> "Device":
        """
        >>> print(Device.of_two_lags(1, 4, 1).time_constants)
        [4. 1.]
        """
        mean = np.sqrt(first * second)
        return cls("second-order", gain, mean, (first + second) / (2 * mean))

    @property
    def named(self) -> "Device":
        """Rows 6 and 8 are one equation, told apart by the damping."""
        return replace(self, model=_TWO_LAGS[int(self.damping >= 1)]) if self.model in _TWO_LAGS else self

    @property
    def time_constants(self) -> Array:
        """Of an aperiodic device of the second order, the longer first."""
        ratio = self.damping + np.sqrt(max(self.damping**2 - 1, 0))
        return floats([self.time_constant * ratio, self.time_constant / ratio])

    @property
    def coefficients(self) -> dict[str, float]:
        found = {"gain": self.gain, "time_constant": self.time_constant, "damping": self.damping}
        found = dict(list(found.items())[: 1 + lag_count(self.model)])
        if self.model == "second-order":
            found["time_constants.0"], found["time_constants.1"] = self.time_constants
        return found

    @property
    def polynomials(self) -> tuple[Array, Array]:
        """The transfer function's numerator and denominator, from the highest power down."""
        time, power = self.time_constant, power_of_s(self.model)
        lags = ([1], [time, 1], [time**2, 2 * self.damping * time, 1])[lag_count(self.model)]
        return floats([self.gain, *[0] * (power > 0)]), floats([*lags, *[0] * (power < 0)])

    def frequency_response(self, omega: ArrayLike) -> tuple[Array, Array]:
        """The amplitude, and the phase in radians, with no wrapping.

        >>> print(np.round(Device("first-order", 2, 0.5).frequency_response(2), 4))
        [ 1.4142 -0.7854]
        """
        omega, power = floats(omega), power_of_s(self.model)
        lags = np.polyval(self.polynomials[1][: 1 + lag_count(self.model)], 1j * omega)
        phase = np.pi * (power / 2 - (self.gain < 0)) - np.angle(lags) - omega * self.dead_time
        return abs(self.gain) * omega**power / np.abs(lags), phase

    def step_response(self, t: ArrayLike) -> Array:
        t = floats(t)
        return self.response(Record(t, t, np.zeros(1), np.ones(1)))

    def response(self, record: Record) -> Array:
        """The output's change at the record's times. It is exact, however they are spaced."""
        moments, t = record.moments, record.t - self.dead_time
        if self.dead_time:  # a delay of whole samples must not put a jump a hair before its sample
            t = t - 1e-9 * self.dead_time
        last = np.searchsorted(moments, t)
        starts, level = np.append(moments[0], moments), np.append(0, np.cumsum(record.sizes))
        if self.model == "static":
            return floats(self.gain * level[last])
        if self.model == "differentiator":
            return self.gain * np.diff(level[last], prepend=0) / record.interval
        since, time = np.maximum(t - starts[last], 0), self.time_constant

        def fading(rate: complex) -> np.ndarray:
            return np.asarray(np.append(0, _carried(moments, record.sizes, rate))[last] * np.exp(-rate * since))

        if power_of_s(self.model) < 0:
            found = np.append(0, np.cumsum(level[:-1] * np.diff(starts)))[last] + level[last] * since
            found -= time * (level[last] - fading(1 / time)) if self.model == "lagged-integrator" else 0
        elif self.model == "lagged-differentiator":
            found = fading(1 / time) / time
        elif self.model == "first-order":
            found = level[last] - fading(1 / time)
        elif self.damping < 1 - 1e-10:
            swing = np.sqrt(1 - self.damping**2)
            found = level[last] - ((1 + 1j * self.damping / swing) * fading((self.damping + 1j * swing) / time)).real
        else:  # equal lags are moved a hair apart
            slow, fast = replace(self, damping=max(self.damping, 1 + 1e-10)).time_constants
            found = level[last] - (slow * fading(1 / slow) - fast * fading(1 / fast)) / (slow - fast)
        return floats(self.gain * found)


def _carried(moments: Array, sizes: Array, rate: complex) -> np.ndarray:
    """At each jump, the sum of it and all earlier ones, each faded by its age. The reach doubles with each pass."""
    fade = np.exp(-rate * np.diff(moments, prepend=moments[0]))
    sums, reach = sizes.astype(fade.dtype), 1
    while reach < sums.size:
        sums[reach:] += fade[reach:] * sums[:-reach]
        fade[reach:] *= fade[:-reach].copy()
        reach *= 2
    return np.asarray(sums)

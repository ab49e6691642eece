"""The rigorous estimate: the model whose simulated output lies nearest to the record.

Noise enters only the residuals here, and so cannot bias the coefficients as it does in a difference equation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from metro.core.arrays import Array, floats
from metro.dynamics.estimates import Estimate, least_squares
from metro.dynamics.models import Device, lag_count, power_of_s
from metro.dynamics.records import Record
from metro.fitting.descent import levenberg_marquardt


@dataclass(frozen=True)
class Experiment:
    records: Sequence[Record]
    is_timed: bool = True
    """If not, each record is one step of unknown moment and size, which its `moments` put at its first sample."""
    has_offset: bool = True

    @cached_property
    def y(self) -> Array:
        return np.concatenate([own.y for own in self.records])

    @cached_property
    def interval(self) -> float:
        return min(own.interval for own in self.records)

    @cached_property
    def duration(self) -> float:
        return max(float(own.t.max() - min(own.t[0], own.moments[0])) for own in self.records)

    def split(self, values: Array) -> list[Array]:
        return np.split(values, np.cumsum([own.t.size for own in self.records])[:-1])


@dataclass(frozen=True)
class Trial:
    """A model with its options and its parameters. The gain and the offsets follow from these by least squares."""

    model: str
    shape: tuple[float, ...] = ()
    """The logarithms of the time constant and the damping."""
    delays: tuple[float, ...] = ()
    """None, one dead time, or the moment of each record's step."""
    unsettled: bool = False
    """Whether the device was still moving when the record began."""
    held: tuple[int, ...] = ()
    """Delays that are not adjusted."""

    @property
    def is_smooth(self) -> bool:
        """If the output jumps with the input, a delay can be found only to a whole sample."""
        return lag_count(self.model) > power_of_s(self.model)

    @property
    def free(self) -> list[int]:
        return [index for index in range(len(self.delays)) if index not in self.held and self.is_smooth]

    @property
    def vector(self) -> Array:
        return floats([*self.shape, *(self.delays[index] for index in self.free)])

    def at(self, vector: Array) -> "Trial":
        count, delays = len(self.shape), floats(self.delays)
        delays[self.free] = vector[count:]
        return replace(self, shape=tuple(np.clip(vector[:count], -60, 60)), delays=tuple(delays))

    def device(self, index: int = 0) -> Device:
        delay = self.delays[min(index, len(self.delays) - 1)] if self.delays else 0
        return replace(Device(self.model, 1, *np.exp(self.shape)), dead_time=delay)


def _own_columns(trial: Trial, record: Record, *, has_offset: bool) -> list[Array]:
    """What a record's start may add: an offset, and the device's free motion."""
    columns = [np.ones(record.t.size)] * has_offset
    if trial.unsettled:
        device, since = replace(trial.device(), dead_time=0), record.t - record.t[0] + record.interval * 1e-9
        columns.append(device.step_response(since))
        if lag_count(trial.model) + (power_of_s(trial.model) < 0) == 2:
            columns.append(device.step_response(since + min(device.time_constant, since[-1]) / 4))
    return columns


def design(trial: Trial, experiment: Experiment) -> Array:
    """The columns whose weights are the gain (or each step's size), and then each record's own."""
    records, gains = experiment.records, 1 if experiment.is_timed else len(experiment.records)
    own = [_own_columns(trial, record, has_offset=experiment.has_offset) for record in records]
    matrix, row = np.zeros((experiment.y.size, gains + len(own[0]) * len(records)), order="F"), 0
    for index, record in enumerate(records):
        rows = slice(row, row := row + record.t.size)
        matrix[rows, index % gains] = trial.device(index).response(record)
        for column, values in enumerate(own[index], gains + index * len(own[0])):
            matrix[rows, column] = values
    return matrix


def _weights(matrix: Array, y: Array) -> Array:
    """By the normal equations, which for these few columns are quick and good enough."""
    products = matrix.T @ matrix
    sizes = np.sqrt(np.diag(products))
    sizes[sizes == 0] = 1
    if not np.isfinite(products).all():
        return np.zeros(sizes.size)
    return floats(np.linalg.lstsq(products / np.outer(sizes, sizes), matrix.T @ y / sizes, 1e-14)[0] / sizes)


def residuals_of(trial: Trial, experiment: Experiment) -> Array:
    y = experiment.y - experiment.y[0] * experiment.has_offset
    matrix = design(trial, experiment)
    return floats(y - matrix @ _weights(matrix, y))


def _steps(trial: Trial, experiment: Experiment) -> Array:
    return np.diag([1e-6] * len(trial.shape) + [1e-4 * experiment.interval] * len(trial.free))


def descend(trial: Trial, experiment: Experiment, steps: int = 40, tolerance: float = 1e-9) -> Trial:
    """To the nearest minimum of the sum of squares."""
    if not trial.vector.size or trial.vector.size >= experiment.y.size:
        return trial

    def problem(vector: Array) -> tuple[Array, Array]:
        here = residuals_of(trial.at(vector), experiment)
        moved = [
            (residuals_of(trial.at(vector + own), experiment) - here) / own.max() for own in _steps(trial, experiment)
        ]
        return here, np.column_stack(moved)

    # The descent's first step is in proportion to its start, so it starts from ones.
    start = trial.vector
    return trial.at(
        start - 1 + levenberg_marquardt(lambda v: problem(start - 1 + v), np.ones(start.size), steps, tolerance)
    )


@dataclass(frozen=True)
class Fit:
    trial: Trial
    experiment: Experiment
    weights: Array
    residuals: Array
    spread: Array
    """Of the trial's vector and then the weights, for independent errors of unit SD."""

    @property
    def dof(self) -> int:
        return self.residuals.size - len(self.spread)

    @property
    def sd(self) -> float:
        return float(np.sqrt(self.residuals @ self.residuals / self.dof)) if self.dof > 0 else np.nan

    @property
    def gains(self) -> Array:
        return self.weights[: 1 if self.experiment.is_timed else len(self.experiment.records)]

    def estimate(self, inflation: float = 1, step: float = 1) -> Estimate:
        """`inflation` is that of the variances, for correlated residuals. An unknown step has the size `step`."""
        count, signs = self.trial.vector.size, np.sign(self.gains) * np.sign(self.gains[0])

        def device_of(parameters: Array) -> Device:
            gain = float(np.mean(parameters[count:][: signs.size] * signs)) / step
            device = replace(self.trial.at(parameters[:count]).device(), gain=gain)
            return device if self.experiment.is_timed else replace(device, dead_time=0)

        dof = self.dof if inflation == 1 else max(self.residuals.size / inflation - len(self.spread), 2)
        # The fitted parameters soak up more of a correlated scatter than of an independent one.
        widening = np.sqrt(inflation * max(self.dof / (inflation * dof), 1)) if dof > 0 else np.nan
        return Estimate(np.append(self.trial.vector, self.weights), self.spread * self.sd * widening, dof, device_of)


def finish(trial: Trial, experiment: Experiment) -> Fit:
    matrix = design(trial, experiment)
    weights = least_squares(matrix, experiment.y)[0]
    slopes = [
        (
            design(trial.at(trial.vector + own), experiment) @ weights
            - design(trial.at(trial.vector - own), experiment) @ weights
        )
        / (2 * own.max())
        for own in _steps(trial, experiment)
    ]
    residuals = experiment.y - matrix @ weights
    return Fit(trial, experiment, weights, residuals, least_squares(np.column_stack([*slopes, matrix]), residuals)[1])

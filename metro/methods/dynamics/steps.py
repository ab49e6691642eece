"""The clean steps in the records, and their partial characteristics."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from metro.core.arrays import Array, floats
from metro.dynamics import timing
from metro.dynamics.models import SETTLING, Device, power_of_s
from metro.dynamics.records import Record, noise_sd, smoothed
from metro.dynamics.simulated import Fit


@dataclass(frozen=True)
class Step:
    """A jump of the input that found the device at rest."""

    run: int
    record: Record
    """From shortly before the jump until the next."""
    is_up: bool
    ends: tuple[float, float]
    """The lower and the higher input; NaN if it was not recorded."""
    part: tuple[int, int]
    times: dict[str, float]
    width: int = 1
    progress: Array | None = None

    @property
    def group(self) -> tuple[tuple[int, int], bool]:
        return self.part, not self.is_up

    @property
    def since(self) -> Array:
        """The times of the samples after the jump, from it."""
        return floats(self.record.t[self.record.t > self.record.moments[0]] - self.record.moments[0])

    def at_tenths(self, settling_time: float) -> Array:
        """The readings of the preliminary step, clause 4.1."""
        assert self.progress is not None
        progress = np.append(0, smoothed(self.progress, self.width))
        return floats(np.interp(np.arange(1, 10) * settling_time / 10, np.append(0, self.since), progress))


def timed_records(fit: Fit, size: float) -> list[Record]:
    """With the moment that the fit found, for records that have none of their own."""
    if fit.experiment.is_timed:
        return list(fit.experiment.records)
    signs = np.sign(fit.gains) * np.sign(fit.gains[0])
    return [
        replace(own, moments=own.moments + delay, sizes=own.sizes * sign * size)
        for own, delay, sign in zip(fit.experiment.records, fit.trial.delays, signs, strict=True)
    ]


def _jumps(record: Record, span: float, rest_time: float, *, at_rest: bool) -> Iterator[Record]:
    large = np.flatnonzero(np.abs(record.sizes) >= span / 10)
    moments = record.moments[large]
    before, after = np.append(-np.inf if at_rest else record.t[0], moments[:-1]), np.append(moments[1:], np.inf)
    for index in np.flatnonzero(moments - before >= rest_time)[:400]:
        lead = max(
            before[index] + rest_time, (max(before[index], record.t[0]) + moments[index]) / 2 if index else -np.inf
        )
        start, jump, end = np.searchsorted(record.t, [lead, moments[index], after[index]], "right")
        start = max(min(start, jump - 1), 0)
        x = record.input(record.t[start:end])
        old, new = x[: jump - start] if jump > start else np.array([record.rest]), x[jump - start :]
        if new.size >= 4 and max(np.std(old), np.std(new)) < 0.02 * abs(size := new.mean() - old.mean()):
            yield Record(record.t[start:end], record.y[start:end], moments[[index]], np.array([size]), old.mean())


def _without_earlier(record: Record, whole: Record, device: Device) -> Record:
    """Less the little that earlier jumps still had to move the output."""
    if not (earlier := whole.moments < record.moments[0]).any() or power_of_s(device.model) < 0:
        return record
    moved = device.response(replace(record, moments=whole.moments[earlier], sizes=whole.sizes[earlier]))
    return replace(record, y=record.y - moved + (device.model in SETTLING) * device.gain * whole.sizes[earlier].sum())


def _measure(record: Record, device: Device, band: float) -> tuple[dict[str, float], int, Array]:
    after = record.t > record.moments[0]
    t, y = record.t[after] - record.moments[0], record.y[after]
    start, tail = 0 if after.all() else record.y[~after].mean(), slice(-max(y.size // 10, 2), None)
    # The model says only how much of the way was still to go at the end.
    size = (y[tail].mean() - start) / replace(device, gain=1).step_response(t[tail]).mean()
    progress = (y - start) / size
    found = timing.measured(t, progress, band)
    rate = 1 / timing.update_period(t, y, progress)
    return found.values | {"update_rate": rate}, found.width, progress


def find_steps(records: list[Record], fit: Fit, device: Device, band: float) -> tuple[list[Step], bool]:
    """Up to ten of each direction and part of the range, and whether there were more."""
    levels = np.concatenate([own.rest + np.append(0, np.cumsum(own.sizes)) for own in records])
    span, rest_time = float(np.ptp(levels)), timing.fading_time(device, band / 5)
    steps, counts = [], Counter[object]()
    for run, whole in enumerate(records):
        for record in _jumps(whole, span, rest_time, at_rest=not fit.trial.unsettled):
            low, high = sorted([record.rest, record.rest + float(record.sizes[0])])
            part = round(10 * (low - levels.min()) / span), round(10 * (high - levels.min()) / span)
            step = Step(run, record, bool(record.sizes[0] > 0), (low, high), part, {})
            if not fit.experiment.is_timed:
                step = replace(step, is_up=bool(fit.gains[run] > 0), ends=(np.nan, np.nan), part=(0, 10))
            counts[step.group] += 1
            if counts[step.group] > timing.MOST_RUNS:
                continue
            step = replace(step, record=(record := _without_earlier(record, whole, device)))
            is_seen = abs(device.gain * record.sizes[0]) > noise_sd(record.y) and step.since[-1] > 2 * device.dead_time
            if device.model in SETTLING and is_seen and record.y[-1] != record.y[0]:
                times, width, progress = _measure(record, device, band)
                step = replace(step, times=times, width=width, progress=progress)
            steps.append(step)
    return steps, max(counts.values(), default=0) > timing.MOST_RUNS

"""The clean steps in the records, and their partial characteristics."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from metro.core.arrays import Array, floats
from metro.dynamics import timing, updates
from metro.dynamics.models import SETTLING, Device, power_of_s
from metro.dynamics.records import Record, noise_sd, smoothed
from metro.dynamics.simulated import Experiment
from metro.methods.dynamics.fits import Fitted
from metro.methods.dynamics.study import DynamicsStudy

UNSEEN = dict.fromkeys([*timing.NAMES, "update_rate"], np.nan)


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
    own: Fitted
    """The fit of this step alone."""
    times: dict[str, float] = field(default_factory=dict)
    least: dict[str, float] = field(default_factory=dict)
    """Lower bounds of what `times` lacks."""
    is_adrift: bool = False
    """Whether neither the record nor a model gives its final value."""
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


def timed_records(whole: Fitted, runs: list[Fitted], size: float) -> list[Record]:
    """With the moment that its own fit found, for records that have none."""
    fit = whole.choice.fit
    signs = np.sign(fit.gains) * np.sign(fit.gains[0])
    delays = [own.choice.fit.trial.delays[run if own is whole else 0] for run, own in enumerate(runs)]
    return [
        replace(own, moments=own.moments + max(delay, 0), sizes=own.sizes * sign * size)
        for own, delay, sign in zip(fit.experiment.records, delays, signs, strict=True)
    ]


def _large(record: Record, span: float) -> np.ndarray:
    """Which jumps are steps. A measured input has its noise besides."""
    noise = noise_sd(np.cumsum(record.sizes)) if record.sizes.size > record.t.size / 2 else 0
    return np.flatnonzero(np.abs(record.sizes) >= max(span / 10, 8 * noise))


def _is_steady(x: Array, size: float) -> bool:
    return bool(np.std(x) < max(0.02 * size, min(1.5 * noise_sd(x), 0.1 * size)))


def _jumps(record: Record, large: np.ndarray, rest_time: float, *, at_rest: bool) -> Iterator[Record]:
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
        if new.size >= 4 and _is_steady(old, abs(size := new.mean() - old.mean())) and _is_steady(new, abs(size)):
            yield Record(record.t[start:end], record.y[start:end], moments[[index]], np.array([size]), old.mean())


def _without_earlier(record: Record, whole: Record, device: Device) -> Record:
    """Less the little that earlier jumps still had to move the output."""
    if not (earlier := whole.moments < record.moments[0]).any() or power_of_s(device.model) < 0:
        return record
    moved = device.response(replace(record, moments=whole.moments[earlier], sizes=whole.sizes[earlier]))
    return replace(record, y=record.y - moved + (device.model in SETTLING) * device.gain * whole.sizes[earlier].sum())


def _measured(step: Step, band: float, second: float) -> Step:
    """`second` is the length of a second in the record's unit, so that rates are in hertz."""
    record, device, t = step.record, step.own.estimate.device, step.since
    before, y = np.split(record.y, [record.y.size - t.size])
    start, tail = before.mean() if before.size else 0, slice(-max(y.size // 10, 2), None)
    is_modelled = step.own.is_sound and device.model in SETTLING
    size = y[tail].mean() - start
    if not abs(size) > noise_sd(record.y) or (is_modelled and t[-1] <= 2 * device.dead_time):
        return step
    if is_modelled:  # the model says only how much of the way was still to go at the end
        size /= replace(device, gain=1).step_response(t[tail]).mean()
    progress = (y - start) / size
    found = timing.measured(t, progress, band, may_swing=device.model == "oscillatory")
    noise = updates.least_change(before / size, progress)
    times, least = found.values, {"update_rate": second * updates.least_rate(t, progress, noise)}
    drift = 0 if is_modelled else timing.final_drift(t, progress, band)
    is_adrift = not is_modelled and bool(drift or (times["t63"] > 0 and not times["settling_time"] <= t[-1] / 2))
    if is_adrift:  # a final value that is higher still would only make every time longer
        is_climbing = drift > 0 and smoothed(progress, found.width).max() < 1 + band
        times, least = {}, least | (times if is_climbing else {})
    elif is_modelled and timing.of_device(device, band)["settling_time"] > t[-1 - found.width // 2]:
        times = times | {"settling_time": np.nan}  # it was only passing through the band
    times = UNSEEN | times | {"update_rate": second / updates.update_period(t, progress, noise)}
    return replace(step, times=times, least=least, is_adrift=is_adrift, width=found.width, progress=progress)


def find_steps(
    study: DynamicsStudy, records: list[Record], runs: list[Fitted], second: float
) -> tuple[list[Step], bool]:
    """The steps, and whether over ten are of one kind. Past ten, only a run of a single step adds its own."""
    levels = np.concatenate([own.rest + np.append(0, np.cumsum(own.sizes)) for own in records])
    span, steps, counts = float(np.ptp(levels)), [], Counter[object]()
    settles = any(own.estimate.device.model in SETTLING for own in runs)
    for run, (whole, fitted) in enumerate(zip(records, runs, strict=True)):
        fit, device, large = fitted.choice.fit, fitted.estimate.device, _large(whole, span)
        rest_time, rise = timing.fading_time(device, study.band / 5), timing.of_device(device, study.band)["t63"]
        for record in _jumps(whole, large, rest_time, at_rest=not fit.trial.unsettled) if large.size else []:
            low, high = sorted([record.rest, record.rest + float(record.sizes[0])])
            part = round(10 * (low - levels.min()) / span), round(10 * (high - levels.min()) / span)
            step = Step(run, record, bool(record.sizes[0] > 0), (low, high), part, fitted)
            if not fit.experiment.is_timed:
                is_up = bool(fit.gains[run if fit.gains.size > 1 else 0] > 0)
                step = replace(step, is_up=is_up, ends=(np.nan, np.nan), part=(0, 10))
            if large.size > 1 and fitted.is_sound and step.since[-1] < rise:
                continue  # too short to say more than the run's model, which it agrees with
            counts[step.group] += 1
            if counts[step.group] > timing.MOST_RUNS and large.size > 1:
                continue
            step = replace(step, record=(record := _without_earlier(record, whole, device)))
            # An integrator is never at rest between its steps, so they cannot be taken one by one.
            if large.size > 1 and power_of_s(device.model) >= 0 and record.t.size >= 12 and np.ptp(record.y):
                alone = Experiment([record], has_offset=fit.experiment.has_offset)
                step = replace(step, own=fitted.at_rest.apart(study, alone, [run]))
            steps.append(_measured(step, study.band, second) if settles else step)
    return steps, max(counts.values(), default=0) > timing.MOST_RUNS

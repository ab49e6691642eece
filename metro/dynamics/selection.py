"""Choosing among the models by an information criterion, with no starting values from the user."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from metro.core.arrays import Array
from metro.dynamics.models import MODELS, lag_count, power_of_s
from metro.dynamics.records import Record, noise_sd, smoothed
from metro.dynamics.residuals import Findings, examine
from metro.dynamics.simulated import Experiment, Fit, Trial, descend, finish, residuals_of

SEARCHED = 2000
"""The first search takes no more samples than this."""
LEAST_PENALTY = 9
"""A further parameter must be worth three standard deviations, as in the standard's tree, or else ln N."""
FAMILIES = tuple(model for model in MODELS if model != "oscillatory")
"""Row 8 stands for row 6 as well."""


@dataclass(frozen=True)
class Candidate:
    trial: Trial
    squares: float
    parameters: int


@dataclass(frozen=True)
class Choice:
    fit: Fit
    findings: Findings
    ranking: list[tuple[Trial, float]]
    """Each candidate, and how much worse its criterion is than the best."""
    evidence: float
    """How much worse that of a constant output is."""


def _candidate(trial: Trial, experiment: Experiment) -> Candidate:
    residuals = residuals_of(trial, experiment)
    squares = float(residuals @ residuals)
    # Below this it is the last digits of computed data, which a further parameter should not be paid for.
    floor = residuals.size * (3e-7 * float(np.ptp(experiment.y))) ** 2
    order = lag_count(trial.model) + (power_of_s(trial.model) < 0)
    count = len(trial.shape) + len(trial.delays) + trial.unsettled * order * len(experiment.records)
    return Candidate(trial, max(squares, floor) if np.isfinite(squares) else np.inf, count)


def _best(trials: Iterator[Trial] | Sequence[Trial], experiment: Experiment) -> Candidate:
    return min((_candidate(trial, experiment) for trial in trials), key=lambda one: one.squares)


def _onsets(record: Record) -> list[float]:
    """Guesses of the time from the first large jump of the input until the output follows."""
    moment = record.first_step
    y = smoothed(record.y, int(min((40 * noise_sd(record.y) / (np.ptp(record.y) or 1)) ** 2, record.y.size / 10)))
    before = max(int(np.searchsorted(record.t, moment, "right")), min(3, y.size // 10), 1)
    moved = np.abs(y - np.median(y[:before])) * (record.t > moment)
    early, late = (record.t[max(int(np.argmax(moved >= share * moved.max())) - 1, 0)] - moment for share in (0.15, 0.4))
    return [max(float(guess), 0) for guess in (late, early, 1.5 * early - 0.5 * late)]


def _shapes(model: str, experiment: Experiment, ringing: float) -> list[tuple[float, ...]]:
    times = np.log(np.geomspace(experiment.interval / 2, 2 * experiment.duration, 10))
    if lag_count(model) < 2:
        return [(time,) for time in times] if lag_count(model) else [()]
    return [*product(times, np.log([0.3, 1.3])), *product([np.log(ringing)], np.log([0.01, 0.05, 0.2]))]


def _ringing(record: Record, residuals: Array) -> float:
    """1/ω of the strongest oscillation in what a simpler model leaves. A grid would miss a sharp resonance."""
    order, count = np.argsort(record.t, kind="stable"), min(record.t.size, 2**16)
    even = np.interp(np.linspace(record.t.min(), record.t.max(), count), record.t[order], residuals[order])
    peak = 1 + np.abs(np.fft.rfft(even - even.mean(), 8 * count))[1:].argmax()
    return float(8 * np.ptp(record.t) / (2 * np.pi * peak))


def _slide(found: Candidate, experiment: Experiment) -> Candidate:
    """Try each delay at other samples, near and far: the sum of squares has a kink or a jump at every one."""
    for index in range(len(found.trial.delays)):
        step = experiment.records[index].interval
        while True:
            delays = list(found.trial.delays)
            reaches = (1,) if found.trial.is_smooth else (1, 2, 4, 16, 64)
            moved = [max(delays[index] + sign * reach * step, 0) for reach in reaches for sign in (-1, 1)]
            trials = [replace(found.trial, delays=(*delays[:index], own, *delays[index + 1 :])) for own in moved]
            if (better := _best(trials, experiment)).squares >= found.squares * (1 - 1e-9):
                break
            found = _candidate(descend(better.trial, experiment), experiment)
    return found


def _refine(trial: Trial, experiment: Experiment, steps: int = 40) -> Candidate:
    found = _candidate(descend(trial, experiment, steps), experiment)
    if experiment.y.size <= 50 * SEARCHED or not trial.is_smooth:  # in a long record a kink is too slight to hold it
        found = _slide(found, experiment)
    # No response comes before its cause. A step from before the record cannot be told from one at its start.
    if early := tuple(index for index, delay in enumerate(found.trial.delays) if delay <= 0):
        held = replace(found.trial, delays=tuple(max(delay, 0) for delay in found.trial.delays), held=early)
        return _candidate(descend(held, experiment, steps), experiment)
    return found


def _search(
    models: Sequence[str], whole: Experiment, few: Experiment, *, dead_time: bool | None, unsettled: bool
) -> Iterator[Candidate]:
    onsets = [_onsets(record) for record in (whole.records[:1] if whole.is_timed else whole.records)]
    guesses = list(dict.fromkeys(zip(*onsets, strict=True)))
    options = [guesses] if dead_time or not whole.is_timed else [[()]] if dead_time is False else [[()], guesses]
    for delays in options:
        simple = _best([Trial("first-order", own, delays[0]) for own in _shapes("first-order", whole, 0)], few).trial
        ringing = _ringing(whole.records[0], whole.split(residuals_of(simple, whole))[0])
        for model in models:
            if unsettled and model in ("static", "differentiator"):
                continue
            shapes = _shapes(model, whole, ringing)
            trials = [Trial(model, shape, delays[-1], unsettled) for shape in shapes]
            start = _best(trials, few).trial
            start = _best([replace(start, delays=own) for own in delays], few).trial
            if start.is_smooth:  # off the kink at a sample
                start = replace(start, delays=tuple(own + 0.3 * whole.interval for own in start.delays))
            yield _refine(start, few)


def _criteria(candidates: Sequence[Candidate], count: float) -> Array:
    penalty = max(np.log(count), LEAST_PENALTY)
    weight = max(count - 4, count / 2)
    return np.array([weight * np.log(one.squares) + penalty * one.parameters for one in candidates])


def _on_more(candidates: list[Candidate], few: Experiment, more: Experiment) -> list[Candidate]:
    """What lost heavily on some of the samples will not win on more of them, so it is only scaled up."""
    if more.y.size == few.y.size:
        return candidates
    least = min(one.squares for one in candidates)
    near = [few.y.size * np.log(one.squares / least) < 50 for one in candidates]
    refined = {int(i): _refine(candidates[i].trial, more, 8) for i in np.flatnonzero(near)}
    scale = max(one.squares / candidates[i].squares for i, one in refined.items())
    return [refined.get(i, replace(one, squares=one.squares * scale)) for i, one in enumerate(candidates)]


def _thinned(experiment: Experiment, most: int) -> Experiment:
    each = most // len(experiment.records) + 100
    return replace(experiment, records=[record.thinned(each) for record in experiment.records])


def _choose(candidates: list[Candidate], whole: Experiment, few: Experiment) -> Choice:
    some = _thinned(whole, 50 * SEARCHED)
    candidates = _on_more(_on_more(candidates, few, some), some, whole)
    closest = min(candidates, key=lambda one: one.squares).trial
    count = whole.y.size / examine(residuals_of(closest, whole), whole).inflation
    constant = Candidate(closest, sum(float(own.y.var() * own.y.size) for own in whole.records), -1)
    *scores, of_constant = _criteria([*candidates, constant], max(count, min(whole.y.size, 30)))
    ranking = [(candidates[index].trial, float(scores[index] - min(scores))) for index in np.argsort(scores)]
    fit = finish(descend(ranking[0][0], whole, 20, 1e-12) if some.y.size == whole.y.size else ranking[0][0], whole)
    return Choice(fit, examine(fit.residuals, whole), ranking, float(of_constant - min(scores)))


def identify(experiment: Experiment, model: str | None = None, *, dead_time: bool | None = None) -> Choice:
    """The best of all the models, or the fit of one. A dead time is allowed where it pays, unless told otherwise."""
    models = ["second-order" if model == "oscillatory" else model] if model else FAMILIES
    few = _thinned(experiment, SEARCHED)
    with np.errstate(all="ignore"):
        candidates = list(_search(models, experiment, few, dead_time=dead_time, unsettled=False))
        choice = _choose(candidates, experiment, few)
        if choice.findings.is_correlated and experiment.is_timed and experiment.has_offset:
            moving = list(_search(models, experiment, few, dead_time=dead_time, unsettled=True))
            other = _choose(candidates + moving, experiment, few) if moving else choice
            # A moving start could also paper over a wrong model, so it must clear up most of the misfit.
            return other if other.fit.sd < 0.7 * choice.fit.sd and other.findings.is_adequate(0) else choice
    return choice


def refit(trial: Trial, experiment: Experiment) -> Choice:
    """One model, from the parameters that a like experiment gave."""
    with np.errstate(all="ignore"):
        fit = finish(descend(trial, experiment), experiment)
    return Choice(fit, examine(fit.residuals, experiment), [(fit.trial, 0)], np.inf)

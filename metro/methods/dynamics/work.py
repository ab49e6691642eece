"""Clause 2.6 and appendix 4 on a study."""

from dataclasses import dataclass, replace
from itertools import combinations, groupby

import numpy as np

from metro.core.arrays import Array, floats
from metro.core.errors import refuse
from metro.core.presentation import plain
from metro.dynamics import difference, plans, selection, timing
from metro.dynamics.difference import Solution
from metro.dynamics.estimates import Estimate
from metro.dynamics.models import SETTLING, lag_count, power_of_s
from metro.dynamics.records import Record
from metro.dynamics.selection import Choice
from metro.dynamics.simulated import Experiment
from metro.methods.dynamics.recordings import Recordings, no_response, read_recordings
from metro.methods.dynamics.steps import Step, find_steps, timed_records
from metro.methods.dynamics.study import DynamicsStudy
from metro.reading.studies import StudyFile

LEAST_EVIDENCE = 10
"""By how much a model's criterion must beat that of a constant output."""


@dataclass(frozen=True)
class Group:
    """The steps of one direction, in one part of the range."""

    steps: list[Step]
    estimates: tuple[Estimate | None, Estimate]


@dataclass(frozen=True)
class Work:
    study: DynamicsStudy
    file: StudyFile
    recordings: Recordings
    choice: Choice
    fitted: Estimate
    solution: Solution | None
    records: list[Record]
    """Each with the moment of its step."""
    steps: list[Step]
    has_more_steps: bool
    groups: list[Group]

    def estimate(self, *, rigorous: bool) -> Estimate | None:
        return self.fitted if rigorous else _usable(self.solution)

    @property
    def groups_differ(self) -> bool:
        """Whether any two differ by over 3.5 standard deviations, and by over 2 %."""
        for one, other in combinations((group.estimates[1] for group in self.groups), 2):
            first, second = one.device.coefficients, other.device.coefficients
            shared = set(first) & set(second) & {"gain", "time_constant", "damping"}
            if lag_count(one.device.model) != lag_count(other.device.model):
                return True
            for key in shared - (set() if self.choice.fit.experiment.is_timed else {"gain"}):
                u = np.hypot(one.uncertainties[key], other.uncertainties[key])
                if abs(first[key] - second[key]) > max(3.5 * u, 0.02 * abs(first[key])):
                    return True
        return False

    def times(self, *, rigorous: bool) -> dict[str, float]:
        """The worst of the runs, as measured; or those of the fitted model, or of its slowest group."""
        rates = floats([step.times.get("update_rate", np.nan) for step in self.steps])
        rate = {"update_rate": float(np.nanmin(rates)) if np.isfinite(rates).any() else np.nan}
        if rigorous:
            estimates = [group.estimates[1] for group in self.groups] if self.groups_differ else [self.fitted]
            found = [timing.of_device(own.device, self.study.band) for own in estimates]
        else:
            found = [step.times for step in self.steps if step.times]
        return {key: float(np.fmax.reduce([np.nan, *(own[key] for own in found)])) for key in timing.NAMES} | rate

    def plan(self, *, rigorous: bool) -> plans.Plan | None:
        """The experiment that this record would choose, taken as the preliminary step."""
        device = self.fitted.device
        if device.model not in SETTLING or not lag_count(device.model):
            return None
        if rigorous:
            settling = timing.of_device(device, self.study.band)["settling_time"]
            return plans.choose_plan(replace(device, gain=1).step_response(np.arange(1, 10) * settling / 10), settling)
        step = next((step for step in self.steps if np.isfinite(step.times.get("settling_time", np.nan))), None)
        if step is None:
            return None
        return plans.choose_plan(step.at_tenths(step.times["settling_time"]), step.times["settling_time"])

    @property
    def frequencies(self) -> Array:
        """Angular ones: the study's, or round ones about the model's corner."""
        if self.study.frequencies:
            return floats(self.study.frequencies)
        time = self.fitted.device.time_constant
        time = time if np.isfinite(time) else self.recordings.experiment.interval * 30
        decades = np.floor(-np.log10(time)) + np.arange(-2, 3)
        grid = np.array([float(f"{digit}e{power:.0f}") for power in decades for digit in (1, 2, 5)])
        return floats(grid[(grid * time > 0.08) & (grid * time < 12)])


def _usable(solution: Solution | None) -> Estimate | None:
    is_sound = solution and np.isfinite(list(solution.estimate.device.coefficients.values())).all()
    return solution.estimate if solution and is_sound else None


def _standard(study: DynamicsStudy, file: StudyFile, records: list[Record], model: str | None) -> Solution | None:
    interval = min(own.interval for own in records)
    stride = round((study.h or interval) / interval)
    with file.blame("h"):
        if study.h and (stride < 1 or abs(study.h / (stride * interval) - 1) > difference.EVEN):
            raise refuse(
                "this must be a whole number of the intervals between samples, {interval}.",
                "значение должно быть кратно интервалу между отсчётами, {interval}.",
                interval=plain(interval),
            )
    if (equations := difference.equations_of(records, stride)) is None:
        return None
    with file.blame("interval_error"):
        u_h = float(study.interval_error.at(equations.h, 0)) / 3**0.5 if study.interval_error else 0
    return difference.solve(equations, model, u_h)


def _fitted(study: DynamicsStudy, choice: Choice) -> Estimate:
    return choice.fit.estimate(choice.findings.inflation, 1 if choice.fit.experiment.is_timed else study.step)


def _groups(study: DynamicsStudy, file: StudyFile, choice: Choice, steps: list[Step], model: str | None) -> list[Group]:
    """Clauses 2.6.1 and 2.6.5."""
    sets = [list(own) for _, own in groupby(sorted(steps, key=lambda step: step.group), key=lambda step: step.group)]
    sets = [own for own in sets if sum(step.since.size for step in own) >= 12]
    whole, trial, groups = choice.fit.experiment, replace(choice.fit.trial, unsettled=False), []
    # An integrator is never at rest between its steps, so they cannot be taken one by one.
    for own in sets if 1 < len(sets) <= 16 and power_of_s(trial.model) >= 0 else []:
        records = [step.record for step in own]
        experiment = Experiment(records, has_offset=whole.has_offset)
        if not whole.is_timed:
            experiment = replace(whole, records=[whole.records[step.run] for step in own])
            trial = replace(trial, delays=tuple(choice.fit.trial.delays[step.run] for step in own), held=())
        if choice.findings.is_adequate(study.tolerance):
            found = selection.refit(trial, experiment)
        else:
            found = selection.identify(experiment, study.model, dead_time=study.dead_time)
        groups.append(Group(own, (_usable(_standard(study, file, records, model)), _fitted(study, found))))
    return groups


def investigate(study: DynamicsStudy, file: StudyFile) -> Work:
    recordings = read_recordings(study, file)
    experiment = recordings.experiment
    choice = selection.identify(experiment, study.model, dead_time=study.dead_time)
    # A model that was asked for may be the wrong one, which is a finding and no fault of the table.
    weak = not choice.evidence > LEAST_EVIDENCE and experiment.has_offset
    if weak and (not study.model or not selection.identify(experiment).evidence > LEAST_EVIDENCE):
        raise no_response(next(iter(recordings.tables.values())))
    fitted = _fitted(study, choice)
    records = (
        timed_records(choice.fit, study.step)
        if len(experiment.records) == len(recordings.records)
        else recordings.records
    )
    with np.errstate(all="ignore"):
        solution = _standard(study, file, records, study.model)
        steps, has_more = (
            find_steps(records, choice.fit, fitted.device, study.band)
            if experiment.y.size > 4 * len(records)
            else ([], False)
        )
        groups = _groups(study, file, choice, steps, solution.estimate.device.model if solution else None)
    return Work(study, file, recordings, choice, fitted, solution, records, steps, has_more, groups)

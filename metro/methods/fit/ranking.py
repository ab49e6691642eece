"""Choosing among candidate models."""

from dataclasses import dataclass

import numpy as np

from metro.core.errors import InputError
from metro.fitting import Model
from metro.methods.fit.curves import Curve, Data, fit_curve
from metro.methods.fit.study import FitStudy
from metro.reading.studies import StudyFile


@dataclass(frozen=True)
class Candidate:
    model: Model
    curve: Curve | None = None
    failure: InputError | None = None

    @property
    def rank(self) -> tuple[float, ...]:
        """Models that pass (A.7) come first, the simplest leading. Unweighted ones go by Schwarz's criterion."""
        if self.curve is None:
            return (2,)
        fit, count = self.curve.standard.fit, len(self.model.parameters)
        if self.curve.standard.adequate:
            return 0, count, float(fit.chi2_reduced)
        if fit.weighted:
            return 1, float(fit.chi2_reduced) / fit.chi2_critical
        # On exact data, residuals of rounding must not choose the model.
        n, floor = fit.points.y.size, 1e-26 * float(fit.points.y @ fit.points.y) + 1e-300
        return 1, n * np.log(float(fit.squares) + floor) + count * np.log(n)


def ranked(models: list[Model], data: Data, study: FitStudy, file: StudyFile) -> list[Candidate]:
    candidates = []
    for model in models:
        try:
            curve = fit_curve(model, data, file, ("model",), study.coverage_factor, study.start, study.confidence)
            candidates.append(Candidate(model, curve))
        except InputError as failure:
            candidates.append(Candidate(model, failure=failure))
    return sorted(candidates, key=lambda candidate: candidate.rank)

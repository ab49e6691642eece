"""A calibration's entries in `results` and `rigorous`."""

from dataclasses import asdict
from typing import Any

import numpy as np

from metro.methods.calibration.work import Answer, Work
from metro.methods.common import MOST_LISTED
from metro.methods.result import records


def entries(work: Work, answer: Answer) -> dict[str, Any]:
    line, levels, found = work.line, work.line.levels, answer.unknowns
    variance = answer.calibration.from_scatter + answer.calibration.from_mixtures
    return {
        "n_levels": levels.x.size,
        "n_readings": levels.y.size,
        "replicates": work.scatter.replicates,
        "x_mean": line.x_mean,
        "sxx": line.sxx,
        "a0": line.a0,
        "slope": line.slope,
        "intercept": line.predict([0.0])[0],
        "scatter": work.scatter_source,
        "sd": work.scatter.sd,
        "dof": work.scatter.dof,
        "u_y": work.scatter.of_mean,
        "correlated": work.study.correlated,
        "confidence": work.study.confidence,
        "u_a0": np.sqrt(variance.centre),
        "u_slope": np.sqrt(variance.slope),
        "covariance": variance.cross,
        "levels": _levels(work) if levels.x.size <= MOST_LISTED else None,
        "at": records(x=work.at, **asdict(answer.band)),
        "unknowns": records(
            name=[unknown.name for unknown in work.study.unknowns],
            n=[len(unknown.readings) for unknown in work.study.unknowns],
            y=work.unknown_means,
            **asdict(found),
            in_range=~work.is_outside(found.x),
        ),
        "limits": answer.limits and {"alpha": work.alpha, "beta": work.beta, **asdict(answer.limits)},
    }


def _levels(work: Work) -> list[dict[str, Any]]:
    levels = work.line.levels
    return records(
        x=levels.x,
        n=levels.count,
        mean=levels.mean,
        sd=levels.sd,
        residual=levels.mean - work.line.predict(levels.x),
        mixture_error=work.mixtures.bound,
        u_x=work.mixtures.u,
    )

"""Generalised distance regression, as ISO/TS 28037 gives it for a line, carried over to any model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from metro.core.arrays import Array, floats, per_point
from metro.fitting.curves import Fit, inverse_root
from metro.fitting.descent import CONVERGED, gauss_newton, length, rounding_floor
from metro.fitting.objective import in_x
from metro.fitting.search import FitError

Transform = Callable[[Array], Array]


def rigorous_fit(standard: Fit, cov_x: Array | None = None, cov_y: Array | None = None) -> Fit:
    """The most likely curve, with each x adjusted too. Its covariance is taken at those x, and is not scaled by χ².

    The matrices replace the points' own variances, and serve one data set only. Without uncertainties there is
    nothing to improve on. Data sets that do not converge are NaN.
    """
    if not standard.weighted:
        return standard
    with np.errstate(all="ignore"):
        result = _iterate(standard, cov_x, cov_y, 1)
        for damping in (0.5, 0.1):
            if (failed := np.isnan(result[2])).any():
                again = _iterate(standard, cov_x, cov_y, damping)
                result = [
                    np.where(failed.reshape(failed.shape + (1,) * (old.ndim - failed.ndim)), new, old)
                    for old, new in zip(result, again, strict=True)
                ]
    return replace(standard, parameters=result[0], root=result[1], squares=result[2])


def _linearised(standard: Fit, cov_x: Array | None, cov_y: Array | None, slope: Array) -> tuple[Transform, Transform]:
    """The map that makes the misses independent and of unit variance, and the one from them to the errors of x."""
    points = standard.points
    if cov_x is None and cov_y is None:
        sd = np.sqrt(points.var_y + slope**2 * points.var_x)
        return lambda columns: columns / per_point(sd), lambda misses: points.var_x * slope * misses / sd
    from scipy.linalg import solve_triangular

    of_x = np.diag(points.var_x) if cov_x is None else cov_x
    of_y = np.diag(points.var_y) if cov_y is None else cov_y
    try:
        lower = np.linalg.cholesky(of_y + of_x * np.outer(slope, slope))
    except np.linalg.LinAlgError:
        raise FitError("singular") from None
    return (
        lambda columns: floats(solve_triangular(lower, columns, lower=True, check_finite=False)),
        lambda misses: of_x @ (slope * solve_triangular(lower.T, misses, check_finite=False)),
    )


def _iterate(standard: Fit, cov_x: Array | None, cov_y: Array | None, damping: float) -> list[Array]:
    """Gauss–Newton steps in the parameters and in every x. The second kind is eliminated, so the cost is linear."""
    model, points, parameters = standard.model, standard.points, standard.parameters
    error_x = np.zeros(points.x.shape)
    u_x = np.where(points.var_x > 0, np.sqrt(points.var_x), np.inf)
    for _ in range(round(60 / damping)):
        adjusted = replace(points, x=points.x - error_x)
        value, gradient = model.with_gradient(parameters, adjusted.x)
        slope = in_x(model, parameters, adjusted, 1)[0]
        whiten, to_error_x = _linearised(standard, cov_x, cov_y, slope)
        misses, jacobian = whiten(per_point(value + slope * error_x - points.y))[..., 0], whiten(gradient)
        step, left = gauss_newton(misses, jacobian)
        move = to_error_x(misses - (jacobian @ per_point(step))[..., 0]) - error_x
        left = np.hypot(left, length(move / u_x))
        size = length(misses) / np.sqrt(misses.shape[-1])
        floor = rounding_floor(jacobian, parameters, whiten(per_point(points.y))[..., 0])
        if not np.any(left > 1e-9 * size + floor):
            break
        parameters, error_x = parameters - damping * step, error_x + damping * move
    sound = np.where(left <= CONVERGED * size + floor, 1, np.nan)
    return [
        parameters * per_point(sound),
        inverse_root(jacobian) * per_point(per_point(sound)),
        length(misses) ** 2 * sound,
    ]

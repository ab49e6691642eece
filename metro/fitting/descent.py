"""Going down from a start to the nearest minimum, and telling whether it is one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from metro.core.arrays import Array, floats, per_point
from metro.fitting.models import Model
from metro.fitting.objective import Points, in_x, residuals, weight

EPSILON = float(np.finfo(float).eps)
CONVERGED = 1e-4
"""The longest step that may remain, in standard uncertainties. Most fits end far below it."""
DEPENDENT = 1e-12
"""A scaled singular value below this is rounding error. NIST's hardest polynomial has 2e-10."""


@dataclass(frozen=True)
class Minimum:
    parameters: Array
    squares: Array
    converged: np.ndarray


def length(vectors: Array) -> Array:
    return floats(np.sqrt(np.sum(vectors * vectors, axis=-1)))


def triangle_of(matrix: Array) -> Array:
    return floats(np.linalg.qr(matrix, mode="r"))


def back_substitute(triangle: Array, right: Array) -> Array:
    """Solve for each column of `right`. One singular system in a batch gives NaN, where NumPy's solver would raise."""
    solution = np.zeros(np.broadcast_shapes((*triangle.shape[:-1], 1), right.shape))
    for row in reversed(range(triangle.shape[-1])):
        known = np.sum(per_point(triangle[..., row, :]) * solution, axis=-2)
        solution[..., row, :] = (right[..., row, :] - known) / triangle[..., row, row, np.newaxis]
    return solution


def gauss_newton(misses: Array, jacobian: Array) -> tuple[Array, Array]:
    """The step to subtract, and the length of the part of the residuals that it removes."""
    count = jacobian.shape[-1]
    triangle = triangle_of(np.concatenate([jacobian, per_point(misses)], axis=-1))[..., :count, :]
    return back_substitute(triangle[..., :count], triangle[..., count:])[..., 0], length(triangle[..., count])


def rounding_floor(jacobian: Array, parameters: Array, offset: Array) -> Array:
    """The length of the residuals that rounding alone would leave. `offset` is any other term in them."""
    return 8 * EPSILON * length((np.abs(jacobian) @ per_point(np.abs(parameters)))[..., 0] + np.abs(offset))


def dependent(jacobian: Array) -> np.ndarray:
    """Marks the parameters that can be changed together without moving the curve."""
    triangle = np.nan_to_num(triangle_of(jacobian), posinf=0, neginf=0)
    sizes = np.abs(triangle).max(axis=-2, keepdims=True)
    _, singular, directions = np.linalg.svd(triangle / np.where(sizes > 0, sizes, 1))
    idle = singular <= DEPENDENT * singular[..., :1]
    return np.asarray(np.any(idle[..., np.newaxis] & (np.abs(directions) > 1e-4), axis=-2))


def levenberg_marquardt(
    problem: Callable[[Array], tuple[Array, Array]], start: Array, steps: int, tolerance: float
) -> Array:
    """MINPACK's descent, on a problem that gives its residuals and their Jacobian."""
    from scipy.optimize import leastsq  # a model that is linear in its parameters seldom needs this slow import

    last: dict[bytes, tuple[Array, Array]] = {}

    def evaluate(parameters: Array) -> tuple[Array, Array]:
        if (key := parameters.tobytes()) not in last:
            misses, jacobian = problem(parameters.copy())
            if not np.isfinite(misses @ misses + jacobian.sum()):  # a wall, from which the descent steps back
                misses, jacobian = np.full(misses.shape, 1e150), np.zeros(jacobian.shape)
            last.clear()
            last[key] = misses, jacobian
        return last[key]

    options = {"ftol": tolerance, "xtol": 1e-14, "maxfev": steps, "full_output": True}
    return floats(leastsq(lambda p: evaluate(p)[0].copy(), start, Dfun=lambda p: evaluate(p)[1].copy(), **options)[0])


def polish(model: Model, points: Points, parameters: Array) -> Minimum:
    """Gauss–Newton steps until they stop shrinking.

    The sum of squares is flat near its minimum, so a descent that watches it stops with half the digits.
    """
    batch = points.y.shape[:-1]
    best = parameters = np.broadcast_to(parameters, (*batch, len(model.parameters)))
    least_left, ceiling, squares = np.full((3, *batch), np.inf)
    allowed, stalled = np.zeros((2, *batch))
    scaled_y = points.y * np.sqrt(weight(in_x(model, parameters, points, 1)[0], points))
    for _ in range(200):
        misses, jacobian = residuals(model, parameters, points)
        step, left = gauss_newton(misses, jacobian)
        size = length(misses)
        floor = rounding_floor(jacobian, parameters, scaled_y)
        better = (left < least_left) & (size <= ceiling)  # a shorter step uphill would lead to some other point
        best = np.where(better[..., np.newaxis], parameters, best)
        least_left, squares = np.where(better, left, least_left), np.where(better, size**2, squares)
        ceiling = np.where(better, size * (1 + 1e-9) + floor, ceiling)
        allowed = np.where(better, CONVERGED * size / np.sqrt(misses.shape[-1]) + floor, allowed)
        stalled = np.where(better, 0, stalled + 1)
        if np.all((stalled >= 3) | (least_left <= 1e-11 * np.sqrt(squares))):
            break
        parameters = parameters - step
    return Minimum(best, squares, np.asarray(least_left <= allowed))


def descend(model: Model, points: Points, start: Array) -> Minimum:
    if model.linear.all() and (found := polish(model, points, start)).converged:
        return found
    lower = levenberg_marquardt(lambda p: residuals(model, p, points), start, 100 * (start.size + 1), 1e-14)
    return polish(model, points, lower)

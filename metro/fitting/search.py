"""The least of the minima that can be found, or the reason why there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from metro.core.arrays import Array, floats
from metro.fitting.descent import Minimum, dependent, descend, length
from metro.fitting.models import Model
from metro.fitting.objective import Points, residuals, weighted_gradient
from metro.fitting.starts import linear_starts, never_defined, searched_starts, thinned

# Differences of χ². The first is within the confidence region of one parameter, and the second five sigma beyond it.
AS_GOOD, FAR_BETTER = 4, 25
MOST_REFINED = 4

Reason = Literal["too-few-points", "no-uncertainty", "undefined", "indistinguishable", "diverged", "singular"]


class FitError(ValueError):
    """There is no fit. `names` are the parameters at fault, and `point` is the index of a point at fault."""

    def __init__(self, reason: Reason, *, names: Sequence[str] = (), point: int | None = None) -> None:
        super().__init__(" ".join([reason, *names, *([] if point is None else [f"at point {point}"])]))
        self.reason, self.names, self.point = reason, tuple(names), point


@dataclass(frozen=True)
class Found:
    minimum: Minimum
    rival: Array | None = None
    """Quite other parameters that fit about as well."""
    left_start: bool = False
    """Whether the given start led nowhere, or to a far worse minimum."""


def search(model: Model, points: Points, start: Mapping[str, float], *, weighted: bool) -> Found:
    if (undefined := never_defined(model, points)).any():
        raise FitError("undefined", point=int(undefined.argmax()))
    from_start: list[Minimum] = []
    if model.linear.all():
        minima = _refine(model, points, list(linear_starts(model, points)), start)
    else:
        if start:
            from_start = _refine(model, points, searched_starts(model, points, start), start)
            if len(start) == len(model.parameters):
                from_start.insert(0, _checked(model, points, floats([start[name] for name in model.parameters])))
        minima = from_start + _refine(model, points, searched_starts(model, points, {}), start)
    if not (minima := [minimum for minimum in minima if np.isfinite(minimum.squares)]):
        raise FitError("diverged")

    lowest = min(minima, key=lambda minimum: float(minimum.squares))
    dof = max(points.x.size - len(model.parameters), 1)
    unit = max(float(lowest.squares) / dof, 1 if weighted else float(1e-14 * np.abs(points.y).max()) ** 2)

    def sound(some: list[Minimum]) -> list[Minimum]:
        return [one for one in some if one.converged and one.squares - lowest.squares <= FAR_BETTER * unit]

    if not (candidates := sound(from_start) or sound(minima)):
        idle = dependent(weighted_gradient(model, lowest.parameters, points))
        names = [name for name, is_idle in zip(model.parameters, idle, strict=True) if is_idle]
        raise FitError("indistinguishable" if names else "diverged", names=names)
    least = min(one.squares for one in candidates)
    best = next(one for one in candidates if one.squares - least <= 1e-4 * unit)
    rivals = [
        one.parameters
        for one in minima
        if abs(gap := (one.squares - best.squares) / unit) > 1e-3 and (gap < 0 or (one.converged and gap < AS_GOOD))
    ]
    left_start = bool(start) and not model.linear.all() and not sound(from_start)
    return Found(best, rivals[0] if rivals else None, left_start)


def _checked(model: Model, points: Points, start: Array) -> Minimum:
    """Where some change of the parameters does not move the curve, a stationary point is no answer."""
    found = descend(model, points, start)
    isolated = not dependent(weighted_gradient(model, found.parameters, points)).any()
    return replace(found, converged=found.converged & isolated)


def _refine(model: Model, points: Points, starts: list[Array], given: Mapping[str, float]) -> list[Minimum]:
    """Descend on all the points from the best few starts that differ."""

    def oddness(parameters: Array) -> tuple[float, float]:
        """Of starts that give one curve, take the nearest to the user's, or else a positive and small one."""
        values = dict(zip(model.parameters, parameters, strict=True))
        distance = sum(
            abs(values[name] - value) / (abs(values[name]) + abs(value) or 1) for name, value in given.items()
        )
        return round(distance, 2) if given else int(np.sum(parameters < 0)), np.abs(parameters[~model.linear]).sum()

    some = thinned(points)
    sizes = np.nan_to_num([length(residuals(model, start, some)[0]) for start in starts], nan=np.inf, posinf=np.inf)
    groups: dict[float, list[Array]] = {}
    for index in np.argsort(sizes):
        size = next((known for known in groups if sizes[index] <= known * (1 + 1e-4)), sizes[index])
        groups.setdefault(size, []).append(starts[index])
    return [_checked(model, points, min(group, key=oddness)) for group in list(groups.values())[:MOST_REFINED]]

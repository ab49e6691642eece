"""Errors and their limits, written as section 7 of MI 3592 asks."""

import math
from decimal import Decimal

import numpy as np

from metro.core.arrays import Array
from metro.core.rounding import exact, round_up, to_place
from metro.core.text import Text, same, with_unit


def outwards(bound: float, digits: int | None = None) -> Decimal:
    """A signed upper bound, rounded so that it stays one.

    >>> print(outwards(0.31), outwards(-0.319))
    0.35 -0.31
    """
    return round_up(bound, digits) if bound >= 0 else to_place(bound, exact(bound).adjusted() - (digits or 2) + 1, "up")


def against(bound: float, limit: float, digits: int | None = None) -> Decimal:
    """An upper bound rounded outwards, with more digits if rounding would carry it up to its limit or past it.

    >>> print(against(0.46, 0.6), against(0.46, 0.48), against(0.46, 0.5), against(0.2991, 0.1 + 0.2))
    0.5 0.46 0.46 0.2991
    """
    if math.isclose(bound, limit, rel_tol=1e-9):
        return exact(float(f"{limit:.9g}"))
    for kept in (digits, *range(2, 12)):
        if float(shown := outwards(bound, kept)) < limit - 1e-12 * abs(bound) or bound > limit:
            break
    return shown


def beside(limit: float, shown: Decimal, digits: int) -> Decimal | None:
    """A limit to so many digits, or more if rounding would change how it compares with the figure shown.

    >>> print(beside(8.8549, Decimal("8.9"), 3), beside(8.8549, Decimal("8.853"), 3))
    8.85 8.855
    """
    if (full := plain(limit, 9)) is None:
        return None
    shorter = (plain(limit, kept) for kept in range(digits, 9))
    return next((one for one in shorter if one is not None and one.compare(shown) == full.compare(shown)), full)


def written(lower: Decimal | None, upper: Decimal | None, unit: object) -> Text:
    """Clause 7.5.5: ± for symmetric bounds, both for unequal ones, and no sign where there is one side only.

    >>> print(written(plain(-3), plain(5), ""), written(plain(-3.5), plain(3.5), ""), written(None, plain(2), ""))
    (−3…+5) ±3.5 2
    """
    if lower is None or upper is None:
        return with_unit(upper if lower is None else lower, unit)
    if lower == -upper:
        return with_unit(same("±{size}", size=upper), unit)
    ends = [same("+{end}" if end > 0 else "{end}", end=end) for end in (lower, upper)]
    return with_unit(same("({lower}…{upper})", lower=ends[0], upper=ends[1]), unit)


def shortest(points: Array, index: int) -> Decimal | None:
    """A point as typed; or, if it is a mean or a node of a grid, with digits enough to tell it from the others.

    >>> print(shortest(points := np.array([100.25, 49.98873125]), 0), shortest(points, 1))
    100.25 49.99
    """
    if (typed := plain(points[index], 12)) == plain(points[index], 5) or not points[index]:
        return typed
    others = np.abs(points - points[index])
    gap = others[others > 0].min(initial=abs(points[index]) * 1e-6 if points.size == 1 else np.inf)
    return plain(points[index], min(12, max(4, 2 + math.ceil(math.log10(abs(points[index]) / gap + 1)))))


def plain(value: float, digits: int = 6) -> Decimal | None:
    """A limit or a point, with no trailing zeros and no binary noise. None if it is infinite."""
    return exact(float(f"{value:.{digits}g}")) if math.isfinite(value) else None

"""Rounding for display, in decimal arithmetic. Computed results are never rounded."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from typing import Literal

# Wide enough to write any float to the last place of any other.
_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


def exact(value: float) -> Decimal:
    """The shortest decimal that reads back as this float: a number as it was typed.

    >>> print(exact(0.1), exact(227451.0))
    0.1 227451
    """
    return Decimal(repr(float(value) + 0.0)).normalize(_WIDE)


def to_place(value: float, place: int, way: Literal["nearest", "up", "down"] = "nearest") -> Decimal:
    """Round to a multiple of 10**place. A half goes away from zero.

    >>> print(to_place(2.675, -2), to_place(-0.0004, -2), to_place(0.35 - 0.1, -1))
    2.68 0.00 0.3
    """
    rounding = {"nearest": ROUND_HALF_UP, "up": ROUND_CEILING, "down": ROUND_FLOOR}[way]
    # A mean that is a tie on paper must not round by the computer's last bit.
    digits = exact(value) if exact(value).adjusted() - place > 13 else Decimal(f"{value:.14e}")
    rounded = digits.quantize(Decimal(1).scaleb(place), rounding, _WIDE)
    return rounded if rounded else abs(rounded)


def as_typed(values: Iterable[float]) -> list[Decimal]:
    """A column of inputs in full, with the trailing zeros that a float forgets.

    >>> print(*as_typed([0.49, 2, 5.1]))
    0.49 2.00 5.10
    """
    column = [exact(value) for value in values]
    place = min((int(value.as_tuple().exponent) for value in column), default=0)
    return [to_place(float(value), place) for value in column] if -9 <= place < 0 else column


def significant(value: float, digits: int = 6, *, scale: float | None = None) -> Decimal:
    """Round to so many significant digits, counted on `scale` if that is finer than the value.

    A mean of 1 000 000 002.5 over levels that span 5 would otherwise lose all that matters.

    >>> print(significant(457344.89), significant(1000000002.5, 3, scale=5))
    457345 1000000002.50
    """
    if not value or not math.isfinite(value):
        return exact(value)
    sizes = [exact(size).adjusted() for size in (value, scale) if size]
    place = min(sizes) - digits + 1
    if exact(value).adjusted() < 15:
        place = min(place, 0)  # zeros in place of whole digits would look like data
    return to_place(value, max(place, exact(value).adjusted() - 15))


def round_up(error: float, digits: int | None = None) -> Decimal:
    """Round an error or an uncertainty up, as MI 3592 clause 7.5.2 recommends.

    After a first digit of 1 or 2 the second is kept; after 3 or 4 it is 0 or 5; after 5 to 9 there is none.
    With `digits`, so many are kept whatever the first is: clause 7.5.3 allows two for a relative error.

    >>> print(*map(round_up, [0.31, 0.61, 2.72, 0.1 + 0.2, 0.46, 0.96]))
    0.35 0.7 2.8 0.30 0.5 1.0
    """
    if not error:
        return Decimal(0)
    # Twelve digits shed the binary noise that would push 0.30000000000000004 up to 0.35.
    size = Decimal(f"{abs(error):.11e}")
    if digits:
        return to_place(float(size), size.adjusted() - digits + 1, "up")
    unit = Decimal(1).scaleb(size.adjusted())
    step = unit / (10 if size < 3 * unit else 2 if size < 5 * unit else 1)
    rounded = (size / step).to_integral_value(ROUND_CEILING) * step
    digits = 2 if rounded.as_tuple().digits[0] < 5 else 1
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1))


def round_together(value: float, error: float) -> tuple[Decimal, Decimal]:
    """An uncertainty rounded up, and its value rounded to the same place.

    >>> print(*round_together(10.000000123, 1.04e-7))
    10.00000012 1.1E-7
    """
    if not error:
        return significant(value, 12).normalize(_WIDE), Decimal(0)
    bound = round_up(error)
    return to_place(value, int(bound.as_tuple().exponent)), bound


def guarded(value: float, uncertainty: float) -> Decimal:
    """An intermediate value: six digits, or more if its uncertainty lies beyond them.

    >>> print(guarded(2.00000012345, 4e-8), guarded(2.00000012345, 0.5))
    2.0000001235 2.00000
    """
    return significant(value, scale=1000 * uncertainty)

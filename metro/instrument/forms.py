"""The six forms of an error in appendix 1. They differ in two choices, and in nothing that follows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.core.citations import formula, record
from metro.instrument.nominal import Nominal

# The appendix writes each step out once for each form, under these numbers.
_STEPS = "error", "error_by_way", "hysteresis", "largest", "parts", "limits"
_NUMBERS = {
    ("input", "absolute"): ([44], [5, 6], [1, 2, 3], [4, 7], [42, 43], [45, 46]),
    ("input", "relative"): ([48], [12, 13], [8, 9, 10], [11, 14], [47, 49], [50, 51]),
    ("input", "reduced"): ([53], [19, 20], [15, 16, 17], [18, 21], [52, 54], [55, 56]),
    ("output", "absolute"): ([58], [26, 27], [22, 23, 24], [25, 28], [57, 59], [60, 61]),
    ("output", "relative"): ([63], [33, 34], [29, 30, 31], [32, 35], [62, 64], [65, 66]),
    ("output", "reduced"): ([68], [40], [36, 37, 38], [39, 41], [67, 69], [70, 71]),
}


def rough(*numbers: int) -> list[str]:
    """The ids of formulas of appendix 1."""
    return [f"GOST8.508:1.{number}" for number in numbers]


@dataclass(frozen=True)
class Form:
    side: str = "output"
    kind: str = "absolute"
    normalizing: float = 1
    """What the reduced form divides by."""

    def numbers(self, step: str) -> list[int]:
        return _NUMBERS[self.side, self.kind][_STEPS.index(step)]

    def record(self, *steps: str) -> None:
        record(*rough(*(number for step in steps for number in self.numbers(step))))

    def divisor(self, x: ArrayLike, y: ArrayLike) -> Array:
        """A relative error is of the true input, but of the output as read."""
        if self.kind == "relative":
            return floats(x if self.side == "input" else y)
        return floats(self.normalizing if self.kind == "reduced" else 1)


def in_every_form(*steps: str) -> list[str]:
    return rough(*(number for key in _NUMBERS for step in steps for number in Form(*key).numbers(step)))


@formula(among=in_every_form("error", "error_by_way"))
def errors(x: Array, y: Array, nominal: Nominal, form: Form, *, both_ways: bool = False) -> Array:
    """The error of each reading.

    f⁻¹(y) − x at the input, or y − f(x) at the output, over the form's divisor.

    >>> from metro.instrument.nominal import straight
    >>> print(errors(floats([50]), floats([12.08]), straight(4, 0.16), Form("input", "relative")).round(9))
    [0.01]
    """
    form.record("error_by_way" if both_ways else "error")
    absolute = nominal.input(y) - x if form.side == "input" else y - nominal.output(x)
    return absolute / form.divisor(x, y)


@formula(among=[*in_every_form("limits"), *rough(74, 75)])
def limit_in_form(
    limit: Array, side: str, x: Array, y: Array, nominal: Nominal, form: Form, *, both_ways: bool
) -> Array:
    """A limit in the form of the errors.

    It goes to the other side by the local slope, and is divided as they are. `limit` is absolute, and on `side`.
    """
    form.record("limits")
    record(*rough(74, 75) * both_ways)
    if side != form.side:
        limit = nominal.carried(limit, x) if side == "input" else nominal.carried_back(limit, x)
    return limit / np.abs(form.divisor(x, y))

"""The limits of a value, as opposed to those of an error."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import PlainValidator

from metro.core.errors import refuse
from metro.reading.schema import to_list, to_number, to_text


@dataclass(frozen=True)
class StatedLimit:
    """Unlike the limits of an error, both may be of one sign, as those of a time constant are."""

    lower: float
    upper: float
    in_percent: bool


def _stated_limit(value: Any) -> StatedLimit:
    if isinstance(value, str) and (around := re.fullmatch(r"(.*\d)\s*(?:±|\+/?-)\s*(.*?)\s*(%?)", value.strip())):
        centre = to_number(around[1])
        reach = to_number(around[2]) * (abs(centre) / 100 if around[3] else 1)
        value = [repr(float(f"{centre + sign * reach:.12g}")) for sign in (-1, 1)]
    if isinstance(value, Mapping) and value and set(value) <= {"lower", "upper"}:
        value = [value.get("lower"), value.get("upper")]
    ends = ["" if end is None else to_text(end) for end in to_list(value)]
    parts = [re.fullmatch(r"±?\s*(.*?)\s*(%(?: of span| диапазона)?)?", end, re.DOTALL) for end in ends]
    numbers = [to_number(part[1]) if part and part[1] else None for part in parts]
    forms = {bool(part[2]) for part in parts if part and part[1]}
    if len(numbers) == 1 and numbers[0]:
        numbers = [-numbers[0], numbers[0]]
    if len(numbers) == 2 and len(forms) == 1:
        lower, upper = (far if end is None else end for end, far in zip(numbers, (-np.inf, np.inf), strict=True))
        if lower < upper:
            return StatedLimit(lower, upper, forms.pop())
    raise refuse(
        "expected one positive limit, a pair [lower, upper] in one form, or 2.5 ± 0.1.",
        "ожидается один положительный предел, пара [нижний; верхний] в одной форме или 2,5 ± 0,1.",
    )


ValueLimits = Annotated[StatedLimit, PlainValidator(_stated_limit)]

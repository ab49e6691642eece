"""The keys of a study of a lot."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, PlainValidator

from metro.core.errors import refuse
from metro.methods.instrument.study import RelativeError, Tabulated
from metro.reading.schema import (
    Number,
    Share,
    Study,
    TableOptions,
    TableSpec,
    Words,
    listed,
    to_list,
    to_number,
    to_text,
)


@dataclass(frozen=True)
class StatedLimit:
    """Unlike the limits of an error, both may be of one sign, as those of a time constant are."""

    lower: float
    upper: float
    in_percent: bool


def _stated_limit(value: Any) -> StatedLimit:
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
        "expected one positive limit, or a pair [lower, upper] in one form.",
        "ожидается один положительный предел или пара [нижний; верхний] в одной форме.",
    )


class LotStudy(Study, TableOptions):
    data: TableSpec | None = None
    results: Annotated[list[Any], BeforeValidator(listed)] = []
    characteristic: Words = ""
    point: Number | None = None
    coverage: Tabulated = 0.95
    confidence: Tabulated = 0.95
    margin: Share = 0.2
    relative_error: RelativeError = 0.2
    limit: Annotated[StatedLimit, PlainValidator(_stated_limit)] | None = None

"""The keys of a study of a measure."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from metro.methods.conformity import JudgedStudy
from metro.methods.fit.study import ModelText
from metro.reading.schema import (
    ErrorLimit,
    ErrorLimits,
    Flag,
    Keys,
    Number,
    Positive,
    Share,
    TableOptions,
    TableSpec,
    Words,
    one_of,
    to_list,
)

_COMPARED = {"reference_value", "reference_error"}
_READ = {"data", *TableOptions.model_fields}
KINDS = {
    "direct": {*_READ, "systematic", "correction", "outliers", "distributed"},
    "indirect": {*_READ, "model", "inputs", "paired"},
    "differential": {*_READ, *_COMPARED, "comparator_proportional_sd"},
    "null": {*_COMPARED, "comparator_threshold", "comparator_threshold_sd"},
    "ratio": {*_READ, *_COMPARED, "comparator_constant_sd"},
}
"""The keys that belong to each kind."""


class Quantity(Keys):
    value: Number | None = None
    sd: ErrorLimit | None = None
    limit: ErrorLimit | None = None

    @classmethod
    def expand(cls, value: Any) -> Any:
        return value if isinstance(value, Mapping) else {"value": value}


class MeasureLimits(Keys):
    error: ErrorLimits | None = None
    inhomogeneity: ErrorLimit | None = None


class MeasureStudy(JudgedStudy, TableOptions):
    kind: Annotated[str, one_of(*KINDS)] = "direct"
    data: TableSpec | None = None
    confidence: Share = 0.95
    nominal: Number | None = None
    limits: MeasureLimits = MeasureLimits.model_construct()

    systematic: Annotated[list[ErrorLimit], BeforeValidator(to_list)] = []
    correction: Number = 0.0
    outliers: Annotated[str, one_of("remove", "keep")] | None = None
    distributed: Flag = False

    model: ModelText | None = None
    inputs: dict[Words, Quantity] = {}
    paired: Flag = False

    reference_value: Number | None = None
    reference_error: ErrorLimit | None = None
    comparator_proportional_sd: Share | None = None
    comparator_constant_sd: ErrorLimit | None = None
    comparator_threshold: Positive | None = None
    comparator_threshold_sd: ErrorLimit | None = None

    @classmethod
    def expand(cls, value: Any) -> Any:
        # To YAML, `kind: null` is no value at all.
        return {**value, "kind": "null"} if isinstance(value, Mapping) and value.get("kind", "") is None else value

"""The keys of a study of a lot."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from metro.methods.instrument.study import RelativeError, Tabulated
from metro.reading.ranges import ValueLimits
from metro.reading.schema import (
    Number,
    Share,
    Study,
    TableOptions,
    TableSpec,
    Words,
    listed,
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
    limit: ValueLimits | None = None

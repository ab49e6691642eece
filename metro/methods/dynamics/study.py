"""The keys of a study of dynamics."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from metro.core.errors import refuse
from metro.dynamics.models import MODELS
from metro.reading.ranges import ValueLimits
from metro.reading.schema import (
    Confidence,
    ErrorLimit,
    Flag,
    Keys,
    Number,
    Positive,
    Share,
    Study,
    TableOptions,
    TableSpec,
    Units,
    Words,
    choice,
    listed,
    to_list,
    to_share,
)

_ROWS = {str(row): model for row, model in enumerate(MODELS, 1)}


def _tables(value: Any) -> list[Any]:
    """Several files, or one table. A list of numbers is that table's rows."""
    return (
        value
        if isinstance(value, list) and not any(isinstance(item, list | tuple | int | float) for item in value)
        else [value]
    )


def _band(value: Any) -> float:
    if not 0.001 <= (band := to_share(value)) <= 0.3:
        raise refuse("the band is from 0.1 % to 30 % of the step.", "зона — от 0,1 % до 30 % перепада.")
    return band


class TimedUnits(Units):
    t: Words = ""


class DynamicLimits(Keys):
    gain: ValueLimits | None = None
    time_constant: ValueLimits | None = None
    time_constants: Annotated[list[ValueLimits], BeforeValidator(listed)] = []
    damping: ValueLimits | None = None
    dead_time: ValueLimits | None = None
    delay: ValueLimits | None = None
    t63: ValueLimits | None = None
    t90: ValueLimits | None = None
    settling_time: ValueLimits | None = None
    update_rate: ValueLimits | None = None


class DynamicsStudy(Study, TableOptions):
    data: Annotated[list[TableSpec], BeforeValidator(_tables)]
    units: TimedUnits = TimedUnits.model_construct()
    model: Annotated[str | None, choice({model: model for model in MODELS} | {"auto": None}, _ROWS)] = None
    interval: Positive | None = None
    interval_error: ErrorLimit | None = None
    h: Positive | None = None
    step_time: Number | None = None
    step: Number = 1
    initial_input: Number | None = None
    dead_time: Flag | None = None
    band: Annotated[float, BeforeValidator(_band)] = 0.05
    tolerance: Share = 0.01
    confidence: Confidence = 0.95
    frequencies: Annotated[list[Positive], BeforeValidator(to_list)] = []
    limits: DynamicLimits = DynamicLimits.model_construct()

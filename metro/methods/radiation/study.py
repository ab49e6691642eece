"""The keys of a test of an instrument for ionising radiation."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainValidator

from metro.core.errors import refuse
from metro.core.numerals import read_numeral
from metro.methods.conformity import JudgedStudy, Limits
from metro.methods.fit.study import CoverageFactor, Fitted, ModelText
from metro.reading.schema import (
    Count,
    ErrorLimit,
    ErrorLimits,
    Keys,
    Number,
    Numbers,
    Positive,
    TableOptions,
    TableSpec,
    Words,
    chooser,
    listed,
    one_of,
    to_number,
    to_text,
)

NAMED_MODELS = ("standard", "polynomial", "spline", "ratios")


def _sensitivity(value: Any) -> Any:
    if not read_numeral(to_text(value)):
        return chooser({"individual": "individual"}, {"индивидуальная": "individual"})(value)
    if to_number(value) <= 0:
        raise refuse("a sensitivity is positive.", "чувствительность должна быть положительной.")
    return to_number(value)


class DependenceLimits(Keys):
    change: ErrorLimits | None = None
    deviation: ErrorLimits | None = None


class Dependence(TableOptions, Fitted):
    """On the energy, or on the angle."""

    data: TableSpec
    name: Words = ""
    nominal: Number | None = None
    model: ModelText = "standard"
    degree: Count | None = None
    knots: Numbers = []
    limits: DependenceLimits = DependenceLimits.model_construct()


class RadiationStudy(JudgedStudy, TableOptions):
    data: TableSpec | None = None
    reference_error: ErrorLimit | None = None
    limits: Limits = Limits.model_construct()
    resolution: Positive | None = None
    coverage_factor: CoverageFactor = "student"
    normalize_by: Annotated[str, one_of("mean", "reference")] = "mean"
    response: Annotated[str, one_of("proportional", "saturation", "quadratic")] = "proportional"
    sensitivity: Annotated[float | Literal["individual"], PlainValidator(_sensitivity)] = 1.0
    sd_model: Annotated[str, one_of("counting", "poisson")] = "counting"
    time: Positive | None = None
    energy: Dependence | None = None
    anisotropy: Annotated[list[Dependence], BeforeValidator(listed)] = []

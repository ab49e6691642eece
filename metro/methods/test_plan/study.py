"""The keys of a test's plan."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from metro.core.errors import refuse
from metro.core.text import Text
from metro.methods.instrument.study import Described, InstrumentLimits
from metro.reading.schema import Count, ErrorLimit, Keys, Number, Numbers, Positive, Range, Share, choice, to_share

PURPOSES = {
    "research": Text("a study of the instrument", "исследование изделия"),
    "adjustment": Text("assembly and adjustment", "сборка и настройка"),
    "acceptance": Text("an acceptance or a type test", "приёмочные или типовые испытания"),
    "verification": Text("verification", "поверка"),
    "set-limits": Text("setting the limits of a type", "установление норм на тип изделий"),
    "review-limits": Text("reviewing the limits of a type", "проверка рациональности норм"),
}
ROUGH_WILL_DO = "research", "adjustment"
_ALSO = {
    "исследование": "research",
    "настройка": "adjustment",
    "приемка": "acceptance",
    "испытания": "acceptance",
    "поверка": "verification",
    "нормирование": "set-limits",
    "проверка норм": "review-limits",
    "type-test": "acceptance",
}


def _risk(value: Any) -> float:
    if (risk := round(to_share(value), 9)) not in (0.005, 0.025, 0.05):
        raise refuse("clause 1.6 allows only 0.005, 0.025 and 0.05.", "по п. 1.6 допустимы только 0,005; 0,025 и 0,05.")
    return risk


class Preliminary(Keys):
    """What clause 1.8 lists."""

    sd: ErrorLimit | None = None
    hysteresis: ErrorLimit | None = None
    drift: ErrorLimit | None = None
    skewness: Number | None = None
    kurtosis: Number | None = None
    correlation_time: Positive | None = None
    settling_time: Positive | None = None


class PlanStudy(Described):
    purpose: Annotated[str, choice({name: name for name in PURPOSES}, _ALSO)]
    range: Range
    preliminary: Preliminary = Preliminary.model_construct()
    production: InstrumentLimits = InstrumentLimits.model_construct()
    risk: Annotated[float, BeforeValidator(_risk)] | None = None
    random_share: Share = 0.7
    points_by: Annotated[str, choice({"gost": "gost", "mi": "mi"}, {"гост": "gost", "ми": "mi"})] = "gost"
    parameters: Count = 2
    points: Numbers = []
    special_points: Numbers = []
    repeats: Count = 5

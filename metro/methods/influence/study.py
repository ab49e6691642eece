"""The keys of a study of an influence."""

from metro.core.limits import Tolerance
from metro.methods.conformity import JudgedStudy
from metro.methods.fit.study import Fitted, ModelText
from metro.reading.schema import ErrorLimit, ErrorLimits, Keys, Number, Positive, Share, TableOptions, TableSpec


class InfluenceLimits(Keys):
    additional_error: ErrorLimits | None = None
    change: ErrorLimits | None = None
    deviation: ErrorLimits | None = None
    sd_change: ErrorLimits | None = None
    joint: ErrorLimits | None = None


class InfluenceStudy(JudgedStudy, TableOptions, Fitted):
    data: TableSpec
    nominal_influence: Number
    nominal_other: Number | None = None
    model: ModelText = "a1*x"
    scatter_model: ModelText = "a1*x"
    resolution: Positive | None = None
    span: Positive | None = None
    per: Positive | None = None
    normal_limit: ErrorLimit | None = None
    criterion: Share = 0.2
    limits: InfluenceLimits = InfluenceLimits.model_construct()

    @property
    def stated(self) -> dict[tuple[str, ...], Tolerance]:
        """Every limit, by its place in the study."""
        found: dict[tuple[str, ...], Tolerance] = {("limits", key): limit for key, limit in self.limits if limit}
        return found | ({("normal_limit",): Tolerance(None, self.normal_limit)} if self.normal_limit else {})

"""One test point: the sequence of clause 1.13, and its rigorous counterpart."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from metro.core.arrays import floats
from metro.core.citations import record
from metro.core.convolution import sum_bound
from metro.instrument import intervals, shape, sizes
from metro.instrument.correlation import Correlation, correlation
from metro.instrument.forms import Form
from metro.instrument.parts import Series
from metro.instrument.regression import Regression, regress, total_interval, widened
from metro.instrument.shape import Moment
from metro.instrument.significance import Assessment, Criteria, assess
from metro.methods.instrument.study import InstrumentStudy

NAN = float("nan")


@dataclass(frozen=True)
class Estimates:
    """In the study's form. NaN where a figure cannot be had, or is no part of this mode."""

    systematic: float
    sd: float
    hysteresis: float
    max_error: float
    drift_per_reading: float
    max_drift: float
    drift_sd: float
    drift_removed: bool
    effective_n: float
    systematic_halfwidth: float = NAN
    sd_upper: float = NAN
    hysteresis_halfwidth: float = NAN
    error_lower: float = NAN
    error_upper: float = NAN


@dataclass(frozen=True)
class Point:
    study: InstrumentStudy
    readings: np.ndarray
    """Their indices in the table."""
    x: float
    limits: dict[str, float]
    """One size for each limit."""
    reference: float
    noise: float
    """What the computer's rounding may leave where the true figure is zero."""
    assessment: Assessment
    level: float
    """Of the test for a drift: 5 %, shared among the points."""

    @property
    def series(self) -> Series:
        return self.assessment.series

    @property
    def is_precise(self) -> bool:
        return self.study.mode == "precise"

    @property
    def scatters(self) -> bool:
        return bool(self.assessment.parts.sd > self.noise)

    @cached_property
    def correlation(self) -> Correlation | None:
        return correlation(self.assessment.parts.residuals) if self.is_precise and self.scatters else None

    @cached_property
    def moments(self) -> tuple[Moment, Moment] | None:
        residuals = self.assessment.parts.residuals
        return (shape.skewness(residuals), shape.kurtosis(residuals)) if self.is_precise and self.scatters else None

    @cached_property
    def significant(self) -> dict[str, bool]:
        criteria = self.assessment.criteria
        found = {key: bool(one.is_met and one.figure > self.noise) for key, one in criteria.items()}
        return found | {
            # A drift that is not linear is not confirmed by a regression, so its own criterion decides.
            "drift": bool(self.assessment.drifts)
            or (self.study.drift_kind == "arbitrary" and self.study.drift != "ignore" and found["drift"]),
            "correlated": bool(self.correlation and self.correlation.interval != 1),
            "abnormal": any(moment.is_significant() for moment in self.moments or ()),
        }

    @cached_property
    def standard(self) -> Estimates:
        found, confidence = self.assessment, self.study.confidence
        parts, steps, count = found.parts, found.steps, self.readings.size
        rough = Estimates(
            *(float(parts.systematic), float(parts.sd), float(parts.hysteresis), float(parts.largest)),
            drift_per_reading=float(steps.coefficients.mean()),
            max_drift=float(steps.largest),
            drift_sd=float(steps.sd),
            drift_removed=bool(found.drifts),
            effective_n=count,
        )
        if not self.is_precise:
            return rough
        record("GOST8.508:3.6", "GOST8.508:3.12", *["GOST8.508:3.2"] * (len(self.series.ways) == 2))
        linear = self.study.drift_kind == "linear"
        total = intervals.total_halfwidth(
            parts.hysteresis if found.apart else 0,
            (steps.largest if linear else steps.sd) if self.significant["drift"] else 0,
            parts.sd,
            confidence,
            linear=linear,
        )
        worth = self.series.weight if found.apart else count
        return replace(
            rough,
            systematic_halfwidth=float(intervals.systematic_halfwidth(parts.sd, worth, confidence)),
            sd_upper=float(parts.sd + intervals.sd_halfwidth(parts.sd, count, confidence)),
            hysteresis_halfwidth=float(intervals.hysteresis_halfwidth(parts.sd, self.series, confidence))
            if len(self.series.ways) == 2
            else NAN,
            error_lower=float(parts.systematic - total),
            error_upper=float(parts.systematic + total),
        )

    @cached_property
    def trend(self) -> Regression:
        """The drift by regression, whether or not it is there."""
        return self._regression(drifts=True)

    @property
    def has_trend(self) -> bool:
        return bool(self.trend.p_value < self.level and abs(self.trend.drift) > self.noise)

    def _regression(self, *, drifts: bool) -> Regression:
        found = regress(self.series, drifts=drifts)
        related = correlation(found.residuals) if found.sd > self.noise else None
        if related and related.interval != 1:
            found = widened(found, related.values)
        if self.moments and self.moments[1].is_significant():
            found = replace(found, sd_dof=np.maximum(found.sd_dof / max(1 + float(self.moments[1].value) / 2, 1), 1))
        return found

    @cached_property
    def rigorous(self) -> Estimates:
        study, series, confidence = self.study, self.series, self.study.confidence
        drifts = study.drift == "remove" or (study.drift == "auto" and self.has_trend)
        found = self.trend if drifts else self._regression(drifts=False)
        run = abs(float(self.trend.drift)) * (max(series.counts) - 1) if min(series.counts) >= 3 else NAN
        rough = Estimates(
            *(float(found.systematic), float(found.sd), float(found.hysteresis), float(np.abs(series.errors).max())),
            drift_per_reading=float(self.trend.drift) + 0 * run,
            max_drift=run,
            drift_sd=run / 12**0.5,
            drift_removed=drifts,
            effective_n=float(found.effective_count),
        )
        if np.isnan(found.sd):
            return rough
        halfwidth = float(found.halfwidth(found.of_systematic, confidence))
        if self.reference:
            scatter = float(found.sd * np.sqrt(found.of_systematic))
            halfwidth = sum_bound(confidence, [self.reference], student=scatter, dof=float(found.dof))
        lower, upper = total_interval(found, series, confidence, self.reference)
        return replace(
            rough,
            systematic_halfwidth=halfwidth,
            sd_upper=float(found.sd_upper(confidence)),
            hysteresis_halfwidth=float(found.halfwidth(found.of_hysteresis, confidence) + 0 * found.hysteresis),
            error_lower=lower,
            error_upper=upper,
        )

    def needed(self, *, rigorous: bool) -> dict[str, float]:
        """Sample sizes, measured against the limits, or else against the estimates themselves."""
        if not self.is_precise:
            return {}
        found, limits, moments = self.rigorous if rigorous else self.standard, self.limits, self.moments
        return sizes.needed_sizes(
            found.sd * self.scatters * (self.readings.size / found.effective_n) ** 0.5,
            limits.get("systematic", limits.get("error", found.systematic)),
            self.study.relative_error,
            self.study.confidence,
            hysteresis=limits.get("hysteresis", found.hysteresis) if len(self.series.ways) == 2 else None,
            shape=(float(moments[0].value), float(moments[1].value))
            if moments and self.significant["abnormal"]
            else None,
            rigorous=rigorous,
        ) | ({} if self.significant["random"] else {"sd": 1})


def examine(
    study: InstrumentStudy,
    series: Series,
    limits: dict[str, float],
    criteria: Criteria,
    form: Form,
    noise: float,
    level: float,
) -> Assessment:
    # Errors that are equal in decimals must be equal here too, or their last bits would pass for a drift.
    for own in series.ways:
        if np.ptp(series.errors[own]) <= noise:
            series = replace(series, errors=floats(np.where(own, series.errors[own].mean(), series.errors)))
    return assess(
        series,
        limits.get("error", NAN),
        limits.get("sd", NAN),
        confidence=study.confidence if study.mode == "precise" else None,
        drift=study.drift,
        criteria=criteria,
        form=form,
        level=level,
    )

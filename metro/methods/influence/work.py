"""Clauses 9.4, 9.6 and 10.3 on a study."""

from dataclasses import dataclass, replace

import numpy as np

from metro.approval import errors, influences
from metro.approval.conformity import Bounds
from metro.approval.transducers import resolution_sd
from metro.core.arrays import Array
from metro.core.errors import refuse
from metro.core.groups import Levels, group, merge_last_bits
from metro.core.presentation import plain
from metro.core.roots import spanning
from metro.core.text import Text, joined
from metro.fitting import FitError, Model, fit, rigorous_fit
from metro.methods.characteristics import Characteristic
from metro.methods.common import units_of
from metro.methods.conformity import Judge, JudgedStudy
from metro.methods.fit.curves import Curve, Data, Estimate, fit_curve, models_of
from metro.methods.fit.study import Fitted, ModelText
from metro.methods.procedure import mean_uncertainty
from metro.reading.headers import Role, fold, split_unit
from metro.reading.schema import ErrorLimits, Keys, Number, Positive, TableOptions, TableSpec, Units
from metro.reading.studies import StudyFile
from metro.reading.tables import DataTable, read_table

INFLUENCE = Role("influence", ("ξ", "x", "temperature", "влияющая величина", "температура"))
Y = Role("y", ("reading", "output", "показание", "показания", "выходной сигнал"), repeats=True)
TITLES = {
    "additional_error": Text("Additional error", "Дополнительная погрешность"),
    "deviation": Text("Deviation from the influence function", "Отклонение от функции влияния"),
    "sd_change": Text("Change of the standard deviation", "Изменение СКО"),
}


class InfluenceLimits(Keys):
    additional_error: ErrorLimits | None = None
    deviation: ErrorLimits | None = None
    sd_change: ErrorLimits | None = None


class InfluenceStudy(JudgedStudy, TableOptions, Fitted):
    data: TableSpec
    nominal_influence: Number
    model: ModelText = "a1*x"
    scatter_model: ModelText = "a1*x"
    resolution: Positive | None = None
    limits: InfluenceLimits = InfluenceLimits.model_construct()


@dataclass(frozen=True)
class Effect:
    """An influence function over the range of the influence."""

    estimate: Estimate
    influence: Array
    value: Array
    deviation: float
    """Δ_Ψ: the largest half-width."""
    boundary: Bounds
    coefficient: float


@dataclass(frozen=True)
class Fitting:
    """The influence on the mean or on the scatter, by the standard and rigorously."""

    curve: Curve
    origin: float
    """The influence at which the model's x is zero."""
    effects: tuple[Effect, Effect]


@dataclass(frozen=True)
class Work:
    study: InfluenceStudy
    table: DataTable
    units: Units
    judge: Judge
    levels: Levels
    nominal: int
    mean: Fitting
    scatter: Fitting | None

    def characteristics(self, *, rigorous: bool) -> list[Characteristic]:
        effect = self.mean.effects[rigorous]
        found = {
            "additional_error": (effect.influence, effect.boundary),
            "deviation": (effect.influence[:1], Bounds.around([0], effect.deviation)),
        }
        if self.scatter:
            found["sd_change"] = effect.influence, self.scatter.effects[rigorous].boundary
        reading, limits = self.levels.mean[self.nominal], self.study.limits
        return [
            self.judge(key, x, bounds, getattr(limits, key), title=TITLES[key], value=reading, x_unit=self.units.x)
            for key, (x, bounds) in found.items()
        ]


def investigate(study: InfluenceStudy, file: StudyFile) -> Work:
    (model,) = models_of([study.model], study, file)
    table = read_table(study.data.with_defaults(study), [INFLUENCE, Y], file.folder)
    if fold("x") in (fold(split_unit(header)[0]) for header in table.unused) and not study.columns:
        raise table.error(
            None,
            "the column x may hold several test points, which must not be averaged. Make one study for each; "
            "if there is only one, say `columns: {influence: …, y: …}`.",
            "в столбце x может быть несколько проверяемых точек, усреднять которые нельзя. Нужно отдельное задание "
            "на каждую; если точка одна, укажите `columns: {influence: …, y: …}`.",
        )
    influence = merge_last_bits(table.numbers["influence"])
    repeated = np.unique(influence).size < influence.size
    levels = (errors.series if repeated else group)(influence, table.numbers["y"])
    nominal = int(np.abs(levels.x - study.nominal_influence).argmin())
    with file.blame("nominal_influence"):
        if abs(levels.x[nominal] - study.nominal_influence) > 1e-12 * np.ptp(levels.x):
            raise refuse(
                "clause 9.4.1 needs readings at the nominal value, and the table has them at {levels}.",
                "по п. 9.4.1 нужны показания при номинальном значении, а в таблице они есть при {levels}.",
                levels=joined((plain(level, 12) for level in levels.x[:13]), most=12),
            )
    step_sd = study.resolution and resolution_sd(study.resolution)
    u = None if step_sd is None else np.full(levels.x.size, step_sd)
    if repeated:
        u = mean_uncertainty(levels, influences.mean_sd(levels.sd, levels.count), step_sd, table)

    def fitting(model: Model, key: str, values: Array, u: Array | None) -> Fitting:
        origin = 0.0 if _vanishes(model, levels.x[nominal]) and not _vanishes(model, 0) else levels.x[nominal]
        data = Data(table, levels.first, levels.x - origin, values - values[nominal], None, u)
        curve = fit_curve(model, data, file, (key,), study.coverage_factor, study.start if key == "model" else None)
        if u is not None and _vanishes(model, data.x[nominal]):
            curve = _with_shared_error(curve, u, nominal)
        grid = np.union1d(spanning(levels.x[0], levels.x[-1]), levels.x)
        with file.blame(key):
            standard, exact = (_effect(estimate, grid, origin, data.x[nominal]) for estimate in curve.both)
        return Fitting(curve, origin, (standard, exact))

    mean, scatter = fitting(model, "model", levels.mean, u), None
    if np.all(levels.sd > 0):
        (of_scatter,) = models_of([study.scatter_model], Fitted.model_construct(), file)
        scatter = fitting(of_scatter, "scatter_model", levels.sd, influences.sd_of_sd(levels.sd, levels.count))
    elif study.limits.sd_change or "scatter_model" in study.model_fields_set:
        raise table.error(
            int(levels.first[np.argmin(levels.sd > 0)]),
            "this point shows no scatter, so the influence on the scatter cannot be found. Add readings.",
            "в этой точке нет разброса, поэтому влияние на СКО определить нельзя. Добавьте измерения.",
        )
    units = units_of(study.units, table, "influence")[0]
    return Work(
        study, table, units, Judge(study, file, units.y, levels.mean[[nominal]]), levels, nominal, mean, scatter
    )


def _vanishes(model: Model, x: float) -> bool:
    """Whether the model is zero at this x, whatever its parameters."""
    return bool(np.all(model(np.random.default_rng(0).uniform(0.01, 0.1, (3, len(model.parameters))), [x]) == 0))


def _with_shared_error(curve: Curve, u: Array, nominal: int) -> Curve:
    """Every difference holds the same nominal reading, so its error is common to them all."""
    others, standard = np.arange(u.size) != nominal, curve.standard.fit
    start = dict(zip(standard.model.parameters, standard.parameters, strict=True))
    try:
        apart = fit(standard.model, curve.data.x[others], curve.data.y[others], u_y=u[others], start=start)
        shared = rigorous_fit(apart, cov_y=np.diag(u[others] ** 2) + u[nominal] ** 2)
    except FitError:
        return replace(curve, exact=curve.standard)
    return replace(curve, exact=replace(curve.exact, fit=shared) if np.isfinite(shared.root).all() else curve.standard)


def _effect(estimate: Estimate, influence: Array, origin: float, nominal: float) -> Effect:
    value, halfwidth = estimate.fit(influence - origin), estimate.fit.halfwidth_y(influence - origin, estimate.k)
    if not np.isfinite(value + halfwidth).all():
        raise refuse("the fitted function breaks off between the points.", "найденная функция разрывна между точками.")
    boundary = influences.boundary_function(value, deviation := float(halfwidth.max()))
    return Effect(estimate, influence, value, deviation, boundary, float(estimate.fit.slope([nominal])[0]))

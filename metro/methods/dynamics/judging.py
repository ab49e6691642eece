"""The coefficients and the partial characteristics against their limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from metro.approval.conformity import Bounds
from metro.core.arrays import floats
from metro.core.errors import refuse
from metro.core.limits import Tolerance
from metro.core.text import Text, same
from metro.dynamics import timing
from metro.dynamics.estimates import Estimate
from metro.methods.characteristics import Characteristic
from metro.methods.dynamics.work import Work
from metro.reading.ranges import StatedLimit

TITLES = {
    "gain": Text("Gain", "Коэффициент преобразования"),
    "time_constant": Text("Time constant", "Постоянная времени"),
    "damping": Text("Damping ratio", "Коэффициент демпфирования"),
    "time_constants.0": Text("Longer time constant", "Большая постоянная времени"),
    "time_constants.1": Text("Shorter time constant", "Меньшая постоянная времени"),
    "dead_time": Text("Dead time", "Чистое запаздывание"),
    "delay": Text("Delay", "Время запаздывания"),
    "t63": Text("Time to 63 %", "Время достижения 63 %"),
    "t90": Text("Time to 90 %", "Время достижения 90 %"),
    "settling_time": Text("Settling time", "Время установления"),
    "update_rate": Text("Update rate", "Частота обновления"),
}


def unit_of(work: Work, key: str, model: str = "") -> object:
    time, units = work.recordings.time_unit, work.recordings.units
    if key == "update_rate":
        return Text("Hz", "Гц") if str(time) in ("s", "с") else same("1/{t}", t=time)
    if key != "gain":
        return "" if key == "damping" else time
    has_size = "x" in next(iter(work.recordings.tables.values())).numbers or "step" in work.study.model_fields_set
    if not units.y or (has_size and not units.x):
        return ""
    model = model or work.fitted.device.model
    per = same("{y}/{x}" if has_size else "{y}", y=units.y, x=f"({units.x})" if "/" in units.x else units.x)
    form = "({per})/{t}" if model.endswith("integrator") else "({per})·{t}" if model.endswith("tiator") else "{per}"
    return same(form if has_size else form.replace("(", "").replace(")", ""), per=per, t=time)


def figures(estimate: Estimate, confidence: float, *, with_dead_time: bool) -> dict[str, tuple[float, float]]:
    """Each coefficient, and its expanded uncertainty."""
    device, factor, u = estimate.device, estimate.factor(confidence), estimate.uncertainties
    found = {key: (float(value), factor * u[key]) for key, value in device.coefficients.items()}
    if with_dead_time:
        found["dead_time"] = float(device.dead_time), factor * float(estimate.u(lambda own: own.dead_time))
    return found


@dataclass(frozen=True)
class Judged:
    characteristics: list[Characteristic]
    borrowed: list[str]
    """The keys that the standard's procedure did not give, and the fit did."""


def _stated(work: Work) -> Iterator[tuple[str, StatedLimit]]:
    for key, limit in work.study.limits:
        with work.file.blame("limits", key):
            if key == "time_constants" and len(limit) not in (0, 2):
                raise refuse(
                    "give two limits, the longer’s first.", "укажите два предела, начиная с большей постоянной."
                )
            for index, own in enumerate(limit if isinstance(limit, list) else [limit] * bool(limit)):
                is_single = own.lower == -own.upper
                if own.in_percent or (is_single and key in ("gain", "damping")):
                    raise refuse(
                        "write the limits in the quantity’s own unit, as [1.9, 2.1] or 2 ± 5%.",
                        "запишите пределы в единицах самой величины: [1,9; 2,1] или 2 ± 5%.",
                    )
                if is_single:
                    own = (
                        replace(own, lower=own.upper, upper=np.inf)
                        if key == "update_rate"
                        else replace(own, lower=-np.inf)
                    )
                yield f"{key}.{index}" if isinstance(limit, list) else key, own


def _found(work: Work, key: str, *, rigorous: bool) -> list[tuple[float, float]]:
    if key in (*timing.NAMES, "update_rate"):
        value = work.times(rigorous=rigorous)[key]
        if key == "update_rate" and np.isnan(value) and any(step.times for step in work.steps):
            value = 1 / work.recordings.experiment.interval  # it is at least that
        return [(value, 0)] * bool(np.isfinite(value))
    estimates = (
        [group.estimates[rigorous] for group in work.groups]
        if work.groups_differ
        else [work.estimate(rigorous=rigorous)]
    )
    found = [
        figures(own, work.study.confidence, with_dead_time=rigorous).get(key) if own else None for own in estimates
    ]
    return [(one[0], float(np.nan_to_num(one[1]))) for one in found if one] * all(found)


def judge(work: Work, *, rigorous: bool) -> Judged:
    """A coefficient must be within its limits with all of its interval. Clause 2.6.13 takes a time as measured."""
    characteristics, borrowed = [], []
    for key, limit in _stated(work):
        if not (found := _found(work, key, rigorous=rigorous)):
            found = _found(work, key, rigorous=not rigorous)
            borrowed.append(key)
        with work.file.blame("limits", key.partition(".")[0]):
            if not found:
                raise refuse(
                    "the record gives no such figure: its model is `{model}`. Remove the limit, or name the `model:`.",
                    "по этой записи характеристику не определить: найдена модель `{model}`. "
                    "Уберите предел или задайте `model:`.",
                    model=work.fitted.device.model,
                )
        value, reach = floats(found).T
        bounds, nothing = Bounds(value - reach, value + reach), np.zeros(value.size)
        allowed = Bounds(nothing + limit.lower, nothing + limit.upper)
        characteristics.append(
            Characteristic(
                *(key, TITLES[key], nothing * np.nan, "", bounds, True, nothing + 1, unit_of(work, key), nothing),
                *(Tolerance(None, None), allowed, allowed, bounds.within(allowed, noise=1e-12 * np.abs(value))),
                is_value=True,
            )
        )
    return Judged(characteristics, borrowed)

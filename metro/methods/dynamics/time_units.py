"""The unit of time: what the study and the headers say of it, which must agree."""

import re

import numpy as np

from metro.core.errors import refuse
from metro.core.text import Text, quoted
from metro.methods.dynamics.study import DynamicsStudy
from metro.reading.grid import SAMPLE_ROWS, Grid, as_number, count_numbers
from metro.reading.headers import fold, split_unit
from metro.reading.units import same_unit

SECOND = Text("s", "с")
_SPELLINGS = {
    1e-9: "ns нс nsec nanoseconds",
    1e-6: "us μs мкс usec micros microseconds",
    1e-3: "ms мс msec мсек millis milliseconds",
    1.0: "s с sec secs сек second seconds секунды",
    60.0: "min мин mins minutes минуты",
    3600.0: "h ч hr час hours часы",
}
_SECONDS = {fold(name): size for size, names in _SPELLINGS.items() for name in names.split()}
_TIME = re.compile("|".join(map(fold, ("^t\\b", "time", "elapsed", "время", "^millis$", "^micros$"))))


def seconds_in(unit: object) -> float | None:
    return _SECONDS.get(fold(str(unit)).rstrip("."))


def unit_in(header: str) -> str:
    """
    >>> unit_in("t, ms"), unit_in("time_ms"), unit_in("TimeMs"), unit_in("times")
    ('ms', 'ms', 'ms', '')
    """
    name, unit = split_unit(header)
    last = re.split(r"[_ /.-]|(?<=[a-z])(?=[A-Z])", name)[-1].lower()
    return unit or (last if seconds_in(last) else "")


def unread_clock(grid: Grid, column: int | None) -> tuple[str, float]:
    """The unit and the mean step of a column of time that `interval` replaces."""
    for row, cells in enumerate(grid.rows[:SAMPLE_ROWS]):
        if count_numbers(cells) > 1:
            break
        for index, header in enumerate(map(str, cells)):
            if (index == column or _TIME.search(fold(header))) and seconds_in(unit := unit_in(header)):
                values = [as_number(grid.cell(own, index)) for own in range(row + 1, len(grid.rows))]
                steps = np.diff([own for own in values if own is not None])
                return unit, float(steps[steps >= 0].mean()) if (steps > 0).any() else np.nan
    return "", np.nan


def unit_of_interval(study: DynamicsStudy, unit: str, step: float) -> str:
    """That of the unread column if `interval` repeats its step, and seconds if it is that step in seconds."""
    assert study.interval
    if (size := seconds_in(unit)) is None or abs(step / study.interval - 1) < 0.3:
        return unit
    if size != 1 and not study.units.t and not abs(step * size / study.interval - 1) < 0.3:
        raise refuse(
            "the column of time is in {unit}, and the unit of `interval` is unclear. State it, as in `units: {t: s}`.",
            "время в таблице дано в {unit}, а единица `interval` неясна. Укажите её, например `units: {t: s}`.",
            unit=quoted(unit),
        )
    return ""


def agreed_unit(stated: str, found: list[str]) -> object:
    """The limits are in this unit, so a doubt about it is refused."""
    units = [own for own in (stated, *found) if own]
    for other in units[1:]:
        size = seconds_in(other)
        if not (same_unit(other, units[0]) or (size and size == seconds_in(units[0]))):
            raise refuse(
                "the time is said to be both in {one} and in {other}. No number is converted: make `units.t` and "
                "the tables agree, and give the limits in that unit.",
                "для времени указаны две единицы: {one} и {other}. Числа не пересчитываются: согласуйте `units.t` "
                "с таблицами и задайте пределы в той же единице.",
                one=quoted(units[0]),
                other=quoted(other),
            )
    return SECOND if not units or units[0] == "s" else units[0]

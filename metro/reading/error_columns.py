"""A column of errors or uncertainties, which may be in percent."""

import re
from typing import Literal

import numpy as np

from metro.core.arrays import Array
from metro.core.text import quoted
from metro.reading.tables import DataTable
from metro.reading.units import same_unit

Form = Literal["absolute", "relative", "reduced"]


def error_form(table: DataTable, role: str, of: str, stated_unit: str = "") -> Form:
    """How the header says to take the column `role`, which holds errors of the column `of`."""
    unit, own_unit = table.units[role], table.units[of] or stated_unit
    header = f"{table.names.get(role, '')} {unit}".casefold()
    if (negative := table.numbers[role] < 0).any():
        raise table.error(int(negative.argmax()), "{role} is negative.", "значение {role} отрицательно.", role=role)
    if not re.search("%|percent|процент", header):
        if unit and own_unit and unit != of and not same_unit(unit, own_unit):
            raise table.error(
                None,
                "{role} is in {unit}, but {of} is in {other}. Give it in the same unit, or in %.",
                "{role} дано в {unit}, а {of} — в {other}. Укажите его в той же единице или в %.",
                **{"role": role, "of": of, "unit": quoted(unit), "other": quoted(own_unit)},
            )
        return "absolute"
    if re.search(r"\b(span|range|диапазона|прив)", header):
        return "reduced"
    if "%" not in own_unit or re.search(r"\b(rel|отн)", header):
        return "relative"
    if re.search(r"\b(abs|абс)", header):
        return "absolute"
    raise table.error(
        None,
        "both {of} and {role} are in %, so the second may be absolute or relative. "
        "Give its unit as “% abs” or “% rel”.",
        "и {of}, и {role} даны в %, поэтому неясно, абсолютная это погрешность или относительная. "
        "Укажите в заголовке «% абс.» или «% отн.».",
        role=role,
        of=of,
    )


def absolute_errors(table: DataTable, role: str, of: str, stated_unit: str = "", span: float | None = None) -> Array:
    values, form = table.numbers[of], error_form(table, role, of, stated_unit)
    if form == "absolute":
        return table.numbers[role]
    return table.numbers[role] * (np.abs(values) if form == "relative" else span or float(np.ptp(values))) / 100

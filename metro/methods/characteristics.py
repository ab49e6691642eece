"""A characteristic beside its limit, and how the two are presented."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from metro.approval import conformity
from metro.approval.conformity import Bounds
from metro.core.arrays import Array
from metro.core.blocks import Table
from metro.core.limits import Tolerance
from metro.core.presentation import against, beside, plain, written
from metro.core.rounding import exact, to_place
from metro.core.text import Text, same, with_unit
from metro.methods.base import Verdict

FORMS = {"relative": same("%"), "reduced": Text("% of span", "% диапазона")}


@dataclass(frozen=True)
class Characteristic:
    """What was found at each point, in absolute form, and what is allowed there."""

    key: str
    title: Text
    x: Array
    x_unit: object
    found: Bounds
    signed: bool
    scale: Array
    """Dividing by it gives the form in which the limit was stated."""
    unit: object
    noise: Array
    """What the computer's rounding may leave where the true figure is zero."""
    limit: Tolerance | None = None
    stated: Bounds | None = None
    allowed: Bounds | None = None
    """The stated limit, less any guard band."""
    passed: np.ndarray | None = None

    @property
    def margin(self) -> Array | None:
        return conformity.margin(self.found, self.stated) if self.stated else None

    @property
    def worst(self) -> int:
        if (margin := self.margin) is None or self.passed is None:
            return int(np.argmax(self.found.size / self.scale))
        return int(np.lexsort((-self.found.size, margin, self.passed))[0])

    @property
    def varies(self) -> bool:
        """Whether any point is worse than another."""
        measure = self.found.size / self.scale if self.margin is None else self.margin
        return bool(np.ptp(self.x)) and not np.allclose(measure, measure[0], rtol=1e-9, atol=0)

    def entry(self, point: int) -> dict[str, Any]:
        margin = self.margin
        return {
            "x": self.x[point],
            "lower": self.found.lower[point] if self.signed else None,
            "upper": self.found.upper[point],
            "limit_lower": self.allowed and self.allowed.lower[point],
            "limit_upper": self.allowed and self.allowed.upper[point],
            "margin": None if margin is None else margin[point],
            "passed": None if self.passed is None else self.passed[point],
        }

    def written(self, point: int, unit: object = "") -> tuple[Text, Text | None]:
        """What was found and what is allowed, as section 7 presents them."""
        sides = -self.found.lower[point], self.found.upper[point]
        found = [float(side / self.scale[point]) if abs(side) > 10 * self.noise[point] else 0.0 for side in sides]
        limits = [np.inf, np.inf]
        if self.allowed:
            limits = [float(side[point] / self.scale[point]) for side in (-self.allowed.lower, self.allowed.upper)]
        if self.signed and limits[0] == limits[1]:
            found = [max(found)] * 2
        digits = 2 if self.unit is FORMS["relative"] else None
        below, above = (against(size, limit, digits) for size, limit in zip(found, limits, strict=True))
        varies = self.limit is not None and any(side.expression.names for side in self.limit.sides)
        lower, upper = (
            beside(limit, size, 3 if varies else 9) for limit, size in zip(limits, (below, above), strict=True)
        )
        allowed = written(None if lower is None else 0 - lower, upper, unit)
        if self.signed and np.isinf(limits).sum() == 1:
            allowed = same("≥ {limit}" if np.isinf(limits[1]) else "≤ {limit}", limit=allowed)
        shown = written(0 - below if self.signed else None, above, unit)
        if self.signed and found[0] == -found[1]:  # one figure, not an interval
            shown = with_unit(same("+{size}", size=above) if found[1] > 0 else 0 - below, unit)
        return shown, allowed if self.allowed else None


def summary_table(characteristics: Sequence[Characteristic], *, judged: bool) -> Table:
    located = any(one.varies for one in characteristics)
    rows = []
    for one in characteristics:
        found, allowed = one.written(point := one.worst, one.unit)
        digits = 12 if one.x.size < 100 else 4  # a point of a dense grid is no figure of the user's
        where = with_unit(plain(one.x[point], digits), one.x_unit) if one.varies else None
        row: list[object] = [one.title, *[where] * located, found]
        if judged and one.margin is not None and one.passed is not None:
            margin = to_place(one.margin[point] * (1 + 1e-12), -2, "down") if np.isfinite(one.margin[point]) else None
            row += [allowed, margin, finding(one.passed[point])]
        elif judged:
            row += [None] * 3
        rows.append(row)
    header = [
        Text("Characteristic", "Характеристика"),
        *[Text("Worst point", "Худшая точка")] * located,
        Text("Found", "Получено"),
        *[Text("Limit", "Предел"), Text("Margin", "Запас"), Text("Within", "В норме")] * judged,
    ]
    return Table(header, rows, labels=1)


def finding(passed: object) -> Text:
    return Text("yes", "да") if passed else Text("**no**", "**нет**")


def verdict_of(characteristics: Sequence[Characteristic]) -> Verdict:
    judged = [one.passed.all() for one in characteristics if one.passed is not None]
    return None if not judged else "pass" if all(judged) else "fail"


def conformity_entries(characteristics: Sequence[Characteristic]) -> dict[str, Any]:
    margins = [one.margin.min() for one in characteristics if one.margin is not None]
    return {
        "characteristics": {one.key: one.entry(one.worst) for one in characteristics},
        "margin": min(margins, default=None),
    }


def at_point(x: float, unit: object) -> Text:
    return with_unit(exact(float(f"{x:.12g}")), unit)

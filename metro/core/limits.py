"""Error limits as a data sheet states them: `0.2`, `0.5%`, `0.5% of span`, `(6 + 9/sqrt(x)) %`."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from metro.core.arrays import Array, floats
from metro.core.errors import refuse
from metro.core.expressions import Expression, parse
from metro.core.findings import Note, note
from metro.core.numerals import read_numeral
from metro.core.rounding import exact
from metro.core.text import quoted

_PERCENT = re.compile(
    r"%\s*(?:(?P<span>of\s+(?:the\s+)?(?:span|range)|(?:от\s+)?диапазона)"
    r"|(?P<absolute>abs|абс)\.?|(?:rel|отн)\.?|of\s+(?:the\s+)?value|от\s+значения)?$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Limit:
    """A symmetric limit: in the quantity's units, as a share of the value, or as a share of the span."""

    text: str
    expression: Expression
    form: Literal["absolute", "relative", "reduced"]

    def stated(self, x: ArrayLike) -> Array:
        """The limit at each x in its own form, a percentage as a fraction."""
        x = floats(x)
        values = np.broadcast_to(self.expression({"x": x}), x.shape)
        if (bad := ~np.isfinite(values) | (values < 0)).any():
            raise refuse(
                "the error {text} is negative or undefined at x = {x}.",
                "погрешность {text} отрицательна или не определена при x = {x}.",
                text=quoted(self.text),
                x=exact(x[bad][0]),
            )
        return values if self.form == "absolute" else values / 100

    def at(self, x: ArrayLike, span: float) -> Array:
        """The limit at each x, in the units of x.

        >>> print(parse_limit("0,5 %").at([2, -4], span=6), parse_limit("1% of span").at([2], span=6))
        [0.01 0.02] [0.06]
        """
        if self.form == "relative":
            return self.stated(x) * np.abs(floats(x))
        return self.stated(x) * (span if self.form == "reduced" else 1.0)


def parse_limit(text: str) -> Limit:
    body = text.strip().removeprefix("±").removeprefix("+/-").removeprefix("+-")
    suffix = _PERCENT.search(body)
    body = body[: suffix.start()] if suffix else body
    numeral = read_numeral(body)
    expression = Expression((numeral.value,)) if numeral else parse(body)
    if unknown := expression.names - {"x"}:
        raise refuse(
            "{text} is no error limit: only x may stand in one, not {name}. Write 0.2, 0.5% or 0.5% of span.",
            "{text} — не граница погрешности: в ней допустим только x, но не {name}. "
            "Пишите 0,2, или 0,5 %, или 0,5 % диапазона.",
            text=quoted(text),
            name=quoted(min(unknown)),
        )
    if suffix and expression.steps[-1] in (np.add, np.subtract) and not _is_bracketed(body):
        raise refuse(
            "in {text} it is unclear what the % applies to. Write (1 + 2/x) %, or without %: 0.01 + 0.005*x.",
            "в {text} неясно, к чему относится знак %. Пишите (1 + 2/x) % или без процентов: 0,01 + 0,005*x.",
            text=quoted(text),
        )
    if not expression.names and not 0 <= expression({}) < np.inf:
        raise refuse(
            "an error cannot be negative or infinite, but it is {text}.",
            "погрешность не может быть отрицательной или бесконечной, а указано {text}.",
            text=quoted(text),
        )
    if not suffix or suffix["absolute"]:
        return Limit(text.strip(), expression, "absolute")
    return Limit(text.strip(), expression, "reduced" if suffix["span"] else "relative")


def percent_of_percent(limit: Limit, unit: str) -> list[Note]:
    """A note where the quantity is itself in percent, so that a bare % may have been meant as its unit."""
    if "%" not in unit or not limit.text.endswith("%"):
        return []
    return [
        note(
            "percent-is-relative",
            "The quantity is itself in %, and {limit} was taken as a share of its value. "
            "Write `% rel` to confirm that, or `% abs` for percentage points.",
            "Сама величина выражена в %, а {limit} принято как доля её значения. "
            "Напишите `% отн.`, чтобы подтвердить это, или `% абс.` для абсолютной погрешности.",
            limit=quoted(limit.text),
        )
    ]


def _is_bracketed(text: str) -> bool:
    """Whether one pair of brackets holds the whole text."""
    depths = np.cumsum([(character == "(") - (character == ")") for character in text.strip()])
    return bool(np.all(depths[:-1] > 0))

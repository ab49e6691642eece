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
from metro.core.numerals import plain_typography, read_numeral
from metro.core.rounding import exact
from metro.core.text import quoted

_PERCENT = re.compile(
    r"%\s*(?:(?P<span>of\s+(?:the\s+)?(?:span|range)|(?:от\s+)?диапазона)"
    r"|(?P<absolute>abs|абс)\.?|(?:rel|отн)\.?|of\s+(?:the\s+)?value|от\s+значения)?$",
    re.IGNORECASE,
)
_NO_LIMIT = re.compile(r"[+-]?(?:\.?inf|∞)?|none|нет", re.IGNORECASE)


@dataclass(frozen=True)
class Limit:
    """A symmetric limit: in the quantity's units, as a share of the value, or as a share of the span."""

    text: str
    expression: Expression
    form: Literal["absolute", "relative", "reduced"]

    def stated(self, x: ArrayLike, time: ArrayLike | None = None) -> Array:
        """The limit at each x in its own form, a percentage as a fraction. `time` is the measuring time t."""
        if time is None and "t" in self.expression.names:
            raise refuse(
                "{text} depends on t, but there is no measuring time here.",
                "{text} зависит от t, но время измерения здесь не задано.",
                text=quoted(self.text),
            )
        x = floats(x)
        values = np.broadcast_to(self.expression({"x": x, "t": 0 if time is None else time}), x.shape)
        if (bad := ~np.isfinite(values) | (values < 0)).any():
            raise refuse(
                "the error {text} is negative or undefined at x = {x}.",
                "погрешность {text} отрицательна или не определена при x = {x}.",
                text=quoted(self.text),
                x=exact(x[bad][0]),
            )
        return values if self.form == "absolute" else values / 100

    def at(self, x: ArrayLike, span: float, time: ArrayLike | None = None) -> Array:
        """The limit at each x, in the units of x.

        >>> print(parse_limit("0,5 %").at([2, -4], span=6), parse_limit("1% of span").at([2], span=6))
        [0.01 0.02] [0.06]
        """
        if self.form == "relative":
            return self.stated(x, time) * np.abs(floats(x))
        return self.stated(x, time) * (span if self.form == "reduced" else 1.0)


@dataclass(frozen=True)
class Tolerance:
    """How far an error may go below and above zero. A side that is None has no limit."""

    below: Limit | None
    above: Limit | None

    @property
    def sides(self) -> list[Limit]:
        return [side for side in (self.below, self.above) if side]


def parse_tolerance(lower: str, upper: str | None = None) -> Tolerance:
    """One symmetric limit, or a signed pair.

    >>> print(parse_tolerance("-3", "+5").below.at(1, span=1), parse_tolerance("", "5").below)
    3.0 None
    """
    if upper is None:
        return Tolerance(limit := parse_limit(lower), limit)
    below, above = (
        None if _NO_LIMIT.fullmatch(plain_typography(text)) else parse_limit(text, sign)
        for text, sign in ((lower, -1), (upper, 1))
    )
    forms = {side.form for side in (below, above) if side and (side.expression.names or side.expression({}))}
    if not (below or above) or len(forms) > 1:
        raise refuse(
            "give at least one of the two limits, and both in one form: with % after each, or after neither.",
            "укажите хотя бы один из двух пределов, и оба в одной форме: со знаком % после каждого или без него.",
        )
    return Tolerance(below, above)


def parse_limit(text: str, sign: int = 1) -> Limit:
    """With a `sign` of −1 the text is a lower limit, and the result is its size."""
    body = text.strip().removeprefix("±").removeprefix("+/-").removeprefix("+-")
    suffix = _PERCENT.search(body)
    body = body[: suffix.start()] if suffix else body
    numeral = read_numeral(body)
    if not numeral and re.fullmatch(r"\s*[-+−]?[\d.,]+\s*(%\s*\S.*|[°µΩА-я][^*+^(]*| [a-wyzA-Z][a-zA-Z/]*)", body):
        raise refuse(
            "write {text} with no unit, or as a percentage: 0.5% of the value, or 0.5% of span.",
            "запишите {text} без единицы или в процентах: 0,5 % (от значения) или 0,5 % диапазона.",
            text=quoted(text),
        )
    expression = Expression((numeral.value,)) if numeral else parse(body)
    if unknown := expression.names - {"x", "t"}:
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
    if sign < 0:
        expression = Expression((*expression.steps, np.negative))
        if not expression.names and expression({}) < 0:
            raise refuse(
                "the lower limit of an error is zero or negative, but it is {text}. Is a minus missing?",
                "нижний предел погрешности не бывает положительным, а указано {text}. Не пропущен ли минус?",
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

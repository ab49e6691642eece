"""Numbers as people type them: `0,49`, `227 451`, `1,404,433.5`, `4,9*10^-1`, `5·10⁻³`."""

import math
import re
from dataclasses import dataclass

from metro.core.errors import refuse
from metro.core.text import quoted

_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_RAISED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‑‒", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("·×∙⋅•", "*")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f")
    | {"’": "'"}
)
_NUMERAL = re.compile(
    r"""'?(?P<sign>[+-]?)\ ?(?:
        10\ ?(?:\^|\*\*)\ ?\(?(?P<bare>[+-]?\d+)\)?
      | (?P<digits>[\d.,][\d.,\ ']*?)
        (?:[eEеЕ](?P<exponent>[+-]?\d+) | \ ?[*xXхХ]\ ?10\ ?(?:\^|\*\*)\ ?\(?(?P<power>[+-]?\d+)\)?)?
    )""",
    re.VERBOSE | re.ASCII,
)
_PLAIN = re.compile(r"(?=.*\d)(?P<whole>\d*)(?:(?P<mark>[.,])(?P<fraction>\d*))?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<group>[ ',.])\d{3}(?:(?P=group)\d{3})*|\d+)"
    r"(?:(?P<mark>[.,])(?P<fraction>\d+|(?:\d{3} )+\d{1,3}))?"
)
OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True, slots=True)
class Numeral:
    """A number, and what its spelling says of the writer's decimal mark.

    In `227,451` the mark may as well group thousands: `as_grouped` is then that other value.
    """

    value: float
    mark: str | None = None
    as_grouped: float | None = None


def plain_typography(text: str) -> str:
    """Replace typeset minuses, spaces, multiplication signs and raised digits with the keyboard's."""
    if text.isascii():
        return text.strip()
    return _SUPERSCRIPTS.sub(lambda raised: "^" + raised[0].translate(_RAISED), text).translate(_TYPOGRAPHY).strip()


def read_numeral(text: str) -> Numeral | None:
    """The finite number that the text spells, if it spells one.

    >>> read_numeral("4,9*10^-1"), read_numeral("1O2.5")
    (Numeral(value=0.49, mark=',', as_grouped=None), None)
    >>> read_numeral("227,451")
    Numeral(value=227.451, mark=',', as_grouped=227451.0)
    """
    spelt = _NUMERAL.fullmatch(plain_typography(text)) if len(text) < 400 else None
    if spelt is None:
        return None
    digits, power = spelt["digits"] or "1", spelt["bare"] or spelt["exponent"] or spelt["power"]
    if parts := _PLAIN.fullmatch(digits):
        mark = parts["mark"]
    elif (parts := _GROUPED.fullmatch(digits)) and not (parts["mark"] and parts["mark"] == parts["group"]):
        mark = parts["mark"] or OTHER_MARK.get(parts["group"])
    else:
        return None
    whole, fraction = re.sub(r"\D", "", parts["whole"]), (parts["fraction"] or "").replace(" ", "")
    value = float(f"{spelt['sign']}0{whole}.{fraction}e{power or 0}")
    if not math.isfinite(value):
        return None
    may_group = not power and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits)
    return Numeral(value, mark, float(spelt["sign"] + whole + fraction) if may_group else None)


def number(text: str) -> float:
    """A number in a study, where a lone comma or point is always the decimal mark."""
    if (numeral := read_numeral(text)) is None:
        raise refuse("{text} is not a finite number.", "{text} не является конечным числом.", text=quoted(text))
    return numeral.value

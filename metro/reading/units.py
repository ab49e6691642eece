"""Telling whether two spellings name one unit. Nothing is ever converted."""

import re
import unicodedata

from metro.reading.headers import fold


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


_PREFIXES = {"": ""} | _pairs("п=p н=n мк=μ м=m с=c д=d к=k М=M Г=G")
_UNITS = _pairs(
    "м=m г=g с=s А=A К=K моль=mol л=L В=V Ом=Ω Па=Pa Н=N Гц=Hz Вт=W Дж=J Ф=F См=S Тл=T Бк=Bq Гр=Gy Зв=Sv эВ=eV бар=bar"
)
_SYMBOLS = {
    spelling: symbol + latin
    for prefix, symbol in _PREFIXES.items()
    for unit, latin in _UNITS.items()
    for spelling in (prefix + unit, symbol + latin, (symbol + latin).replace("μ", "u").replace("L", "l"))
} | _pairs("мин=min ч=h Ohm=Ω ohm=Ω")


def same_unit(one: str, other: str) -> bool:
    """Russian and international symbols are alike. A known symbol's case counts: mPa is not MPa.

    >>> same_unit("мг/дм³", "mg/dm3"), same_unit("ug/ml", "мкг/мл"), same_unit("мПа", "MPa")
    (True, True, False)
    """
    first, second = (re.findall(r"[^\W\d]+|[^\s^.]", unicodedata.normalize("NFKC", unit)) for unit in (one, other))
    return len(first) == len(second) and all(
        _SYMBOLS[a] == _SYMBOLS[b] if a in _SYMBOLS and b in _SYMBOLS else fold(a) == fold(b)
        for a, b in zip(first, second, strict=True)
    )

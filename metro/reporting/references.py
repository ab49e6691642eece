"""Formula numbers as each standard prints them."""

from collections.abc import Iterable
from itertools import groupby

from metro.core.text import Text, joined

_STANDARDS = {
    "R50.2.028": Text("R 50.2.028-2003", "Р 50.2.028-2003"),
    "MI3592": Text("MI 3592-2017", "МИ 3592-2017"),
}
_APPENDICES = str.maketrans("ABV", "АБВ")


def formula_number(number: int | str) -> Text:
    """
    >>> formula_number("B.2").render("ru")
    '(Б.2)'
    """
    return Text(f"({number})", f"({number})".translate(_APPENDICES))


def formula_list(ids: Iterable[str]) -> Text:
    """
    >>> print(formula_list(["MI3592:3", "MI3592:A.4"]))
    MI 3592-2017: (3), (A.4)
    """
    sources = groupby((formula.partition(":") for formula in ids), key=lambda parts: parts[0])
    return joined(
        (
            joined([_STANDARDS[source], joined((formula_number(parts[2]) for parts in own), ", ")], ": ")
            for source, own in sources
        ),
        "; ",
    )

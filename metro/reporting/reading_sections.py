"""The report's sections on the readings themselves. Clause 5.2 of MI 3592 asks for every one of them."""

from collections.abc import Callable, Sequence

import numpy as np

from metro.core.arrays import Array
from metro.core.blocks import abridged
from metro.core.groups import Levels
from metro.core.presentation import plain
from metro.core.rounding import as_typed, guarded
from metro.core.text import Text, headed, joined, same
from metro.reading.tables import DataTable
from metro.reporting.full_tables import MOST_READINGS_SHOWN
from metro.reporting.protocol import Protocol

READINGS = Text("Readings", "Показания")
FIRST_READINGS = Text(
    "Of each point’s readings, the first {most} are listed.", "Для каждой точки приведены первые {most} показаний."
).fill(most=MOST_READINGS_SHOWN)
Column = tuple[object, Sequence[object] | Array | Callable[[int], object]]


def listed_readings(y: Array, like: Sequence[float] = ()) -> Text:
    """`like` are other readings of the same display, which tell how many decimals it has."""
    shown = y[: MOST_READINGS_SHOWN + 1]
    return joined(as_typed([*shown, *like])[: shown.size], "; ", most=MOST_READINGS_SHOWN)


def symbol(tex: str, unit: object = "") -> Text:
    return headed(same(f"${tex}$"), unit)


def stated(values: Array) -> Callable[[int], object]:
    """A column of the user's own figures."""
    return lambda row: plain(values[row], 15)


def columns(page: Protocol, count: int, *listed: Column | None, labels: int = 0, role: str = "") -> None:
    """A table from its columns, each a header with its cells or with a function of the row. None is left out."""
    kept = [column for column in listed if column]
    rows = abridged(count, lambda row: [cells(row) if callable(cells) else cells[row] for _, cells in kept])
    page.table([header for header, _ in kept], rows, labels, role=role)


def means(levels: Levels, mean: Array | None = None) -> Callable[[int], object]:
    """Each mean, with digits enough to show its scatter."""
    values, sd = levels.mean if mean is None else mean, levels.sd
    return lambda row: guarded(values[row], sd[row]) if sd[row] > 0 else plain(values[row], 12)


def files(page: Protocol, table: DataTable) -> None:
    """How the table's file was read; or both, if each direction has its own."""
    for key, own in page.run.outcome.tables.items():
        if own is table or (table.source_of and key.startswith("data.")):
            page.how_read(key)


def readings(
    page: Protocol, table: DataTable, levels: Levels, unit: object, *points: Column | None, how_read: bool = True
) -> None:
    """How the table was read, and each point's readings."""
    if how_read:
        files(page, table)
    y = table.numbers["y"]
    like = [] if 0 < 100 * y.min() < y.max() else y[:: 1 + y.size // 100].tolist()
    own: Column = headed(READINGS, unit), lambda row: listed_readings(y[levels.level_of == row], like)
    columns(page, levels.x.size, *points, own, labels=len(points) + 1, role="readings")
    if np.max(levels.count) > MOST_READINGS_SHOWN:
        page.show(FIRST_READINGS)


def mean_and_sd(page: Protocol, letter: str = "X") -> None:
    page.equation(rf"\overline{{{letter}}} = \frac{{1}}{{n}}\sum {letter}_i", 3)
    page.equation(rf"\sigma = \sqrt{{\frac{{\sum ({letter}_i - \overline{{{letter}}})^2}}{{n - 1}}}}", 5)


def checks(page: Protocol) -> None:
    if page.run.outcome.checks:
        page.section("Checks of the assumptions", "Проверка допущений")
        page.checks()

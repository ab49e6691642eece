"""Which readings belong to one test point."""

import numpy as np

from metro.core.arrays import Array
from metro.core.findings import Note, note
from metro.core.groups import merge_last_bits
from metro.core.numerals import read_numeral
from metro.core.presentation import plain
from metro.core.text import joined, same
from metro.reading.headers import Role, fold
from metro.reading.tables import DataTable

POINT = Role("point", ("точка", "№ точки", "номер точки"), required=False, is_text=True)


def point_keys(table: DataTable, down: np.ndarray | None = None) -> tuple[np.ndarray, list[Note]]:
    """Each reading's point, counted from the lowest.

    Readings belong together by their `point`, if the reference was set anew for each, or else by their x.
    """
    x = merge_last_bits(table.numbers["x"])
    if "point" in table.labels:
        labels, index = np.unique(table.continued("point"), return_inverse=True)
        # 5 and 5.0 are one point, and so are two figures that differ in a spreadsheet's last digits.
        names = [f"{n.value:.12g}" if (n := read_numeral(label)) else fold(label) for label in labels.tolist()]
        _, first, index = np.unique(np.unique(names, return_inverse=True)[1][index], True, True)
        return np.argsort(np.argsort(x[first], kind="stable"))[index], []
    levels, index = np.unique(x, return_inverse=True)
    notes = []
    if down is not None and (pairs := _near_pairs(levels, index, down)).size:
        index = np.cumsum(~np.isin(np.arange(levels.size), pairs + 1))[index] - 1
        notes.append(
            note(
                "points-matched",
                "The ways up and down do not stop at quite the same x. These were taken as one point each, and every "
                "error is from its own x: {pairs}. A column `point` would say so outright.",
                "Значения x при прямом и обратном ходе немного различаются. За одну точку приняты пары {pairs}; "
                "каждая погрешность найдена по своему x. Явно это задаёт столбец «точка».",
                pairs=joined(
                    (same("{a} / {b}", a=plain(levels[i]), b=plain(levels[i + 1])) for i in map(int, pairs[:5])), most=4
                ),
            )
        )
    elif levels.size > 5 and np.mean(np.diff(levels) < np.diff(levels).max() / 20) > 0.6 and not _is_geometric(levels):
        notes.append(
            note(
                "points-not-grouped",
                "The values of x lie in tight groups, but each distinct one was taken as a point. If the reference "
                "was set anew for each reading, add a column `point` that names its group.",
                "Значения x образуют тесные группы, но каждое принято за отдельную точку. Если эталонное значение "
                "устанавливали заново для каждого отсчёта, добавьте столбец «точка» с номером группы.",
            )
        )
    return index, notes


def _is_geometric(levels: Array) -> bool:
    return bool(levels[0] > 0 and np.median(levels[1:] / levels[:-1]) > 1.2)


def _near_pairs(levels: Array, index: np.ndarray, down: np.ndarray) -> np.ndarray:
    """The levels read one way only, whose next level was read the other way only, and is far nearer than any other."""
    ups, downs = (np.bincount(index[own], minlength=levels.size) > 0 for own in (~down, down))
    way, gaps = downs.astype(int) - ups, np.diff(levels)
    around = np.minimum(np.append(np.inf, gaps)[:-1], np.append(gaps, np.inf)[1:])
    is_near = gaps < np.minimum(around / 4, np.where(np.isinf(around), np.abs(levels[1:]), np.ptp(levels)) / 20)
    return np.flatnonzero((way[:-1] * way[1:] == -1) & is_near)

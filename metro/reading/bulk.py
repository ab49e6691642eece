"""The rest of a long text record, at NumPy's speed."""

import io
import re
from collections import defaultdict
from collections.abc import Callable
from itertools import count

import numpy as np

from metro.core.arrays import Array
from metro.reading.grid import as_number
from metro.reading.headers import is_summary


def plain_record(
    head: list[str], rest: str, separator: str, decimal: str | None
) -> tuple[Array, dict[int, list[str]]] | None:
    """The numbers, and the labels that they stand for in text columns; or None if it needs the careful reader.

    The rest must be spelt like the head, which the careful reader still sees: one decimal mark, nothing grouped.
    """
    delimiter = separator.strip(" ") or None
    cells = [cell.strip() for cell in head[-1].split(delimiter)]
    numeric = [column for column, cell in enumerate(cells) if as_number(cell) is not None]
    if separator == "  " or not numeric:
        return None

    def is_data(line: str) -> bool:
        own = line.split(delimiter)
        return len(own) > numeric[0] and bool(re.match(r"\s*[+-]?\.?\d", own[numeric[0]])) and not _is_aside(own[0])

    data = list(filter(is_data, head))
    if not data or data[-1] != head[-1]:
        return None
    body = "\n".join([*data, rest.rstrip()])
    sample = body if len(numeric) == len(cells) else " ".join(_cells(data, delimiter, numeric))
    marks = {mark for mark in ",." if mark != separator and mark in sample}
    if len(marks | set(decimal or "")) > 1:
        return None
    if "," in marks:
        # The swap keeps a label's own points, and fails on a number that has one.
        body = body.translate({44: 46, 46: 44}) if "." in body else body.replace(",", ".")
    codes = {column: defaultdict[str, int](count().__next__) for column in range(len(cells)) if column not in numeric}
    converters: dict[int | str, Callable[[str], int]] = {column: own.__getitem__ for column, own in codes.items()}
    try:
        values = np.loadtxt(
            io.StringIO(body), delimiter=delimiter, comments=None, ndmin=2, converters=converters or None
        )
    except ValueError:
        return None
    swap = {44: 46, 46: 44} if "," in marks else {}
    words = {column: [word.strip().translate(swap) for word in own] for column, own in codes.items()}
    # An empty line would shift the line numbers in messages.
    if len(values) != body.count("\n") + 1 or not np.isfinite(values).all():
        return None
    if any('"' in word or _is_aside(word) for own in words.values() for word in own if not word[:1].isdigit()):
        return None
    return values[len(data) :], words


def _cells(lines: list[str], delimiter: str | None, columns: list[int]) -> list[str]:
    return [cell for line in lines for column, cell in enumerate(line.split(delimiter)) if column in columns]


def _is_aside(cell: str) -> bool:
    """A comment, or the label of a total."""
    cell = cell.strip()
    return cell.startswith(("#", "//", "%")) or (cell[:1].isalpha() and is_summary(cell))

"""What a report abridges goes beside it in full, as CSV."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from metro.core.blocks import MOST_ROWS, Abridged
from metro.core.spreadsheets import as_csv
from metro.core.text import Language, Text, headed, render, unmarked
from metro.methods.result import Run
from metro.reading.tables import DataTable

MOST_READINGS_SHOWN = 100
MOST_ROWS_WRITTEN = 5000
"""A longer table of intermediate values would take more time than the rest of the report."""
FULL_TABLE_TYPE = "application/vnd.metro.table+json"
"""Under this media type a template hands over tables in full. Those of readings, which may be huge, it only names."""


def in_full(header: Sequence[object], rows: Abridged, language: Language) -> str:
    def cell(value: object) -> object:
        if isinstance(value, Text):
            return unmarked(value).render(language)
        return value if isinstance(value, Decimal | float | int) or value is None else render(value, language)

    lines = [header, *map(rows.row, range(rows.total))]
    return as_csv([list(map(cell, line)) for line in lines], language).decode()


def long_records(run: Run) -> dict[str, DataTable]:
    """The inputs that may have more readings than a report lists, by the ending of their files' names."""
    return {
        re.sub(r"[^\w.]", "-", f"readings{'' if key == 'data' else '-' + key}.csv"): table
        for key, table in run.outcome.tables.items()
        if not key.startswith("results.") and _count(table) > min(MOST_ROWS, MOST_READINGS_SHOWN)
    }


def _count(table: DataTable) -> int:
    return max((own.size for own in table.numbers.values() if own.ndim == 1), default=0)


def readings_csv(table: DataTable, language: Language) -> bytes:
    """A line for each reading, as it was read."""
    numbers = {role: own for role, own in table.numbers.items() if own.size == _count(table)}
    header = [*table.labels, *(headed(role, table.units.get(role, "")) for role in numbers)]

    def lines() -> Iterator[Sequence[object]]:
        yield header
        for start in range(0, _count(table), step := 50_000):
            part = slice(start, start + step)
            figures = ([None if math.isnan(one) else one for one in own[part].tolist()] for own in numbers.values())
            yield from zip(*(own[part] for own in table.labels.values()), *figures, strict=True)

    return as_csv(lines(), language)

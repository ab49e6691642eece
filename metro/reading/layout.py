"""A table as it stands in a grid: its header, its first row, and the columns that play each role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from metro.core.arrays import Array
from metro.core.errors import InputError
from metro.core.findings import Note
from metro.core.text import Text, joined, quoted
from metro.reading.grid import (
    SAMPLE_ROWS,
    Grid,
    as_number,
)

Wanted = Mapping[str, Sequence[str]]
"""For some roles, the headers or column numbers that the study gives."""


@dataclass
class Layout:
    grid: Grid
    header_row: int | None
    first_row: int
    headers: list[str]
    units: list[str]
    columns: dict[str, list[int]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    reserved: set[int] = field(default_factory=set)

    def sample(self, column: int) -> list[str | float]:
        rows = range(self.first_row, min(len(self.grid.rows), self.first_row + SAMPLE_ROWS))
        return [self.grid.cell(row, column) for row in rows if not self.grid.is_comment(row)]

    def numbers(self, columns: Sequence[int]) -> Array:
        """The first rows of some columns, with NaN for what is not a number."""
        return np.array([[as_number(cell) for cell in self.sample(column)] for column in columns], dtype=float).T

    def label(self, column: int) -> Text:
        if self.headers[column]:
            return quoted(self.headers[column])
        if self.grid.turned:
            return Text("line {n}", "строка {n}").fill(n=self.grid.lines[column])
        return Text("column {n}", "столбец {n}").fill(n=column + 1)

    def error(self, en: str, ru: str, /, **values: object) -> InputError:
        row = self.first_row if self.header_row is None else self.header_row
        found = joined((self.label(column) for column in range(len(self.headers)) if self.is_filled(column)), most=20)
        return self.grid.error(row, None, en, ru, found=found, **values)

    def is_filled(self, column: int) -> bool:
        return bool(self.headers[column]) or any(cell != "" for cell in self.sample(column))

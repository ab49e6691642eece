"""A square table of numbers, such as a covariance matrix."""

from pathlib import Path

import numpy as np

from metro.core.arrays import Array
from metro.core.errors import refuse
from metro.core.text import Text
from metro.reading.cells import read_numbers
from metro.reading.grid import count_numbers
from metro.reading.schema import TableSpec
from metro.reading.tables import DataTable, opened


def read_matrix(spec: TableSpec, size: int, folder: Path, key: str) -> DataTable:
    """The matrix is the table's `numbers["matrix"]`. Rows and columns of words around it are passed over."""
    with opened(spec, folder, key, [], min(size, 2)) as (source, grid, spec):
        rows = [row for row, cells in enumerate(grid.rows) if count_numbers(cells) > 1 and not grid.is_comment(row)]
        width = max((len(grid.rows[row]) for row in rows), default=0)
        columns = [c for c in range(width) if any(count_numbers([grid.cell(row, c)]) for row in rows)]
        if (len(rows), len(columns)) != (size, size):
            raise refuse(
                "the matrix is {height} by {width}, and must be {size} by {size}: a row and a column for each point.",
                "размер матрицы {height}×{width}, а нужен {size}×{size}: по строке и столбцу на каждую точку.",
                height=len(rows),
                width=len(columns),
                size=size,
            )
        values, _, _, notes = read_numbers(grid, rows, columns, spec.decimal)
        matrix: Array = np.column_stack([values[column] for column in columns])

        def place(cell: int) -> Text:
            return grid.place(rows[cell // size], columns[cell % size])

        table = DataTable(source, {"matrix": matrix}, {}, {}, {}, [], grid.facts, notes, place)
        if np.isnan(matrix).any():
            raise table.error(int(np.isnan(matrix).argmax()), "the cell is empty.", "ячейка пуста.")
        return table

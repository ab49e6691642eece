"""Turning a table's cells into numbers, with one decision about the decimal mark."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from metro.core.arrays import Array
from metro.core.errors import InputError
from metro.core.findings import Note, note
from metro.core.numerals import OTHER_MARK, Numeral, read_numeral
from metro.core.text import Text, quoted
from metro.reading.grid import Grid, is_spreadsheet_error


@dataclass
class _Column:
    """A column's values, and what their spelling shows. An empty cell is NaN."""

    index: int
    values: list[float] = field(default_factory=list)
    proved: set[str] = field(default_factory=set)
    """Decimal marks that some cell proves, as 0,49 proves the comma."""
    grouping: set[str] = field(default_factory=set)
    """Marks that some cell uses to group thousands, as 1,404,433 uses the comma."""
    doubtful: dict[int, Numeral] = field(default_factory=dict)
    in_percent: bool | None = None


def read_numbers(
    grid: Grid, rows: Sequence[int], columns: Sequence[int], decimal: str | None
) -> tuple[dict[int, Array], set[int], set[str], list[Note]]:
    """Each column's numbers, the columns whose cells end in %, the decimal marks met, and a note if one was assumed."""
    read = [_read_column(grid, rows, column) for column in columns]
    proved = {mark for column in read for mark in column.proved}
    met, notes = set(proved), []
    for column in read:
        for mark in ",.":
            doubtful = [position for position, numeral in column.doubtful.items() if numeral.mark == mark]
            if not doubtful:
                continue
            row = rows[doubtful[0]]
            is_decimal = mark == decimal if decimal else _is_decimal(grid, column, mark, proved)
            if is_decimal is None:
                raise _ambiguous(grid, row, column.index)
            if not is_decimal:
                for position in doubtful:
                    column.values[position] = column.doubtful[position].as_grouped or math.nan
                continue
            met.add(mark)
            if not decimal and mark not in proved and (mark == ",") != (grid.separator == ";"):
                notes = [_assumed(grid, row, column.index)]
    values = {column.index: np.array(column.values) for column in read}
    return values, {column.index for column in read if column.in_percent}, met, notes


def _read_column(grid: Grid, rows: Sequence[int], index: int) -> _Column:
    column = _Column(index)
    for row in rows:
        cell = grid.cell(row, index)
        in_percent = isinstance(cell, str) and cell.endswith("%")
        if cell != "" and column.in_percent != in_percent:
            if column.in_percent is not None:
                raise grid.error(
                    row,
                    index,
                    "some cells of this column are percentages and some are not. Write them all alike.",
                    "часть ячеек столбца записана в процентах, а часть — нет. Запишите их одинаково.",
                )
            column.in_percent = in_percent
        if not isinstance(cell, str) or not cell:
            column.values.append(math.nan if isinstance(cell, str) else cell)
            continue
        if (numeral := read_numeral(cell.removesuffix("%"))) is None:
            raise _not_a_number(grid, row, index)
        if numeral.as_grouped is not None:
            column.doubtful[len(column.values)] = numeral
        elif numeral.mark:
            column.proved.add(numeral.mark)
            if OTHER_MARK[numeral.mark] in cell:
                column.grouping.add(OTHER_MARK[numeral.mark])
        column.values.append(numeral.value)
    return column


def _is_decimal(grid: Grid, column: _Column, mark: str, proved: set[str]) -> bool | None:
    """Whether the mark in this column's 227,451 is decimal; None if the table could mean either."""
    if mark in column.grouping:
        return None if mark in column.proved else False
    if mark in column.proved or proved == {mark}:
        return True
    if proved or len({numeral.mark for numeral in column.doubtful.values()}) > 1 or grid.separator == mark:
        return None
    # 987 beside 1,234 reads better as thousands than as a hundredfold drop.
    largest = max(abs(numeral.value) for numeral in column.doubtful.values())
    return None if any(max(largest, 99) < abs(value) < 1000 for value in column.values) else True


def _readings(grid: Grid, row: int, column: int) -> dict[str, object]:
    cell = str(grid.cell(row, column))
    return {"cell": quoted(cell), "whole": cell.replace(",", "").replace(".", "")}


def _ambiguous(grid: Grid, row: int, column: int) -> InputError:
    return grid.error(
        row,
        column,
        "{cell} may be a decimal fraction or the whole number {whole}. "
        "State the decimal mark in the study: `decimal: comma` or `decimal: point`.",
        "{cell} может быть десятичной дробью или целым числом {whole}. "
        "Укажите десятичный знак в задании: `decimal: comma` (запятая) или `decimal: point` (точка).",
        **_readings(grid, row, column),
    )


def _assumed(grid: Grid, row: int, column: int) -> Note:
    return note(
        "decimal-mark-assumed",
        "{cell} ({place}) was read as a decimal fraction, not as {whole}. "
        "Confirm or correct this with `decimal: comma` or `decimal: point` in the study.",
        "Число {cell} ({place}) прочитано как десятичная дробь, а не как {whole}. "
        "Подтвердите или исправьте это в задании: `decimal: comma` или `decimal: point`.",
        place=grid.place(row, column),
        **_readings(grid, row, column),
    )


def _not_a_number(grid: Grid, row: int, column: int) -> InputError:
    cell = str(grid.cell(row, column))
    advice = Text(
        "Correct it, or name the table's lines with `rows:` in the study.",
        "Исправьте ячейку или задайте строки таблицы ключом `rows:` в задании.",
    )
    if is_spreadsheet_error(cell):
        advice = Text(
            "Its formula failed, or was saved without a value. Recalculate the workbook and save it.",
            "Формула содержит ошибку или сохранена без значения. Пересчитайте книгу и сохраните её.",
        )
    elif cell in ("-", "–", "—"):
        advice = Text(
            "For a reading not made, leave the cell empty.", "Если измерения не было, оставьте ячейку пустой."
        )
    elif grid.sheet is not None and cell[:4].isdecimal() and cell[4:5] == "-":
        advice = Text(
            "The spreadsheet has turned it into a date. Format the cell as a number and type it again.",
            "Редактор превратил число в дату. Задайте ячейке числовой формат и введите число заново.",
        )
    return grid.error(
        row,
        column,
        "{cell} is not a finite number. {advice}",
        "{cell} не является конечным числом. {advice}",
        cell=quoted(cell),
        advice=advice,
    )

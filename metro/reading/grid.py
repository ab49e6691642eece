"""Rows of cells, whatever file they came from, and what one cell looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from metro.core.arrays import Array
from metro.core.errors import InputError
from metro.core.numerals import read_numeral
from metro.core.rounding import exact
from metro.core.text import Text, quoted

Cell = str | float
"""A number that a workbook stores as one, else trimmed text. An empty cell is ""."""

SAMPLE_ROWS = 300
"""How many rows are looked at to learn a table's shape."""

_FAILED_NUMBER = re.compile(
    r"[+\-−]?(nan|inf|infinity|∞|n/?a|н/д|null|none)|#[\w/]+[!?]|#(n/a|н/д)|#{4,}", re.IGNORECASE
)
_DIGIT_LOOKALIKES = str.maketrans("OoОоlIЗзб", "000011336")


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, each with its line number."""

    rows: list[Sequence[Cell]]
    lines: list[int]
    facts: list[Text] = field(default_factory=list)
    separator: str | None = None
    sheet: str | None = None
    comments: frozenset[int] = frozenset()
    """The line numbers of the rows that are commented out."""
    hidden: frozenset[int] = frozenset()
    """The line numbers of a sheet's hidden rows."""
    bulk: Array | None = None
    """The numbers on the lines that follow `rows`, if the file is a long and plain record."""
    words: dict[int, list[str]] = field(default_factory=dict)
    """For the columns of `bulk` that are text: the labels that its numbers stand for."""
    turned: bool = False
    """Whether rows are the file's columns. `lines` then belongs to the columns."""

    def place(self, row: int, column: int | None = None) -> Text:
        """Where a cell is, in the user's terms."""
        if self.turned:
            row, column = column or 0, row
        line = self.lines[row] if row < len(self.lines) else self.lines[-1] + row - len(self.lines) + 1
        if self.sheet is not None:
            cell = Text("sheet {sheet}, row {line}", "лист {sheet}, строка {line}")
            if column is not None:
                cell = Text("sheet {sheet}, cell {column}{line}", "лист {sheet}, ячейка {column}{line}")
            return cell.fill(sheet=quoted(self.sheet), line=line, column=column_letters(column or 0))
        if column is None:
            return Text("line {line}", "строка {line}").fill(line=line)
        return Text("line {line}, column {column}", "строка {line}, столбец {column}").fill(
            line=line, column=column + 1
        )

    def error(self, row: int, column: int | None, en: str, ru: str, /, **values: object) -> InputError:
        return InputError(Text(en, ru, values), place=self.place(row, column))

    def is_comment(self, row: int) -> bool:
        return bool(self.comments) and self.lines[row] in self.comments

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def only(self, rows: Sequence[int]) -> "Grid":
        return replace(self, rows=[self.rows[row] for row in rows], lines=[self.lines[row] for row in rows])

    def transposed(self, first: int) -> "Grid":
        """The rows from `first` on, as columns."""
        kept = self.only([row for row in range(first, len(self.rows)) if not self.is_comment(row)])
        return replace(kept, rows=list(zip_longest(*kept.rows, fillvalue="")), comments=frozenset(), turned=True)


def column_letters(column: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{exact(cell):f}"


def as_number(cell: Cell) -> float | None:
    if not isinstance(cell, str):
        return cell
    numeral = read_numeral(cell.removesuffix("%"))
    return numeral.value if numeral else None


def is_spreadsheet_error(text: str) -> bool:
    return text.startswith("#") and _FAILED_NUMBER.fullmatch(text) is not None


def is_meant_as_number(cell: Cell) -> bool:
    """A number, or a failed attempt at one. Such a cell is never passed over as a title or a footer.

    >>> [is_meant_as_number(cell) for cell in ["1O2.5", "O.49", "NaN", "#DIV/0!", "y1", "Table 1"]]
    [True, True, True, True, False, False]
    """
    if not isinstance(cell, str) or as_number(cell) is not None or _FAILED_NUMBER.fullmatch(cell):
        return True
    digits = sum(character.isdigit() for character in cell)
    if digits >= 2 and read_numeral(cell.translate(_DIGIT_LOOKALIKES)):
        return True
    return bool(re.match(r"[<>≤≥~≈+\-−]?\s*[.,]?\d", cell)) and 2 * digits >= len(cell)


def count_numbers(cells: Sequence[Cell]) -> int:
    return sum(map(is_meant_as_number, cells))


def is_counting(cells: Sequence[Cell], start: int = 1) -> bool:
    """Whether the cells run 1, 2, 3 and so on."""
    return len(cells) > 1 and all(as_number(cell) == expected for expected, cell in enumerate(cells, start))

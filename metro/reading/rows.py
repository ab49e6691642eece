"""Choosing a table's rows of data. A row is passed over only if it cannot be a reading."""

from collections.abc import Sequence

from metro.core.errors import refuse
from metro.reading.grid import Cell, count_numbers, is_counting
from metro.reading.headers import is_summary
from metro.reading.layout import Layout


def data_rows(layout: Layout, columns: Sequence[int], *, bounded: bool) -> list[int]:
    """The rows to read from these columns. `bounded` says that the study named the lines itself."""
    grid = layout.grid
    header = None if layout.header_row is None else grid.rows[layout.header_row]
    rows = []
    for row in range(layout.first_row, len(grid.rows)):
        cells = grid.rows[row]
        if cells == header or grid.is_comment(row) or any(map(_is_summary_label, cells)):
            continue
        if any(grid.cell(row, column) != "" for column in columns):
            rows.append(row)
    while rows and grid.bulk is None and not count_numbers([grid.cell(rows[-1], column) for column in columns]):
        rows.pop()  # a footer, such as the operator's name
    if not rows:
        raise refuse("the table has no readings under its header.", "под заголовком таблицы нет показаний.")
    first = [cell for cell in grid.rows[rows[0]] if cell != ""]
    if header and not bounded and not grid.turned and len(first) > 2 and is_counting(first):
        raise grid.error(
            rows[0],
            None,
            "this line may number the columns rather than hold data. Name the lines of data with `rows:` in the study.",
            "эта строка, возможно, нумерует столбцы, а не содержит данные. Задайте строки данных ключом `rows:`.",
        )
    _check_widths(layout, rows, columns)
    return rows


def _is_summary_label(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha() and is_summary(cell)


def _check_widths(layout: Layout, rows: list[int], columns: Sequence[int]) -> None:
    """A comma or a space inside a number splits it in two, and a missing cell between spaces shifts the rest."""
    grid = layout.grid
    if grid.separator not in (",", " ", "  ") or grid.turned:
        return
    model = grid.rows[rows[0] if layout.header_row is None else layout.header_row]
    width = max(len(model), max(columns) + 1)
    may_be_short = grid.separator == "," or len(columns) == width
    for row in rows:
        cells = grid.rows[row]
        if count_numbers(cells[width:]) or (len(cells) < width and not may_be_short):
            raise grid.error(
                row,
                None,
                "the line has {found} cells where {width} are expected. If a number holds the separator "
                "(a decimal comma or a space), save the table with semicolons or tabs.",
                "ячеек в строке: {found}, а ожидается {width}. Если разделитель (запятая или пробел) встречается "
                "внутри чисел, сохраните таблицу с точкой с запятой или табуляцией.",
                found=len(cells),
                width=width,
            )

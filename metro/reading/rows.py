"""Choosing a table's rows of data. A row is passed over only if it cannot be a reading."""

from collections.abc import Sequence

import numpy as np

from metro.core.errors import refuse
from metro.core.findings import Note, note
from metro.core.rounding import exact
from metro.core.text import Text, joined, quoted
from metro.reading.grid import as_number, count_numbers, is_counting
from metro.reading.headers import is_summary, is_total
from metro.reading.layout import Layout


def data_rows(layout: Layout, columns: Sequence[int], *, bounded: bool) -> list[int]:
    """The rows to read from these columns. `bounded` says that the study named the lines itself."""
    grid = layout.grid
    header = None if layout.header_row is None else grid.rows[layout.header_row]
    named = {column for own in layout.columns.values() for column in own} - set(columns)
    rows: list[int] = []
    like_readings, unread = [], []
    for row in range(layout.first_row, len(grid.rows)):
        cells = grid.rows[row]
        words = [cell for column in named if isinstance(cell := grid.cell(row, column), str) and cell]
        if cells == header or not any(grid.cell(row, column) != "" for column in columns):
            unread += [row] * bool(words and cells != header and len(columns) == 1 and not grid.is_comment(row))
            continue
        label = next((cell for column, cell in enumerate(cells) if cell != "" and column not in named), "")
        label = next((word for word in words if is_total(word) or is_total(word, extremes=True)), label)
        label = label if isinstance(label, str) and label[:1].isalpha() and is_summary(label) else ""
        if not label and not grid.is_comment(row):
            rows.append(row)
        elif any(as_number(grid.cell(row, column)) is None for column in columns):
            continue
        elif grid.is_comment(row) or _sums_up(layout, row, rows, columns[-1]):
            like_readings.append(row)
        elif is_total(label) and not bounded:
            raise grid.error(
                row,
                None,
                "the line is headed {label}, but is not the mean, sum or SD of the lines above. "
                "Name the lines of data with `rows:` in the study.",
                "строка озаглавлена {label}, но не является средним, суммой или СКО строк выше. "
                "Задайте строки данных ключом `rows:`.",
                label=quoted(label),
            )
        else:
            rows.append(row)
    if unread:
        layout.notes.append(gaps_note([grid.place(row, columns[0]) for row in unread[:6]]))
    if like_readings:
        layout.notes.append(
            note(
                "lines-skipped",
                "These hold numbers, but were passed over as comments or totals: {places}.",
                "Содержат числа, но пропущены как комментарии или итоги: {places}.",
                places=joined(map(grid.place, like_readings[:6]), "; ", most=5),
            )
        )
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


def gaps_note(places: list[Text]) -> Note:
    return note(
        "empty-cells",
        "Empty cells were taken as readings not made: {places}.",
        "Пустые ячейки считаются невыполненными измерениями: {places}.",
        places=joined(places, "; ", most=5),
    )


def _sums_up(layout: Layout, row: int, above: list[int], column: int) -> bool:
    """Whether a cell rounds a statistic of the readings above it: of all, or of those since the last gap."""
    gaps = np.flatnonzero(np.diff(above) > 1)
    printed = as_number(layout.grid.cell(row, column)) or 0.0
    for group in (above, above[gaps[-1] + 1 :] if gaps.size else []):
        values = np.array([as_number(layout.grid.cell(other, column)) for other in group], dtype=float)
        if values.size > 1:
            statistics = np.array([values.mean(), values.sum(), values.std(ddof=1), values.min(), values.max()])
            last_digit = 10.0 ** min(int(exact(printed).as_tuple().exponent), 0)
            is_extreme = is_total(str(next(cell for cell in layout.grid.rows[row] if cell != "")), extremes=True)
            if np.any(np.abs(statistics[: 5 if is_extreme else 3] - printed) <= last_digit / 2 + 1e-12 * abs(printed)):
                return True
    return False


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

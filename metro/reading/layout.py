"""Finding the table in a grid: which way it runs, where its header is, and which column plays which role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from metro.core.arrays import Array
from metro.core.errors import InputError, refuse
from metro.core.findings import Note, note
from metro.core.text import Text, joined, quoted, same
from metro.reading import headers as names
from metro.reading.grid import (
    SAMPLE_ROWS,
    Grid,
    as_number,
    as_text,
    count_numbers,
    is_counting,
    is_meant_as_number,
)
from metro.reading.headers import Role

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


def find_layout(
    grid: Grid, roles: Sequence[Role], wanted: Wanted, stated: str | None, reserved: Sequence[str] = ()
) -> Layout:
    if not any(count_numbers(row) for row in grid.rows[:SAMPLE_ROWS]):
        raise refuse("the table holds no numbers.", "в таблице нет чисел.")
    if not any(count_numbers(cells) for row, cells in enumerate(grid.rows) if not grid.is_comment(row)):
        raise refuse(
            "every line with numbers starts with #, // or %, and so is a comment.",
            "все строки с числами начинаются с #, // или % и поэтому считаются комментариями.",
        )
    header = _named_header(grid, roles, wanted)
    if (start := _levels_row(grid, roles, wanted, stated, header)) is not None:
        grid = grid.transposed(start)
        header = None
        first = next(row for row, cells in enumerate(grid.rows) if is_meant_as_number(cells[0]))
        layout = _frame(grid, next((row for row in range(first) if any(grid.rows[row])), None), first)
    else:
        header, first = (header, header + 1) if header is not None else _header_by_shape(grid, roles, wanted)
        layout = _frame(grid, header, first)
    layout.reserved = {column for name in reserved for column in _wanted_columns(layout, roles[-1], name)}
    _assign(layout, roles, wanted, side_by_side=stated in ("replicates-across", "levels-across"))
    return layout


def _matches(headers: list[str], role: Role, wanted: Wanted) -> list[int]:
    if role.name not in wanted:
        return names.named(headers, role, None)
    return [column for name in wanted[role.name] if not name.isdecimal() for column in names.named(headers, role, name)]


def _named_header(grid: Grid, roles: Sequence[Role], wanted: Wanted) -> int | None:
    """The first row that names every required role."""
    for row, cells in enumerate(grid.rows[:SAMPLE_ROWS]):
        texts = [cell if isinstance(cell, str) else "" for cell in cells[:SAMPLE_ROWS]]
        if all(_matches(texts, role, wanted) for role in roles if role.required):
            return row
    return None


def names_all(grid: Grid, roles: Sequence[Role]) -> bool:
    return _named_header(grid, roles, {}) is not None


def _header_by_shape(grid: Grid, roles: Sequence[Role], wanted: Wanted) -> tuple[int | None, int]:
    """The header, if any, and the row after it: the table starts at numbers with no other header close below."""
    needed = sum(role.required for role in roles)
    live = [row for row in range(min(len(grid.rows), SAMPLE_ROWS)) if not grid.is_comment(row)]

    def is_header(row: int) -> bool:
        texts = [as_text(cell) for cell in grid.rows[row] if cell != ""]
        if texts and not is_meant_as_number(texts[0]) and is_counting(texts[1:]):
            return row + 1 < len(grid.rows) and count_numbers(grid.rows[row + 1]) >= len(texts)
        if count_numbers(texts):
            return False
        return len(texts) >= needed or any(_matches(texts, role, wanted) for role in roles)

    numeric = [row for row in live if count_numbers(grid.rows[row]) >= needed and not is_header(row)]
    numeric = numeric or [row for row in live if count_numbers(grid.rows[row])] or [len(grid.rows) - 1]
    # One line of figures above the header, such as a date and a temperature, is not the table.
    if len(numeric) > 2 and any(is_header(row) for row in live if numeric[0] < row < numeric[1]):
        del numeric[0]
    first = numeric[0]
    # A damaged first row of data must give an error, not pass for a title.
    while (
        first > 0 and count_numbers(grid.rows[first - 1]) and not (grid.is_comment(first - 1) or is_header(first - 1))
    ):
        first -= 1
    above = [row for row in range(first) if not grid.is_comment(row) or len(grid.rows[row]) == len(grid.rows[first])]
    if not above or not is_header(above[-1]):
        return None, first
    header = above[-1]
    if len(above) > 1 and is_header(above[-2]) and _same_cells_filled(grid, above[-2], header):
        header = above[-2]  # the lower of two such rows holds the units
    return header, header + 1


def _same_cells_filled(grid: Grid, upper: int, lower: int) -> bool:
    filled = [[column for column, cell in enumerate(grid.rows[row]) if cell != ""] for row in (upper, lower)]
    return filled[0] == filled[1] and grid.separator not in (" ", ",") and grid.lines[lower] == grid.lines[upper] + 1


def _levels_row(
    grid: Grid, roles: Sequence[Role], wanted: Wanted, stated: str | None, header: int | None
) -> int | None:
    """The row that holds the levels, if they run across the table."""
    if stated in ("long", "replicates-across") or (stated is None and header is not None):
        return None
    numeric = [
        row
        for row, cells in enumerate(grid.rows[:SAMPLE_ROWS])
        if count_numbers(cells) > 1 and not grid.is_comment(row)
    ]
    for row in numeric:
        column, label = next((column, cell) for column, cell in enumerate(grid.rows[row]) if cell != "")
        if not _matches([as_text(label)], roles[0], wanted):
            continue
        below = [grid.cell(other, column) for other in numeric if other > row]
        if stated or not count_numbers(below):
            return row
        counted_across = is_counting([cell for cell in grid.rows[row] if is_meant_as_number(cell)])
        if counted_across == is_counting([cell for cell in below if is_meant_as_number(cell)]):
            raise grid.error(
                row,
                None,
                "the numbers in this line may be levels, or may number the replicates. "
                "Say which: `layout: levels-across` or `layout: replicates-across`.",
                "числа в этой строке могут быть уровнями или номерами параллельных измерений. "
                "Уточните: `layout: levels-across` или `layout: replicates-across`.",
            )
        return None if counted_across else row
    return numeric[0] if stated and numeric else None


def _is_damaged_data(grid: Grid, row: int, texts: list[str]) -> bool:
    """A row with no number may still be data: it is labelled like the next, or a word stands before its number."""
    below = [as_text(cell) for cell in grid.rows[row + 1]] if row + 1 < len(grid.rows) else []
    return any(re.search(r"\s[-+−]?\d+[.,]\d+$", text) for text in texts) or any(
        text[-1:].isdigit() and names.stem(text) == names.stem(other) != ""
        for text, other in zip(texts, below, strict=False)
    )


def _numbers_replicates(cells: list[str]) -> bool:
    """1, 2, 3, perhaps once for each direction."""
    half = len(cells) // 2
    return is_counting(cells) or (is_counting(cells[:half]) and cells[:half] == cells[half:])


def _frame(grid: Grid, header: int | None, first: int) -> Layout:
    """Read the header, and pass over the rows under it that give units or number the replicates."""
    width = max(map(len, grid.rows[first if header is None else header :][:SAMPLE_ROWS]))
    if header is None:
        return Layout(grid, None, first, [""] * width, [""] * width)
    headers = [as_text(grid.cell(header, column)) for column in range(width)]
    units = [names.split_unit(text)[1] for text in headers]
    upper, upper_units = list(headers), list(units)
    for _ in range(2):
        if first >= len(grid.rows) or grid.turned or grid.is_comment(first):
            break
        texts = [as_text(grid.cell(first, column)) for column in range(width)]
        own = {column: text for column, text in enumerate(texts) if text and text != headers[column]}
        if _is_damaged_data(grid, first, texts):
            break
        if not count_numbers(texts):
            for column, text in own.items():
                if headers[column]:
                    units[column] = units[column] or ("" if set(text) <= set("-:=") else text.strip("()[]"))
                else:
                    headers[column] = text
        elif not _numbers_replicates(list(own.values())) or not any(headers[: min(own)]):
            break
        first += 1
    layout = Layout(grid, header, first, headers, units)
    # Under a header that is merged over several columns, a second row names the replicates, and gives no unit.
    for column in (column for column, text in enumerate(upper) if text):
        under = list(takewhile(lambda other: not upper[other] and headers[other], range(column + 1, width)))
        under = list(takewhile(lambda other: not names.is_summary(headers[other]), under))
        if under and _agree(layout, [column, *under]):
            units[column] = upper_units[column]
            for other in under:
                headers[other] = ""
    return layout


def _assign(layout: Layout, roles: Sequence[Role], wanted: Wanted, *, side_by_side: bool) -> None:
    for role in roles:
        if role.name in wanted:
            columns = [column for name in wanted[role.name] for column in _wanted_columns(layout, role, name)]
        else:
            columns = names.named(layout.headers, role, None)
            columns = [column for column in columns if not _is_wanted(layout, column, roles, wanted)]
        if columns:
            layout.columns[role.name] = columns
    taken = [column for columns in layout.columns.values() for column in columns]
    if len(set(taken)) < len(taken):
        raise layout.error(
            "`columns:` uses one column twice. The columns are {found}.",
            "в `columns:` один столбец использован дважды. Столбцы таблицы: {found}.",
        )
    taken += layout.reserved
    spare = [column for column in range(len(layout.headers)) if column not in taken and _holds_numbers(layout, column)]
    if missing := [role for role in roles if role.required and role.name not in layout.columns]:
        _assume(layout, missing, spare, side_by_side=side_by_side)
    for role in roles:
        if columns := layout.columns.get(role.name, []):
            listed = len(wanted.get(role.name, [])) > 1 or any(name.isdecimal() for name in wanted.get(role.name, []))
            if role.repeats and role not in missing and not listed:
                _add_unnamed_replicates(layout, role, spare, side_by_side=side_by_side)
            if len(columns) > 1:
                _check_replicates(layout, role, trusted=listed or side_by_side or role in missing)
            if role.repeats and role.name not in wanted:
                _note_unused_replicates(layout, role, spare)


def _note_unused_replicates(layout: Layout, role: Role, spare: list[int]) -> None:
    taken = {column for columns in layout.columns.values() for column in columns}
    others = [c for c in spare[:SAMPLE_ROWS] if c not in taken and not names.is_summary(layout.headers[c])]
    if role.name in layout.columns and (
        alike := [c for c in others if _agree(layout, [layout.columns[role.name][0], c])]
    ):
        layout.notes.append(
            note(
                "column-unused",
                "Not read, though it looks like more readings of {role}: {columns}. "
                "To include or exclude it, list the columns, as in `columns: {y: [2, 3, 4]}`.",
                "Не прочитано, хотя похоже на показания {role}: {columns}. "
                "Чтобы включить или исключить, перечислите столбцы, например `columns: {y: [2, 3, 4]}`.",
                role=role.name,
                columns=joined(map(layout.label, alike), most=8),
            )
        )


def _is_wanted(layout: Layout, column: int, roles: Sequence[Role], wanted: Wanted) -> bool:
    return any(column in _wanted_columns(layout, role, name) for role in roles for name in wanted.get(role.name, []))


def _wanted_columns(layout: Layout, role: Role, name: str) -> list[int]:
    if not name.isdecimal():
        found = names.named(layout.headers, role, name)
    elif layout.grid.turned:
        found = [column for column, line in enumerate(layout.grid.lines) if str(line) == name]
    else:
        found = [column for column in range(len(layout.headers)) if str(column + 1) == name]
        found = found or [column for column, header in enumerate(layout.headers) if header == name]
    if not found:
        raise layout.error(
            "there is no column {name} for {role}. The columns are {found}.",
            "нет столбца {name} для {role}. Столбцы таблицы: {found}.",
            name=quoted(name),
            role=role.name,
        )
    return found


def _holds_numbers(layout: Layout, column: int) -> bool:
    cells = [cell for cell in layout.sample(column) if cell != ""]
    return 2 * count_numbers(cells) >= len(cells) > 0


def _agree(layout: Layout, columns: Sequence[int]) -> bool:
    """Whether columns are as alike as replicates are: far closer along a row than down the table."""
    values = layout.numbers(columns)
    values = values[np.isfinite(values).sum(axis=1) > 1]
    if len(values) < 2:
        return False
    along = np.nanmax(values, axis=1) - np.nanmin(values, axis=1)
    return bool(np.mean(along) < 0.1 * np.ptp(np.nanmedian(values, axis=1)))


def _assume(layout: Layout, missing: list[Role], spare: list[int], *, side_by_side: bool) -> None:
    """Give the roles that no header names to the columns left over, if that can be done in one way only."""
    headers = layout.headers
    # A lower-case n, i or id numbers rows only if it counts; otherwise it may be the quantity itself.
    spare = [c for c in spare if not (names.is_row_number(headers[c]) and _counts_rows(layout, c))]
    if len(spare) > len(missing):
        spare = [column for column in spare if not names.is_summary(headers[column])]
    if len(spare) == len(missing) == 2 and (
        names.hints_at(headers[spare[0]], missing[1]) or names.hints_at(headers[spare[1]], missing[0])
    ):
        spare.reverse()
    last = spare[len(missing) - 1 :]
    stems = {names.stem(headers[column]) for column in last if headers[column]}
    if side_by_side and len(stems) > 1:
        side_by_side = _agree(layout, last)
    elif len(last) > 1 and missing[-1].repeats and not side_by_side:
        numbered_rows = len(missing) > 1 and not headers[spare[0]] and _counts_rows(layout, spare[0])
        one_series = len(missing) == len(layout.sample(0)) == 1
        side_by_side = len(stems) <= 1 and not numbered_rows and (one_series or _agree(layout, last))
    if (
        not last
        or any(role.by_name for role in missing)
        or (len(last) > 1 and not (side_by_side and missing[-1].repeats))
    ):
        raise layout.error(
            "no column is named {roles}. The columns are {found}. Say which to use, by header or number, "
            "as in `columns: {example}`; replicates may be listed, as in `y: [2, 3, 4]`.",
            "нет столбца с именем {roles}. Столбцы таблицы: {found}. Укажите нужные по заголовку или номеру, "
            "например `columns: {example}`; параллельные измерения можно перечислить: `y: [2, 3, 4]`.",
            example="{" + ", ".join(f"{role.name}: {n}" for n, role in enumerate(missing, 1)) + "}",
            roles=joined((role.name for role in missing), ", "),
        )
    layout.columns |= {role.name: [column] for role, column in zip(missing, spare, strict=False)}
    layout.columns[missing[-1].name] = last
    if len(missing) > 1 or any(headers) or len(spare) < len(headers) or len(layout.columns) > 1:
        _note_assumed(layout, missing)


def _counts_rows(layout: Layout, column: int) -> bool:
    cells = [cell for cell in layout.sample(column) if is_meant_as_number(cell)]
    return is_counting(cells) or is_counting(cells, start=0)


def _note_assumed(layout: Layout, roles: Sequence[Role]) -> None:
    choices = [
        same("{role} ← {columns}", role=role.name, columns=joined(map(layout.label, layout.columns[role.name]), most=8))
        for role in roles
    ]
    layout.notes.append(
        note(
            "columns-assumed",
            "The headers do not say which column is which, so they were taken as {choices}. "
            "Confirm or correct this with `columns:` in the study.",
            "По заголовкам нельзя определить назначение столбцов, поэтому принято: {choices}. "
            "Подтвердите или исправьте это ключом `columns:` в задании.",
            choices=joined(choices, "; "),
        )
    )


def _add_unnamed_replicates(layout: Layout, role: Role, spare: list[int], *, side_by_side: bool) -> None:
    """A header merged over several columns names only the first of them."""
    columns = layout.columns[role.name]
    following: list[int] = []
    while (column := columns[-1] + len(following) + 1) in spare and not layout.headers[column]:
        following.append(column)
    if following and len(columns) == 1 and (side_by_side or _agree(layout, columns + following)):
        columns += following
        _note_assumed(layout, [role])


def _check_replicates(layout: Layout, role: Role, *, trusted: bool) -> None:
    columns = layout.columns[role.name]
    plain = [names.fold(names.split_unit(layout.headers[column])[0]) for column in columns]
    numbered = len(set(plain)) == len(plain) and not any(name == names.stem(name) for name in plain)
    alike = len(set(plain) - {""}) == 1 and _agree(layout, columns)
    one_unit = len({layout.units[column] for column in columns} - {""}) <= 1
    if not role.repeats or not (trusted or (one_unit and (numbered or alike))):
        raise layout.error(
            "several columns could be {role}: {columns}. Choose by number, as in `columns: {x: 1, y: 2}`; "
            "replicates may be listed, as in `y: [2, 3, 4]`.",
            "на роль {role} подходят несколько столбцов: {columns}. Выберите по номеру, например "
            "`columns: {x: 1, y: 2}`; параллельные измерения можно перечислить: `y: [2, 3, 4]`.",
            role=role.name,
            columns=joined(map(layout.label, columns), most=10),
        )
    if not numbered and len(columns) > 2 and _last_is_mean(layout.numbers(columns)):
        raise layout.error(
            "{column} is the mean of the readings before it, not another reading. Head it “mean”, or remove it.",
            "{column} — среднее предыдущих показаний, а не ещё одно показание. Озаглавьте его «среднее» или удалите.",
            column=layout.label(columns[-1]),
        )


def _last_is_mean(values: Array) -> bool:
    values = values[np.isfinite(values).all(axis=1)]
    spread = np.ptp(values[:, :-1], axis=1)
    return bool(spread.any() and np.all(np.abs(values[:, :-1].mean(axis=1) - values[:, -1]) <= 0.05 * spread.max()))

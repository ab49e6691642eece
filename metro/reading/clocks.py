"""A column of time: which one it is, and its clock stamps as seconds."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from metro.core.text import Text, quoted
from metro.reading.grid import SAMPLE_ROWS, Grid, count_numbers
from metro.reading.headers import Role, fold, named, split_unit

TIME = Role("t", ("time", "время", "τ", "tau", "timestamp", "elapsed", "seconds", "datetime", "дата и время"))
DAY = 86400
_STAMP = re.compile(
    r"(?:(?P<date>\d{1,4}[-./]\d\d?[-./]\d{1,4})[T ,]+)?(?:(?P<h>\d{1,3}):)?(?P<m>\d\d?):(?P<s>\d\d(?:[.,]\d+)?)"
    r" ?(?P<half>[AP]M)?(?:Z|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d))?",
    re.IGNORECASE,
)


def time_column(grid: Grid) -> int | None:
    """The one that is headed as time, or else that holds stamps. A t in degrees is a temperature."""
    for cells in grid.rows[:SAMPLE_ROWS]:
        if count_numbers(cells) > 1:
            break
        headers = [cell if isinstance(cell, str) and not re.search("[°℃]|\\b[KК]\\b", cell) else "" for cell in cells]
        exact = [column for column, header in enumerate(headers) if split_unit(header)[0] == "t"]
        for found in (named(headers, replace(TIME, name="time"), None), exact, named(headers, TIME, None)):
            if len(found) == 1 and sum(map(bool, cells)) > 1 and fold(headers[found[0]]):
                return found[0]
    middle = grid.rows[len(grid.rows) // 2] if grid.rows else []
    return next((column for column, cell in enumerate(middle) if _STAMP.fullmatch(str(cell))), None)


def _seconds(stamp: re.Match[str]) -> tuple[int | None, float]:
    """The day's number, if the date is in an order that cannot be mistaken, and the time of day."""
    hours, day = int(stamp["h"] or 0), None
    if stamp["half"]:
        hours = hours % 12 + 12 * (stamp["half"].upper() == "PM")
    zone = int(stamp["zone"] or 0) * 3600 + int(stamp["zone_minutes"] or 0) * (
        -60 if "-" in (stamp["zone"] or "") else 60
    )
    if (parts := re.split(r"[-./]", text := stamp["date"] or ""))[0] and (len(parts[0]) == 4 or "." in text):
        day = date(*map(int, parts if len(parts[0]) == 4 else parts[::-1])).toordinal()
    return day, hours * 3600 + int(stamp["m"]) * 60 + float(stamp["s"].replace(",", ".")) - zone


def with_seconds(grid: Grid, column: int) -> Grid:
    """The grid with that column's stamps as seconds from the first. One with no stamps comes back as it is."""
    cells = [str(grid.cell(row, column)) for row in range(len(grid.rows))]
    if grid.bulk is not None and column in grid.words:
        cells += [grid.words[column][code] for code in grid.bulk[:, column].astype(int).tolist()]
    rows, days, times = list[int](), list[int | None](), list[float]()
    for row, cell in enumerate(cells):
        # A workbook leaves out the time of a stamp at midnight.
        is_midnight = bool(rows) and re.fullmatch(r"\d{4}-\d\d-\d\d", cell)
        if not (stamp := _STAMP.fullmatch(cell + " 0:00:00" if is_midnight else cell)):
            if row >= len(grid.rows) or (rows and count_numbers([cell])):
                raise grid.error(
                    row, column, "{cell} is not a time stamp.", "{cell} — не отметка времени.", cell=quoted(cell)
                )
            continue
        try:
            if not stamp["h"] and stamp["s"].isdecimal() and not times:
                raise ValueError
            day, time = _seconds(stamp)
        except ValueError:
            raise grid.error(
                row,
                column,
                "the time {cell} is unclear. Write hours:minutes:seconds, or plain seconds.",
                "время {cell} непонятно. Пишите часы:минуты:секунды или просто секунды.",
                cell=quoted(cell),
            ) from None
        rows.append(row)
        days.append(day)
        times.append(time)
    if not rows:
        return grid
    seconds = np.array(times) - times[0]
    if None in days:  # a clock that goes back by most of its round has passed midnight, or the hour
        period = DAY if ":" in cells[rows[0]].partition(":")[2] else 3600
        seconds += period * np.cumsum(np.diff(seconds, prepend=0) < -0.9 * period)
    else:
        seconds += DAY * (np.array(days, dtype=float) - (days[0] or 0))
    values, lines, bulk = seconds.round(9).tolist(), [list(own) for own in grid.rows], grid.bulk
    for row, value in zip(rows, values, strict=True):
        if row < len(lines):
            lines[row][column] = value
    if bulk is not None:
        bulk = bulk.copy()
        bulk[:, column] = values[-len(bulk) :]
    fact = Text("Time is in seconds from {start}.", "Время отсчитано в секундах от {start}.").fill(start=cells[rows[0]])
    words = {own: labels for own, labels in grid.words.items() if own != column}
    return replace(grid, rows=list(lines), bulk=bulk, words=words, facts=[*grid.facts, fact])

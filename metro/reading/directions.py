"""The side from which a point was approached: in a column, as paired columns or as two files."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from metro.core.errors import refuse
from metro.core.text import Text, quoted, same
from metro.reading.grid import SAMPLE_ROWS, Grid, as_text, count_numbers, is_counting
from metro.reading.headers import Role, fold, is_summary, named, split_unit
from metro.reading.schema import Keys, TableOptions, TableSpec
from metro.reading.tables import DataTable, opened, table_in
from metro.reading.units import same_unit

DIRECTION = Role("direction", ("way", "dir", "ход", "направление", "подход"), required=False, is_text=True)
WAYS = {"up": Text("Up.", "Прямой ход."), "down": Text("Down.", "Обратный ход.")}
_WORDS = {
    "up": "up|upward|upscale|ascending|asc|increasing|rising|forward|loading|below|↑|→|↗|⬆|▲|"
    "прямой|прямое|прямом|прям|пр|пх|вверх|возрастание|повышение|повышении|возрастании|увеличении|увеличение|нагрузка|нагружение|снизу|м|меньших",
    "down": "down|dn|downward|downscale|descending|desc|decreasing|falling|reverse|backward|unloading|above|↓|←|↘|⬇|▼|"
    "обратный|обратное|обратном|обрат|обр|ох|вниз|убывание|понижение|понижении|убывании|уменьшении|уменьшение|разгрузка|разгружение|сверху|б|больших",
}
_MEANINGS = {fold(word): way for way, words in _WORDS.items() for word in words.split("|")}
# In a header these would be quantities.
_SIGNS = {"u": "up", "+": "up", "->": "up", "d": "down", "-": "down", "−": "down", "–": "down", "<-": "down"}
_SIGNS |= {fold("п"): "up", fold("о"): "down"}
_DERIVED = re.compile("погрешн|отклон|вариац|разност|error|deviation|hysteresis|difference|[δΔγ]", re.IGNORECASE)
_FILLERS = {"", *map(fold, ("ход", "ходе", "подход", "при", "при ходе", "со стороны", "from", "way", "stroke"))}
_TOKEN = re.compile(r"[^\W\d_]+|[↑→↗⬆▲↓←↘⬇▼]")


class Approaches(Keys):
    """A table; or one for each direction."""

    both: TableSpec | None = None
    up: TableSpec | None = None
    down: TableSpec | None = None

    @classmethod
    def expand(cls, value: Any) -> Any:
        if isinstance(value, Mapping) and len(value) == 2:
            tables = {_MEANINGS.get(fold(str(key))): item for key, item in value.items()}
            if set(tables) == set(WAYS) and all(
                isinstance(t, str | os.PathLike | Mapping) or hasattr(t, "columns") for t in tables.values()
            ):
                return tables
        return {"both": value}


@dataclass(frozen=True)
class Readings:
    table: DataTable
    down: np.ndarray | None
    """None if the table does not say."""
    files: dict[str, DataTable]


def way_in(words: str) -> tuple[str | None, str]:
    """The one direction that some words name, and the other words.

    >>> way_in("Прямой ход"), way_in("y_down 2"), way_in("yм")
    (('up', 'xoд'), ('down', 'y'), ('up', 'y'))
    """
    tokens = _TOKEN.findall(re.sub(r"^([xy])([mб])\b", r"\1 \2", re.sub(r"\b([пo])\. ?x\.?", r"\1x", fold(words))))
    ways = {_MEANINGS[token] for token in tokens if token in _MEANINGS}
    return ways.pop() if len(ways) == 1 else None, " ".join(token for token in tokens if token not in _MEANINGS)


def _way_of(label: str) -> str | None:
    way, rest = way_in(label)
    return _SIGNS.get(fold(label)) or (way if rest in _FILLERS else None)


def _column_of_ways(grid: Grid) -> dict[str, list[str]]:
    """A column that holds both directions and nothing else, whatever its header."""
    rows = [row for row in grid.rows[:SAMPLE_ROWS] if count_numbers(row) > 1]
    for column in range(max(map(len, rows), default=0)):
        labels = {as_text(row[column]) for row in rows if column < len(row)} - {"", "+", "-"}
        if set(map(_way_of, labels)) == set(WAYS):
            return {"direction": [str(column + 1)]}
    return {}


def _goes_down(table: DataTable) -> np.ndarray:
    """A direction written once goes on until the next."""
    labels, first, index = np.unique(table.continued("direction"), return_index=True, return_inverse=True)
    ways = list(map(_way_of, labels))
    if None in ways:
        raise table.error(
            int(first[unknown := ways.index(None)]),
            "the direction {label} is not understood. Write up or down.",
            "направление {label} не распознано. Пишите «прямой» или «обратный».",
            label=quoted(labels[unknown]),
        )
    return np.array([way == "down" for way in ways])[index]


def _paired_columns(grid: Grid, x: Role) -> dict[str, dict[str, list[str]]] | None:
    """For each direction, the numbers of its own columns, if a header names both directions."""
    for row, cells in enumerate(grid.rows[: min(SAMPLE_ROWS, len(grid.rows) - 1)]):
        if count_numbers(cells) > 1:
            return None
        lower = [as_text(cell) for cell in grid.rows[row + 1]]
        filled = [text for text in lower if text]
        if count_numbers(filled) and not (is_counting(filled[-2:]) or filled[-2:] == filled[-4:-2]):
            lower = []
        for with_units in (False, True):  # `y, м` may be metres
            found: dict[str, dict[str, list[str]]] = {way: {} for way in WAYS}
            way, rest, title, is_derived = None, "", "", False
            for column in range(max(len(cells), len(grid.rows[row + 1]))):
                header, under = as_text(grid.cell(row, column)), lower[column] if column < len(lower) else ""
                if row and count_numbers(above := grid.rows[row - 1]) == 0 and sum(map(bool, above)) > 1:
                    title = as_text(grid.cell(row - 1, column)) or title
                if header:  # else it is merged with the one before
                    is_derived = bool(_DERIVED.search(f"{title} {header}"))
                    way, rest = way_in(header if with_units else split_unit(header)[0])
                if (
                    way
                    and not (is_summary(header) or is_summary(under) or is_derived or _DERIVED.search(under))
                    and (header or grid.cell(row + 1, column) != "")
                ):
                    role = "x" if named([rest, under], x, None) else "y"
                    found[way].setdefault(role, []).append(str(column + 1))
            if all("y" in own for own in found.values()):
                # In a header of two rows, x may be named only in the upper one.
                upper = named([as_text(cell) for cell in grid.rows[row - 1]], x, None) if row else []
                is_above = len(upper) == 1 and grid.cell(row, upper[0]) == ""
                return {way: ({"x": [str(upper[0] + 1)]} if is_above else {}) | own for way, own in found.items()}
    return None


def read_approaches(data: Approaches, study: TableOptions, roles: Sequence[Role], folder: Path) -> Readings:
    """The first two roles are x and y."""
    names, files = [role.name for role in roles], {}
    for way, spec in (("", data.both), ("up", data.up), ("down", data.down)):
        if spec is None:
            continue
        key = f"data.{way}".rstrip(".")
        with opened(spec.with_defaults(study), folder, key, names, 2) as (source, grid, spec):
            stated = {name: own for name, own in spec.columns.items() if way_in(name)[0]}
            paired = None if way or "y" in map(fold, spec.columns) else _paired_columns(grid, roles[0])
            if stated:
                paired = {own: {} for own in WAYS}
                for name, headers in stated.items():
                    own, rest = way_in(name)
                    paired[own or ""]["x" if rest == "x" else "y"] = headers
            if paired and not way:
                if not all("y" in own for own in paired.values()):
                    raise refuse("`columns:` needs both `up` and `down`.", "в `columns:` нужны и `up`, и `down`.")
                shared = {name: own for name, own in spec.columns.items() if name not in stated}
                either = [replace(role, may_be_blank=role.name == "y") for role in roles]
                others = [name for own in paired.values() for headers in own.values() for name in headers]
                halves = [
                    table_in(source, grid, spec.model_copy(update={"columns": shared | own}), either, others)
                    for own in paired.values()
                ]
                table = _joined(*halves)
                return Readings(table, _second_half(table, halves[0]), {key: table})
            if not way and "direction" not in map(fold, spec.columns):
                spec = spec.model_copy(update={"columns": _column_of_ways(grid) | spec.columns})
            files[key] = table_in(source, grid, spec, [*roles, *[DIRECTION] * (not way)])
    if len(files) == 2:
        table = _joined(*files.values())
        return Readings(table, _second_half(table, files["data.up"]), files)
    return Readings(table := files["data"], _goes_down(table) if "direction" in table.labels else None, files)


def _second_half(table: DataTable, up: DataTable) -> np.ndarray:
    return np.arange(table.numbers["y"].size) >= up.numbers["y"].size


def _joined(up: DataTable, down: DataTable) -> DataTable:
    count = up.numbers["y"].size
    alike = all(same_unit(unit, other) for role, unit in up.units.items() if unit and (other := down.units.get(role)))
    if set(up.units) != set(down.units) or not alike:
        raise down.error(
            None,
            "the two directions differ in their columns or their units.",
            "у прямого и обратного хода разные столбцы или единицы.",
        )
    shared = [fact for fact in up.facts if fact in down.facts and "names" not in fact.values]
    own = [
        same("{way} {fact}", way=way, fact=fact)
        for way, half in zip(WAYS.values(), (up, down), strict=True)
        for fact in half.facts
        if fact not in shared and "names" not in fact.values
    ]
    return replace(
        up,
        numbers={role: np.append(values, down.numbers[role]) for role, values in up.numbers.items()},
        labels={role: [*up.continued(role), *down.continued(role)] for role in up.labels},
        facts=shared + own,
        notes=up.notes + [one for one in down.notes if one not in up.notes],
        place=lambda reading: up.place(reading) if reading < count else down.place(reading - count),
        source_of=lambda reading: up.source if reading < count else down.source,
    )

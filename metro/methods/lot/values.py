"""One value for each instrument at each point: from a table, or from the instruments' saved results."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from metro.core.arrays import Array, floats
from metro.core.errors import InputError, refuse, suggestion
from metro.core.findings import Note, note
from metro.core.groups import merge_last_bits
from metro.core.presentation import plain
from metro.core.text import Text, joined, quoted, same
from metro.methods.characteristics import FORMS
from metro.methods.lot.study import LotStudy
from metro.reading.grid import SAMPLE_ROWS, Grid, as_text, count_numbers
from metro.reading.headers import Role, fold
from metro.reading.headers import named as by_header
from metro.reading.saved import Saved, named, read_saved
from metro.reading.studies import StudyFile
from metro.reading.tables import DataTable, opened, table_in

VALUE = Role("value", ("y", "значение", "характеристика", "погрешность", "error"))
_POINT = Role("point", ("x", "точка"), required=False, by_name=True)
_INSTRUMENT = Role(
    "instrument",
    ("serial", "экземпляр", "изделие", "прибор", "заводской номер", "зав. №"),
    required=False,
    is_text=True,
)
_HEADERS = {
    "error": ("погрешность",),
    "systematic": ("систематическая", "систематическая составляющая", "систематическая погрешность"),
    "sd": ("ско", "σ"),
    "hysteresis": ("вариация",),
    "drift": ("дрейф",),
}
_SHORT_NAMES = {"error": "max_error", "drift": "max_drift"}
_ALIKE = "side", "form", "unit", "normalizing_value"


@dataclass(frozen=True)
class Values:
    table: DataTable
    """One entry for each value, which is its `y`."""
    point_of: Array
    x: Array
    """Each point's input; NaN if the characteristic has no points."""
    names: list[str] | None
    """Each value's instrument."""
    unit: object
    scale: float
    """Dividing by it gives a figure in that unit."""
    tables: dict[str, DataTable]
    notes: list[Note]


def read_values(study: LotStudy, file: StudyFile) -> Values:
    with file.blame("results" if study.results else "data"):
        if bool(study.data) == bool(study.results):
            raise refuse(
                "give either `data`, a table of values, or `results`, the instruments’ saved results.",
                "укажите либо `data` — таблицу значений, либо `results` — сохранённые результаты экземпляров.",
            )
        items = list(named(study.results, file.folder, "results"))
    if study.data:
        return _from_table(study, file)
    read = [(read_saved(item, name), matched) for item, name, matched in items]
    # A pattern also catches this study's own report, and a plan's.
    saved = [one for one, matched in read if not matched or one.content.get("method") not in ("lot", "test-plan")]
    with file.blame("results"):
        if len(saved) < 2:
            raise refuse("a lot needs two instruments or more.", "для партии нужно не менее двух экземпляров.")
    return _from_results(study, file, saved)


def _column_of(name: str, grid: Grid) -> dict[str, list[str]]:
    """The column that a characteristic names. With no such header, the table may have no other candidate."""
    role = Role(name, _HEADERS.get(name, ()))
    headers = [[as_text(cell) for cell in row] for row in grid.rows[:SAMPLE_ROWS] if not count_numbers(row)]
    if found := next(filter(None, (by_header(row, role, None) for row in headers)), None):
        return {"value": [str(column + 1) for column in found]}
    kinds = [Role(key, aliases) for key, aliases in _HEADERS.items()]
    if others := [row[column] for row in headers for kind in kinds for column in by_header(row, kind, None)]:
        raise refuse(
            "no column is headed {name}, but there is {other}. Say which to take, as in `columns: {value: 2}`.",
            "нет столбца {name}, но есть {other}. Укажите нужный, например `columns: {value: 2}`.",
            name=quoted(name),
            other=quoted(others[0]),
        )
    return {}


def _from_table(study: LotStudy, file: StudyFile) -> Values:
    assert study.data is not None
    spec, name = study.data.with_defaults(study), study.characteristic
    with opened(spec, file.folder, "data", ["value"], 1) as (source, grid, spec):
        if name and "value" not in map(fold, spec.columns):
            spec = spec.model_copy(update={"columns": spec.columns | _column_of(name, grid)})
        whole = table_in(source, grid, spec, [VALUE, _POINT, _INSTRUMENT])
    if whole.groupings and "point" not in whole.numbers and not study.columns and not study.data.columns:
        raise whole.error(
            None,
            "the column {name} repeats its values, so one instrument may be here several times. Name the test points "
            "with `columns: {point: …}`; or, if each line is another instrument, say `columns: {value: …}`.",
            "значения в столбце {name} повторяются, поэтому один экземпляр может встречаться несколько раз. Укажите "
            "столбец точек: `columns: {point: …}`; если каждая строка — отдельный экземпляр, `columns: {value: …}`.",
            name=quoted(whole.groupings[-1]),
        )
    at = merge_last_bits(whole.numbers.get("point", np.zeros(whole.numbers["value"].size)))
    kept = np.ones(at.size, dtype=bool)
    if study.point is not None:
        with file.blame("point"):
            kept = at == at[_nearest(at if "point" in whole.numbers else at * np.nan, study.point)]
    table = replace(whole, numbers={"y": whole.numbers["value"]}).only(kept)
    x, point_of = np.unique(at[kept], return_inverse=True)
    names = whole.continued("instrument")[kept].tolist() if "instrument" in whole.labels else None
    seen = set()
    for row, key in enumerate(zip(names or (), point_of.tolist(), strict=False)):
        if key in seen:
            raise table.error(
                row,
                "the instrument {name} is here twice. Give one value for each, or add a column `point`.",
                "экземпляр {name} встречается дважды. Оставьте одно значение или добавьте столбец «точка».",
                name=quoted(key[0]),
            )
        seen.add(key)
    x = x if "point" in whole.numbers else x * np.nan
    unit = study.units.y or whole.units["value"]
    return Values(table, floats(point_of), x, names, unit, 1, {"data": whole}, whole.notes)


def _nearest(points: Array, wanted: float) -> int:
    if np.isnan(points).all() or abs(points - wanted).min() > _reach(np.unique(points)):
        raise refuse(
            "there is no point {wanted}. The points are: {points}.",
            "точки {wanted} нет. Имеющиеся точки: {points}.",
            wanted=plain(wanted, 12),
            points=joined(map(plain, np.unique(points)[:13]), most=12),
        )
    return int(abs(points - wanted).argmin())


def _reach(points: Array) -> float:
    """How far an input may be from a point and still be that point."""
    return float(np.diff(points).min() / 10 if points.size > 1 else abs(points[0]) / 100)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def _numbers_in(entries: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, float]]:
    for key, value in entries.items():
        if isinstance(value, Mapping):
            yield from _numbers_in(value, f"{prefix}{key}.")
        elif value is None or _is_number(value):
            yield prefix + key, math.nan if value is None else value


def _characteristic(saved: Saved, name: str) -> tuple[Array, Array]:
    """Its points and its values there."""
    results = saved.content["results"]
    listed = results["points"] if isinstance(results.get("points"), list) else []
    points = [dict(_numbers_in(point)) for point in listed if isinstance(point, Mapping)]
    if results.get("mode") == "precise":  # it judges the interval, and not the largest reading
        for point in points:
            point["error"] = max(-point.get("error_lower", math.nan), point.get("error_upper", math.nan))
    for key in (name, _SHORT_NAMES.get(name, name)):
        if points and all(key in point and not math.isnan(point.get("x", math.nan)) for point in points):
            return floats([point["x"] for point in points]), floats([point[key] for point in points])
    if name in (others := dict(_numbers_in(results))):
        return floats([np.nan]), floats([others[name]])
    raise saved.error(
        "this result has no characteristic {name}. {hint}",
        "в этом результате нет характеристики {name}. {hint}",
        name=quoted(name),
        hint=suggestion(name, [*(points[0] if points else ()), *others]),
    )


def _check_alike(saved: list[Saved]) -> None:
    def kind(one: Saved) -> list[Any]:
        return [one.content.get("method"), *(fold(str(one.content["results"].get(key))) for key in _ALIKE)]

    seen: dict[str, Saved] = {}
    for one in saved:
        if kind(one) != kind(saved[0]):
            raise one.error(
                "this result differs from {other} in its method, or in the side, form or unit of its errors.",
                "этот результат отличается от {other} методом либо стороной, формой или единицей погрешности.",
                other=saved[0].source.name,
            )
        serial = one.serial
        for mark in (repr(one.content["results"]), *([f"serial {serial}"] if serial else [])):
            if (other := seen.setdefault(mark, one)) is not one and _is_one_instrument(one, other):
                raise one.error(
                    "this is the same instrument as {other}: the serial number or every figure is the same.",
                    "это тот же экземпляр, что и в {other}: совпадают заводской номер или все значения.",
                    other=other.source.name,
                )


def _is_one_instrument(one: Saved, other: Saved) -> bool:
    """Two coarse instruments may read alike, and then their serial numbers tell them apart."""
    serials = [own.serial for own in (one, other)]
    return not all(serials) or serials[0] == serials[1]


def _from_results(study: LotStudy, file: StudyFile, saved: list[Saved]) -> Values:
    _check_alike(saved)
    name = study.characteristic or "systematic"
    found = [_characteristic(one, name) for one in saved]
    if study.point is not None:
        for index, (one, (x, y)) in enumerate(zip(saved, found, strict=True)):
            try:
                own = x == x[_nearest(x, study.point)]
            except InputError as error:
                raise one.error("{cause}", "{cause}", cause=error.cause) from None
            found[index] = x[own], y[own]
    first = found[0][0]
    reach = _reach(np.unique(first)) if study.point is None else np.inf
    for one, (x, _) in zip(saved, found, strict=True):
        if x.size != first.size or (abs(x - first) > reach).any():
            raise one.error(
                "the test points differ from those of {other}. Name one that they share in `point:`.",
                "испытуемые точки не совпадают с точками в {other}. Укажите общую точку ключом `point:`.",
                other=saved[0].source.name,
            )
    x, y = floats(found).transpose(1, 0, 2)
    known = ~np.isnan(y).all(axis=0)
    if (missing := np.isnan(y[:, known] if known.any() else y).any(axis=1)).any():
        raise saved[int(missing.argmax())].error(
            "{name} was not found at every point of this instrument.",
            "у этого экземпляра характеристика {name} найдена не во всех точках.",
            name=quoted(name),
        )
    count, fact = int(known.sum()), Text("Read: {name}.", "Прочитано: {name}.").fill(name=name)
    table = DataTable(
        *(saved[0].source, {"y": y[:, known].ravel()}, {}, {}, {}, [], [fact], []),
        place=lambda entry: same("{name}", name=saved[entry // count].source.name),
    )
    results = saved[0].content["results"]
    is_error = name in (*_SHORT_NAMES, *_SHORT_NAMES.values(), "systematic", "sd", "hysteresis") or name.startswith(
        ("systematic_", "sd_", "hysteresis_", "error_", "drift_sd", "drift_per")
    )
    form = str(results.get("form")) if is_error else ""
    unit = same("%") if results.get("normalizing_value") and form == "reduced" else FORMS.get(form)
    return Values(
        table,
        floats(np.tile(np.arange(count), len(saved))),
        np.median(x[:, known], axis=0),
        [str(one.serial or one.source.name) for one in saved for _ in range(count)],
        unit or study.units.y or (str(results.get("unit") or "") if is_error else ""),
        0.01 if unit else 1,
        {f"results.{number}": replace(table, source=one.source) for number, one in enumerate(saved, 1)},
        [_ROUGH] if any(one.content["results"].get("mode") == "rough" for one in saved) else [],
    )


_ROUGH = note(
    "rough-estimates",
    "Some of the results are rough estimates, which clause 2.3 does not allow for acceptance or type tests.",
    "Среди результатов есть ориентировочные оценки; по п. 2.3 они не допускаются при приёмочных и типовых испытаниях.",
)

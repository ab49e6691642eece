"""Arrays and DataFrames, written out as a text table so that they take the same road as a file."""

import csv
import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from metro.core.errors import refuse
from metro.core.text import joined, same


def table_text(data: Any, roles: list[str]) -> str:
    """Tab-separated text of a DataFrame, a mapping of columns, a tuple of columns or an array of rows.

    A two-dimensional column holds replicates across.

    >>> table_text({"x": [1, 2], "y": [[3, 4], [5, 6.5]]}, ["x", "y"]).split()
    ['x', 'y1', 'y2', '1', '3', '4', '2', '5', '6.5']
    """
    if isinstance(data, Mapping) or (hasattr(data, "columns") and hasattr(data, "items")):
        columns = list(data.items())
    elif getattr(getattr(data, "dtype", None), "names", None):
        columns = [(name, data[name]) for name in data.dtype.names]
    elif isinstance(data, tuple) and len(data) <= len(roles) and all(hasattr(column, "__len__") for column in data):
        columns = list(zip(roles, data, strict=False))
    elif (rows := np.asarray(data, dtype=object)).ndim == 2:
        return _text(rows.tolist())
    else:
        raise refuse(
            "expected a file name, a DataFrame, a mapping of columns or a two-dimensional array.",
            "ожидается имя файла, DataFrame, словарь столбцов или двумерный массив.",
        )
    flat: list[tuple[str, list[Any]]] = []
    for name, column in columns:
        values = column if np.ma.isMaskedArray(column) else np.asarray(column, dtype=object)
        if values.ndim == 2:
            flat += [(f"{name}{number}", replicate) for number, replicate in enumerate(values.T.tolist(), 1)]
        else:
            flat.append((str(name), values.reshape(-1).tolist()))
    if len({len(values) for _, values in flat}) > 1:
        raise refuse(
            "the columns differ in length: {lengths}.",
            "столбцы разной длины: {lengths}.",
            lengths=joined((same("{name} {n}", name=name, n=len(values)) for name, values in flat), most=10),
        )
    return _text([[name for name, _ in flat], *zip(*(values for _, values in flat), strict=True)])


def _text(rows: list[Any]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()

"""Making a table fit an A4 page: by its columns' widths, then by smaller type, then by cutting it in parts."""

import copy
import re
from dataclasses import dataclass

from metro.reporting.documents.content import Node, words_of

LINE_POINTS = 170 / 25.4 * 72
TYPE_POINTS, SMALL_TYPE_POINTS = 10, 8
PADDING_POINTS = 4
PICTURE_POINTS = 400
LONGEST_WORD = 32
"""A longer word may be broken anywhere."""
_SPARE_POINTS = 3


@dataclass(frozen=True)
class Fitted:
    table: Node
    widths: list[float]
    """In points."""
    is_small: bool


def _ems(text: str) -> float:
    """A generous width in a serif font. Word sets the page later, so nothing here can measure it."""
    narrow, wide = len(re.findall(r"[ \u00a0.,:;()/·ijltfr]", text)), len(re.findall(r"[A-ZА-Яжмфшщыюmw%№…—]", text))
    return 0.3 * narrow + 0.8 * wide + 0.54 * (len(text) - narrow - wide)


def _stand_in(tex: str) -> str:
    """Letters that take about the formula's room."""
    tex = re.sub(r"\\(text|mathrm|overline|hat|left|right|operatorname)\b|[{}_^ ]|\\[,;!]", "", tex)
    return re.sub(r"[=+<>-]", "MM", re.sub(r"\\[a-zA-Z]+", "M", tex)) + "x"


def _rows(table: Node) -> list[list[Node]]:
    """Each row's list of cells, the header's first."""
    _, _, _, head, bodies, _ = table["c"]
    return [row[1] for row in (*head[1], *(row for body in bodies for row in body[3]))]


def has_header(table: Node) -> bool:
    return any(words_of(row[1]) for row in table["c"][3][1])


def _needs(table: Node) -> list[tuple[float, float]]:
    """Each column's width in ems: with its cells wrapped as far as they go, and with none wrapped."""
    needs = []
    for column in zip(*_rows(table), strict=True):
        texts = [words_of(cell, _stand_in) for cell in column]
        bold = [1.08 if row == 0 and has_header(table) else 1 for row in range(len(texts))]
        words = [
            max(_ems(word[:LONGEST_WORD]) for word in (text.split(" ") if len(text) > 8 else [text])) for text in texts
        ]
        least = max(width * weight for width, weight in zip(words, bold, strict=True))
        # A header wraps before its column grows much wider than the figures under it.
        body = max(map(_ems, texts[has_header(table) :]), default=0)
        needs.append((least, max(least, body * 1.05, min(_ems(texts[0]) * 1.08, max(body, 12)))))
    return needs


def _shared(needs: list[tuple[float, float]], size: float) -> list[float] | None:
    """As a browser shares a line among columns. None if they do not fit."""
    least, most = (
        [own * size + 2 * PADDING_POINTS + _SPARE_POINTS for own in side] for side in zip(*needs, strict=True)
    )
    if sum(least) > LINE_POINTS:
        return None
    wishes = [min(high, LINE_POINTS) - low for low, high in zip(least, most, strict=True)]
    share = min(1, (LINE_POINTS - sum(least)) / (sum(wishes) or 1))
    return [low + share * wish for low, wish in zip(least, wishes, strict=True)]


def fitted(table: Node) -> list[Fitted]:
    """Each part of a table that had to be cut repeats its first column."""
    needs = _needs(table)
    for size in (TYPE_POINTS, SMALL_TYPE_POINTS):
        if widths := _shared(needs, size):
            return [_part(table, list(range(len(needs))), widths, size)]
    groups = [[0]]
    for column in range(1, len(needs)):
        if len(groups[-1]) > 1 and not _shared([needs[own] for own in (*groups[-1], column)], SMALL_TYPE_POINTS):
            groups.append([0])
        groups[-1].append(column)
    return [
        _part(table, own, _shared([needs[column] for column in own], SMALL_TYPE_POINTS) or [], SMALL_TYPE_POINTS)
        for own in groups
    ]


def _part(table: Node, columns: list[int], widths: list[float], size: float) -> Fitted:
    part, widths = copy.deepcopy(table), widths or [LINE_POINTS / len(columns)] * len(columns)
    for cells in _rows(part):
        cells[:] = [cells[column] for column in columns]
    if not has_header(part):
        part["c"][3][1] = []
    part["c"][2] = [
        [table["c"][2][column][0], {"t": "ColWidth", "c": width / LINE_POINTS}]
        for column, width in zip(columns, widths, strict=True)
    ]
    return Fitted(part, widths, size == SMALL_TYPE_POINTS)

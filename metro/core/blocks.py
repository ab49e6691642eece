"""Paragraphs and tables that can be written to a terminal, a notebook or a report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from metro.core.text import Language, Text, render

MOST_ROWS = 120


@dataclass(frozen=True)
class Table:
    """Cells are numbers, Texts or users' strings. The first `labels` columns are set left, the rest right."""

    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    labels: int = 0
    key_column: int | None = None
    """The column that a batch's summary quotes, beside each row's label."""


class Abridged(list[Sequence[object]]):
    """The ends of a long table, and the means to write all of it."""

    def __init__(self, total: int, row: Callable[[int], Sequence[object]], ends: int) -> None:
        super().__init__([*map(row, range(ends)), ["…"] * len(row(0)), *map(row, range(total - ends, total))])
        self.total, self.row = total, row


def abridged(count: int, row: Callable[[int], Sequence[object]], most: int = MOST_ROWS) -> list[Sequence[object]]:
    """The rows of a table; of a long one, the first and the last.

    >>> abridged(100, lambda index: [index], most=4)
    [[0], [1], ['…'], [98], [99]]
    """
    if count <= most:
        return [row(index) for index in range(count)]
    return Abridged(count, row, min(most // 2, 10))


Block = Text | Table


def markdown(block: Block, language: Language) -> str:
    """
    >>> print(markdown(Table(["x", "y"], [["a|b", 2]], labels=1), "en"))
    | x | y |
    |:--|--:|
    | a\\|b | 2 |
    """
    if isinstance(block, Text):
        return block.render(language, "markdown")

    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(render(cell, language, "markdown") for cell in cells) + " |"

    rule = "|" + "".join(":--|" if column < block.labels else "--:|" for column in range(len(block.header)))
    return "\n".join([line(block.header), rule, *map(line, block.rows)])

"""Paragraphs and tables that can be written to a terminal, a notebook or a report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from metro.core.text import Language, Text, render

MOST_ROWS = 60


@dataclass(frozen=True)
class Table:
    """Cells are numbers, Texts or users' strings. The first `labels` columns are set left, the rest right."""

    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    labels: int = 0


def abridged(count: int, row: Callable[[int], Sequence[object]], most: int = MOST_ROWS) -> list[Sequence[object]]:
    """The rows of a table; of a long one, the first and the last.

    >>> abridged(100, lambda index: [index], most=4)
    [[0], [1], ['…'], [98], [99]]
    """
    if count <= most:
        return [row(index) for index in range(count)]
    ends = min(most // 2, 10)
    return [*map(row, range(ends)), ["…"] * len(row(0)), *map(row, range(count - ends, count))]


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

"""Summaries and progress in a terminal."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from metro.core.blocks import Table
from metro.core.text import Language, Text, joined, render, same
from metro.methods.result import Run

# Users' text is cleared of control characters, so only our own words can hold this one.
_BOLD = "\x01"


def _marked(value: object) -> object:
    if not isinstance(value, Text):
        return value
    values = {name: _marked(item) for name, item in value.values.items()}
    return replace(value, en=value.en.replace("**", _BOLD), ru=value.ru.replace("**", _BOLD), values=values)


def _styled(value: object, language: Language) -> RichText:
    parts = re.split(_BOLD, render(_marked(value), language))
    return RichText.assemble(*((part, "bold" if index % 2 else "") for index, part in enumerate(parts)))


def print_summary(run: Run) -> None:
    console = Console(highlight=False)
    read = [
        same("{name}: {facts}", name=table.source.name, facts=joined(table.facts, " "))
        for table in run.outcome.tables.values()
    ]
    for index, block in enumerate([*run.summary(), *read]):
        if index:
            console.print()
        if not isinstance(block, Table):
            console.print(
                _styled(block, run.language), soft_wrap=not console.is_terminal, width=min(console.width, 110)
            )
            continue
        table = RichTable(box=box.SIMPLE_HEAD, show_edge=False)
        for column, name in enumerate(block.header):
            # A figure is folded, never cut short.
            table.add_column(
                _styled(name, run.language), justify="left" if column < block.labels else "right", overflow="fold"
            )
        for row in block.rows:
            table.add_row(*(_styled(cell, run.language) for cell in row))
        (console if console.is_terminal else Console(width=1000)).print(table)


@contextmanager
def progress_bar(name: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error; where that is no terminal, one line."""
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    console, label = Console(stderr=True), render(name, "en")
    if not console.is_terminal:
        console.print(RichText(f"{label} …"))
        yield lambda done, total: None
        return
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True) as progress:
        task = progress.add_task(label, total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)

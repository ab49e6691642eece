"""Summaries and progress in a terminal."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from metro.core.blocks import Table
from metro.core.text import Language, Text, joined, render, same, unmarked
from metro.methods.result import Run

# Users' text is cleared of control characters, so only our own words can hold this one.
_BOLD = "\x01"


def _styled(value: object, language: Language) -> RichText:
    parts = render(unmarked(value, _BOLD) if isinstance(value, Text) else value, language).split(_BOLD)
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


def print_lines(lines: Iterable[Text], language: Language) -> None:
    console = Console(highlight=False)
    for line in lines:
        console.print(_styled(line, language), soft_wrap=True)


@contextmanager
def progress_bar(total: int) -> Iterator[Callable[[], str]]:
    """A bar on standard error, if that is a terminal. Each call moves it on, and returns a count such as `[2/9]`."""
    from rich import progress

    console = Console(stderr=True)
    columns = (
        progress.SpinnerColumn(),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=total)

        def advance() -> str:
            bar.advance(task)
            return f"[{bar.tasks[0].completed:.0f}/{total}]"

        yield advance

"""Text tables: finding the separator and splitting the lines."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from metro.core.errors import InputError, at_line, refuse
from metro.core.numerals import read_numeral
from metro.core.text import Text, quoted
from metro.reading.bulk import plain_record
from metro.reading.files import decode
from metro.reading.grid import SAMPLE_ROWS, Cell, Grid, count_numbers, is_spreadsheet_error
from metro.reading.schema import TableOptions

SEPARATORS = {
    "\t": Text("tabs", "табуляция"),
    ";": Text("semicolons", "точка с запятой"),
    "|": Text("bars", "вертикальная черта"),
    ",": Text("commas", "запятая"),
    " ": Text("spaces", "пробел"),
    "  ": Text("two or more spaces", "два пробела и более"),
}
_LONG_RECORD = 2000
_COMMENT = re.compile(r"\s*(?:#+!?|//|%+)\s*")
_TRAILING_COMMENT = re.compile(r"(?<=\d) +(?:#|//) .*")
# Between spaces, a quoted name is one cell, and so is a name with its unit: `x (mg/L)`, `x, mg/L`.
_WORD = re.compile(r'"([^"]*)"|([^ \t]+(?:(?<=[^\d ],) [^ \t]+| [(\[][^)\]]*[)\]])?)')


def read_delimited(content: bytes, needed: int, options: TableOptions) -> Grid:
    """Split a text table that has `needed` numbers on a line."""
    text, encoding = decode(content, options.encoding)
    separator = options.separator
    if re.match(r"\s*(<(!doctype|html|table|\?xml)|%PDF|\{\\rtf)", text[:200], re.IGNORECASE):
        raise refuse(
            "this is a document, not a table. Open it in a spreadsheet and save it as xlsx or CSV.",
            "это документ, а не таблица. Откройте его в табличном редакторе и сохраните как xlsx или CSV.",
        )
    if declared := re.match(r'"?sep=([;,|\t])"?[;,\t]*(?=\n)', text):
        separator, text = separator or declared[1], text[declared.end() :]
    *head, rest = text.split("\n", _LONG_RECORD)
    is_long = len(head) == _LONG_RECORD
    separator = separator or _find_separator(
        (head if is_long else [*head, rest])[:SAMPLE_ROWS], needed, options.decimal
    )
    fact = Text(
        "Text in {encoding}, separated by {separator}.", "Текст в кодировке {encoding}, разделитель — {separator}."
    )
    grid = None
    may_hurry = is_long and not options.rows and options.layout != "levels-across"
    if may_hurry and (bulk := plain_record(head, rest, separator, options.decimal)):
        grid = replace(_split("\n".join(head), separator), bulk=bulk[0], words=bulk[1])
    grid = grid or _split(text, separator)
    return replace(grid, facts=[fact.fill(encoding=encoding, separator=SEPARATORS[separator])])


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator.startswith(" "):
        for line, content in enumerate(text.split("\n"), 1):
            if separator == " ":
                yield line, [in_quotes or bare for in_quotes, bare in _WORD.findall(content)]
            else:
                yield line, re.split(r" {2,}|\t", content.strip())
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A name may hold a line break; a stray quote that swallows lines of data must not pass for one.
            if reader.line_num > line and any(re.search(rf"\n.*\d.*[{separator}].*\d", cell) for cell in cells):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        cause = Text(
            "a quotation mark is not closed, or the cell is too long.", "кавычка не закрыта или ячейка слишком длинная."
        )
        raise InputError(cause, place=at_line(line)) from None


def _split(text: str, separator: str) -> Grid:
    rows: list[Sequence[Cell]] = []
    lines, comments = [], set()
    for line, raw in _records(_TRAILING_COMMENT.sub("", text), separator):
        cells = tuple(cell.strip() for cell in raw)
        if not any(cells):
            continue
        if (mark := _COMMENT.match(cells[0])) and not is_spreadsheet_error(cells[0]):
            comments.add(line)
            first = cells[0][mark.end() :]
            cells = (first, *cells[1:]) if first or separator[0] != " " else cells[1:]
        rows.append(cells)
        lines.append(line)
    return Grid(rows, lines, separator=separator, comments=frozenset(comments))


def _find_separator(sample: list[str], needed: int, decimal: str | None) -> str:
    """The separator that yields the most lines of numbers. Commas and spaces also occur inside numbers."""
    sample = [_TRAILING_COMMENT.sub("", line)[:5000] for line in sample if line.strip() and not _COMMENT.match(line)]
    splits = {
        separator: [[cell.strip() for cell in next(_records(line, separator))[1]] for line in sample]
        for separator in SEPARATORS
    }

    def numbers(cells: list[str]) -> int:
        return sum(read_numeral(cell) is not None and not cell.endswith(",") for cell in cells)

    data = {separator: [row for row in rows if numbers(row) >= needed] for separator, rows in splits.items()}
    most = max(map(len, data.values()))
    for separator in "\t;|":
        if sum(len(row) > 1 and count_numbers(row) > 0 for row in splits[separator]) > most / 2:
            return separator
    if not most:
        return ","

    def score(separator: str) -> tuple[int, int]:
        return len(data[separator]), -sum(len(row) - numbers(row) for row in data[separator])

    best = max(map(score, [",", " ", "  "]))
    tied = [separator for separator in [",", " ", "  "] if score(separator) == best]

    def fits_header(separator: str) -> bool:
        first = splits[separator].index(data[separator][0])
        return first > 0 and len(splits[separator][first - 1]) == len(data[separator][0])

    if not best[0]:
        return ","
    tied = [separator for separator in tied if fits_header(separator)] or tied
    if {",", " "} <= set(tied) and max(map(len, data[" "])) == 1 < max(map(len, data[","])):
        return _one_column_or_two(sample[: splits[" "].index(data[" "][0])], data[" "], decimal)
    if any(data[separator] != data[tied[0]] for separator in tied):
        raise refuse(
            "the lines split into numbers in more than one way, by commas or by spaces. "
            "Name the separator in the study: `separator: comma`, `space` or `spaces` (two or more).",
            "строки делятся на числа по-разному: по запятым или по пробелам. "
            "Укажите разделитель в задании: `separator: comma`, `space` или `spaces` (два и более).",
        )
    return tied[0]


def _one_column_or_two(above: list[str], rows: list[list[str]], decimal: str | None) -> str:
    """For lines such as `10,5`. A header that goes on after its comma with a space is a name with its unit."""
    if decimal == "." or any("." in row[0] for row in rows):
        return ","
    if decimal == "," or (above and ", " in above[-1]):
        return ";"
    raise refuse(
        "a line such as {line} may be one number or two. Say which in the study: `decimal: comma` or `separator: "
        "comma`.",
        "строка вида {line} может быть одним числом или двумя. "
        "Уточните в задании: `decimal: comma` (одно) или `separator: comma` (два).",
        line=quoted(next(row[0] for row in rows if "," in row[0])),
    )

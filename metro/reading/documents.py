"""A study's YAML as nested text: no scalar is typed here, so `00123` and `0,5 %` arrive as they were written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import yaml

from metro.core.errors import InputError, at_line
from metro.core.text import Text, quoted
from metro.reading.files import MEGABYTE, too_large

STUDY_MEGABYTES = 1
MOST_DEPTH = 50
Location = tuple[str | int, ...]


@dataclass
class Document:
    content: Any
    lines: dict[Location, int] = field(default_factory=dict)

    def place(self, location: Location) -> Text | None:
        """The line of this key, or of the nearest key around it."""
        known = [location[:depth] for depth in range(len(location), 0, -1) if location[:depth] in self.lines]
        return at_line(self.lines[known[0]]) if known else None


def parse_document(text: str) -> Document:
    # Text pasted from a web page or a word processor is indented with no-break spaces.
    text = re.sub(r"(?m)^[ \u00a0]+|(?<=[:\-])\u00a0", lambda spaces: " " * len(spaces[0]), text)
    builder = _Builder(text)
    try:
        return builder.document()
    except yaml.YAMLError as error:
        raise _syntax_error(error, text) from None


def _error(event: Any, en: str, ru: str, /, **values: object) -> InputError:
    return InputError(Text(en, ru, values), place=at_line(event.start_mark.line + 1))


def _syntax_error(error: yaml.YAMLError, text: str) -> InputError:
    marks = [getattr(error, name, None) for name in ("problem_mark", "context_mark")]
    opened_earlier = re.search("flow|quoted|simple key", getattr(error, "context", None) or "")
    mark = marks[1] if opened_earlier else marks[0]
    line = mark.line if mark else text.encode()[: getattr(error, "position", 0)].count(b"\n")
    content = [*text.split("\n"), ""][min(line, text.count("\n"))]
    advice = Text(
        "Write `key: value` with a space after the colon, close every bracket, "
        "and put text that holds a colon or starts with a sign in single quotes.",
        "Пишите `ключ: значение` с пробелом после двоеточия, закрывайте скобки, "
        "а текст с двоеточием или со знаком в начале берите в одинарные кавычки.",
    )
    if "\t" in content:
        advice = Text("Indent with spaces, not tabs.", "Делайте отступы пробелами, а не табуляцией.")
    cause = Text("{line} is not valid YAML. {advice}", "{line} нарушает синтаксис YAML. {advice}")
    return InputError(cause.fill(line=quoted(content.strip()), advice=advice), place=at_line(line + 1))


class _Builder:
    """Builds from the parser's events, so that depth and aliases are bounded before they cost anything."""

    def __init__(self, text: str) -> None:
        self.events: Iterator[Any] = yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        self.lines: dict[Location, int] = {}
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.size = 0
        self.deepest = 0

    def document(self) -> Document:
        content = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                node = self.node(event, ())
                if node is not None and content is not None:
                    raise _error(event, "a file holds one study only.", "в файле может быть только одно задание.")
                content = content if node is None else node
        return Document(content, self.lines)

    def grow(self, event: Any, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if self.size > STUDY_MEGABYTES * MEGABYTE:
            raise InputError(too_large(STUDY_MEGABYTES).cause, place=at_line(event.start_mark.line + 1))
        if depth > MOST_DEPTH:
            raise _error(
                event,
                "the study is nested deeper than the limit of {most} levels.",
                "вложенность задания больше допустимых {most} уровней.",
                most=MOST_DEPTH,
            )

    def node(self, event: Any, location: Location) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _error(
                    event,
                    "the alias {name} refers to nothing. Put text that starts with * in quotes.",
                    "ссылка {name} ни на что не указывает. Текст, начинающийся с *, берите в кавычки.",
                    name=quoted(f"*{event.anchor}"),
                )
            value, size, height = self.anchors[event.anchor]
            self.grow(event, size, len(location) + height)
            return value
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise _error(
                event,
                "YAML tags are not allowed. Put text that starts with ! in quotes.",
                "теги YAML не допускаются. Текст, начинающийся с !, берите в кавычки.",
            )
        before = self.size
        self.grow(event, 1 + len(getattr(event, "value", "")), len(location))
        if isinstance(event, yaml.ScalarEvent):
            value = event.value.strip() if event.style or event.value not in ("", "~", "null") else None
        else:
            value = (self.mapping if isinstance(event, yaml.MappingStartEvent) else self.sequence)(event, location)
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before, self.deepest - len(location)
        return value

    def sequence(self, start: Any, location: Location) -> list[Any]:
        items: list[Any] = []
        events = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.lines[*location, len(items)] = event.start_mark.line + 1
            items.append(self.node(event, (*location, len(items))))
            events.append(event)
        if not start.flow_style or not events:
            return items
        if all(map(_is_bare, events)) and any(";" in event.value for event in events):
            # In [0,5; 1,5] the semicolons separate, and YAML has split at the decimal commas.
            pieces = [("," if _touch(*pair) else ", ") + pair[1].value for pair in pairwise(events)]
            return [item.strip() for item in "".join([events[0].value, *pieces]).split(";") if item.strip()]
        _refuse_split_numbers(events)
        return items

    def mapping(self, start: Any, location: Location) -> dict[str, Any]:
        items: dict[str, Any] = {}
        events = []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            events.append(event)
            if start.flow_style:
                _refuse_split_numbers(events[-2:])
            key = self.node(event, (*location, ""))
            if not isinstance(key, str):
                raise _error(event, "a key must be a word.", "ключ должен быть словом.")
            if key in items:
                raise _error(
                    event,
                    "the key {key} is repeated: it is already on line {line}. Keep one.",
                    "ключ {key} повторяется: он уже есть в строке {line}. Оставьте один.",
                    key=quoted(key),
                    line=self.lines[*location, key],
                )
            self.lines[*location, key] = event.start_mark.line + 1
            events.append(value := next(self.events))
            if (
                start.flow_style
                and _is_bare(value)
                and value.start_mark.index <= event.end_mark.index + 1
                and not value.value
            ):
                raise _error(
                    event,
                    "{key} has no value. Inside braces, put text that holds a comma in quotes.",
                    "у {key} нет значения. В фигурных скобках текст с запятой берите в кавычки.",
                    key=quoted(key),
                )
            items[key] = self.node(value, (*location, key))
        return items


def _is_bare(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style


def _touch(left: Any, right: Any) -> bool:
    return bool(right.start_mark.index == left.end_mark.index + 1)


def _refuse_split_numbers(events: list[Any]) -> None:
    """In brackets YAML splits 0,5 into 0 and 5."""
    for left, right in pairwise(events):
        if not (_is_bare(left) and _is_bare(right) and _touch(left, right)):
            continue
        if re.search(r"(?<![\d.])\d+$", left.value[-400:]) and re.match(r"\d+(?![\d.])", right.value):
            raise _error(
                left,
                "the comma in {text} may be a decimal mark or may separate two values. "
                "Write [0.5, 1.5] with points and spaces, or [0,5; "
                "1,5] with semicolons, or one number without brackets. Put text in quotes.",
                "запятая в {text} может быть десятичным знаком или разделять два значения. "
                "Пишите [0.5, 1.5] с точками и пробелами либо [0,5; "
                "1,5] через точку с запятой, а одно число — без скобок. Текст берите в кавычки.",
                text=quoted(f"{left.value},{right.value}"),
            )

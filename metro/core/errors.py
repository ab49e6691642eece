"""The one error that users are meant to see."""

import difflib
from collections.abc import Iterable

from metro.core.text import Language, Text, joined, same


class InputError(ValueError):
    """Bad input. The message names the file, the place in it and the cause."""

    def __init__(self, cause: Text, *, file: str | None = None, place: Text | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.place = place
        self.language: Language = "en"

    def __str__(self) -> str:
        where = [part for part in (self.file, self.place) if part]
        message = joined([joined(where, ", "), self.cause], ": ") if where else self.cause
        return message.render(self.language)


def refuse(en: str, ru: str, /, **values: object) -> InputError:
    """An error whose file and place the caller, who knows them, will add."""
    return InputError(Text(en, ru, values))


def at_line(line: int) -> Text:
    return Text("line {line}", "строка {line}").fill(line=line)


def suggestion(word: str, known: Iterable[str]) -> Text:
    """The nearest known word, or else all of them.

    >>> print(suggestion("slop", ["slope", "range"]))
    Did you mean `slope`?
    """
    names = list(known)
    if close := difflib.get_close_matches(word[:80].lower(), names, n=1):
        return Text("Did you mean `{name}`?", "Возможно, имелось в виду `{name}`?").fill(name=close[0])
    listed = joined((same("`{name}`", name=name) for name in names), ", ", most=30)
    return Text("Choose from {names}.", "Возможные варианты: {names}.").fill(names=listed)

"""Loading a study, from a file or a mapping, and checking it against its method's schema."""

import hashlib
import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from metro.core.errors import InputError, refuse
from metro.core.files import as_path
from metro.core.text import Text, joined, readable, same
from metro.reading.documents import STUDY_MEGABYTES, Document, Location, parse_document
from metro.reading.files import Source, decode, read_bytes
from metro.reading.schema import KeyMistake, Keys

S = TypeVar("S", bound=Keys)
_IMPLIED = ("both", "expression")
"""Keys that a shorter spelling leaves out, and so that the study does not have."""
StudyInput = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class StudyFile:
    """A study before its keys are typed. One given as a mapping has no path and no line numbers."""

    document: Document
    source: Source

    @property
    def folder(self) -> Path:
        return self.source.path.parent if self.source.path else Path()

    def error(self, location: Location, cause: Text) -> InputError:
        """An error about a key, placed on its line."""
        steps = [step + 1 if isinstance(step, int) else step for step in location]
        place = [
            part for part in (self.document.place(location), steps and same("`{key}`", key=joined(steps, "."))) if part
        ]
        return InputError(cause, file=str(self.source.path or "study"), place=joined(place, ", ") if place else None)

    @contextmanager
    def blame(self, *location: str | int) -> Iterator[None]:
        """Place an error raised inside the block on this key."""
        try:
            yield
        except InputError as error:
            raise self.error(location, error.cause) from None

    def typed(self, schema: type[S]) -> S:
        try:
            return schema.model_validate(self.document.content)
        except ValidationError as failure:
            first = failure.errors()[0]
        location = tuple(step for step in first["loc"] if step not in _IMPLIED)
        error = first.get("ctx", {}).get("error")
        if isinstance(error, KeyMistake):
            location, error = (*location, error.key), error.error
        if isinstance(error, InputError):
            raise self.error(location, error.cause)
        if first["type"] == "missing":
            raise self.error(location, Text("this key is required.", "этот ключ обязателен."))
        raise self.error(
            location, Text("expected keys, each as `key: value`.", "ожидаются ключи в виде `ключ: значение`.")
        )


def study_path(study: str | os.PathLike[str]) -> Path:
    """The study's file: a folder stands for the study.yaml in it."""
    path = as_path(study)
    return path / "study.yaml" if os.path.isdir(path) else path  # noqa: PTH112 (is_dir raises on a name too long)


def load_study(study: StudyInput) -> StudyFile:
    if isinstance(study, Mapping):
        return StudyFile(Document(study), Source("study", json.dumps(_fingerprint(study)).encode()))
    path, text = study_path(study), ""
    try:
        if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
            raise refuse(
                "this is a table, not a study. `metro new calibration` writes a study; name the table in its `data:`.",
                "это таблица, а не задание. Создайте задание командой `metro new calibration` и укажите её в `data:`.",
            )
        content = read_bytes(path, STUDY_MEGABYTES)
        document = parse_document(text := decode(content)[0])
        if not isinstance(document.content, dict):
            raise refuse(
                "a study is a list of `key: value` lines, such as `method: calibration`. `metro new` writes one.",
                "задание состоит из строк `ключ: значение`, например "
                "`method: calibration`. Образец создаёт `metro new`.",
            )
    except InputError as error:
        error.file = str(path)
        error.language = "ru" if re.search(r"(?im)^language:\W*(ru|рус)", text) else "en"
        raise
    return StudyFile(document, Source(readable(path.name), content, path))


def _fingerprint(value: Any) -> Any:
    """A mapping's content as plain text, for hashing. A DataFrame is hashed where it is read."""
    if isinstance(value, Mapping):
        return sorted((str(key), _fingerprint(item)) for key, item in value.items())
    if isinstance(value, list | tuple):
        return list(map(_fingerprint, value))
    if hasattr(value, "tolist"):
        return hashlib.sha256(repr(value.tolist()).encode()).hexdigest()
    return "table" if hasattr(value, "columns") else str(value)

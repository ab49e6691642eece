"""One value of a measure, however it was found."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from metro.core.errors import InputError
from metro.core.findings import Check, Note
from metro.core.text import Text
from metro.reading.studies import StudyFile


@dataclass(frozen=True)
class Source:
    """A line of the budget."""

    key: str
    title: object
    sd: float
    """Its effect on the value."""


@dataclass(frozen=True)
class Interval:
    value: float
    sd: float
    lower: float
    upper: float

    @classmethod
    def around(cls, value: float, sd: float, bound: float) -> "Interval":
        return cls(value, sd, -bound, bound)

    @property
    def bound(self) -> float:
        """`lower` and `upper` are signed distances from the value, which keeps their digits."""
        return (self.upper - self.lower) / 2


@dataclass(frozen=True)
class Value:
    standard: Interval
    exact: Interval
    budget: list[Source]
    steps: Any
    """What the report shows of the way there. It differs by kind."""
    entries: dict[str, Any] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    inhomogeneity: float = np.nan


def required(file: StudyFile, key: str, kind: str) -> InputError:
    return file.error(
        (key,), Text("`kind: {kind}` needs this key.", "для `kind: {kind}` нужен этот ключ.").fill(kind=kind)
    )

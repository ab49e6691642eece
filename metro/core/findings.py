"""What a method found out about its own assumptions."""

from dataclasses import dataclass, field

from metro.core.text import Text


@dataclass(frozen=True)
class Note:
    """Something the reader must know, and what to do about it. Programs rely on `id`, never on the wording."""

    id: str
    message: Text


@dataclass(frozen=True)
class Check:
    """A test of one assumption. `passed` is None where the data cannot test it."""

    id: str
    title: Text
    test: Text
    passed: bool | None = None
    statistic: float | None = None
    critical: float | None = None
    p_value: float | None = None
    dof: tuple[float, ...] = field(default=())


def note(note_id: str, en: str, ru: str, /, **values: object) -> Note:
    return Note(note_id, Text(en, ru, values))

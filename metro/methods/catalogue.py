"""What the handbook offers: sample studies and cited formulas."""

import importlib
import os
from pathlib import Path
from typing import Any

from metro.core.citations import CITED, reading_order
from metro.core.errors import InputError
from metro.core.files import native, write_together
from metro.core.text import Language, Text
from metro.methods.base import load_method, method_folder, method_name, method_names
from metro.reading.schema import to_language

_RUSSIAN = {
    "# Simulated data": "# Смоделированные данные",
    ",direction,": ",ход,",
    ",up,": ",прямой,",
    ",down,": ",обратный,",
    "instrument,": "экземпляр,",
}


def new(method: str, folder: str | os.PathLike[str] = ".", *, lang: Language = "en") -> Path:
    """Write a commented study and its simulated tables, which run as they are. Returns the study's path."""
    language, target = to_language(lang), Path(native(os.fspath(folder)))
    try:
        sample = method_folder(method_name(method)) / "sample"
        files = {target / "study.yaml": (sample / f"study.{language}.yaml").read_bytes()}
        for table in sorted(sample.glob("*.csv")):
            files[target / table.name] = _for_excel(table.read_text(encoding="utf-8"), language)
        for path in files:
            if os.path.lexists(path):
                cause = Text(
                    "the file already exists. Name another folder.", "файл уже существует. Укажите другую папку."
                )
                raise InputError(cause, file=str(path))
        write_together(files)
    except InputError as error:
        error.language = language
        raise
    return target / "study.yaml"


def _for_excel(table: str, language: Language) -> bytes:
    """Russian Excel opens a CSV file rightly only with semicolons, decimal commas and a byte-order mark."""
    if language == "en":
        return table.encode()
    for english, russian in _RUSSIAN.items():
        table = table.replace(english, russian)
    return table.replace(",", ";").replace(".", ",").encode("utf-8-sig")


def formulas() -> list[dict[str, Any]]:
    """Each formula implemented: its id, its title and the dotted paths of the functions that cite it.

    >>> formulas()[-1]["id"]
    'R50.2.028:A.7'
    """
    for name in method_names():
        load_method(name)
    importlib.import_module("metro.approval.references")  # no study runs appendix Б: it prepares a study's input
    return [
        {
            "id": formula_id,
            "title": (CITED[formula_id][0].__doc__ or "").partition("\n")[0].rstrip("."),
            "functions": [f"{function.__module__}.{function.__qualname__}" for function in CITED[formula_id]],
        }
        for formula_id in sorted(CITED, key=reading_order)
    ]

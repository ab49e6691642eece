"""What a method gives to the rest of the program."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from metro.core.blocks import Block
from metro.core.errors import refuse, suggestion
from metro.core.findings import Check, Note, note
from metro.core.text import Language, Text, quoted
from metro.reading.schema import Study
from metro.reading.studies import StudyFile
from metro.reading.tables import DataTable

Verdict = Literal["pass", "fail"] | None


@dataclass(frozen=True)
class Outcome:
    """A method's answer. `work` holds the intermediate values that its report shows."""

    results: dict[str, Any]
    rigorous: dict[str, Any]
    conclusion: list[Block]
    work: Any
    verdict: Verdict = None
    checks: list[Check] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    tables: dict[str, DataTable] = field(default_factory=dict)
    """The tables read, by their key in the study."""
    blank: dict[str, Callable[[Language], bytes]] = field(default_factory=dict)
    """Files to fill in, which are written with the report."""


@dataclass(frozen=True)
class Method:
    title: Text
    standard: Text
    schema: type[Study]
    run: Callable[[Any, StudyFile], Outcome]
    is_plan: bool = False


def method_names() -> list[str]:
    packages = pkgutil.iter_modules([str(Path(__file__).parent)])
    return sorted(package.name.replace("_", "-") for package in packages if package.ispkg)


def method_name(typed: str) -> str:
    name = typed.strip().lower().replace("_", "-").replace(" ", "-")
    if name not in method_names():
        raise refuse(
            "unknown method {name}. {hint}",
            "неизвестный метод {name}. {hint}",
            name=quoted(typed),
            hint=suggestion(name, method_names()),
        )
    return name


def method_folder(name: str) -> Path:
    return Path(__file__).parent / name.replace("-", "_")


def load_method(name: str) -> Method:
    method: Method = importlib.import_module(f"metro.methods.{method_folder(name).name}").METHOD
    return method


def compare_verdicts(standard: Verdict, rigorous: Verdict, figures: Text | str = "") -> list[Note]:
    if standard == rigorous:
        return []
    words = {"pass": Text("conforms", "соответствует"), "fail": Text("does not conform", "не соответствует")}
    return [
        note(
            "verdict-depends-on-method",
            "The verdict follows the standard. The rigorous treatment gives the opposite one: {other}{figures}. "
            "Compare the two before you act on it.",
            "Заключение дано по нормативному документу. Строгий расчёт даёт противоположное: {other}{figures}. "
            "Сравните оба расчёта, прежде чем принимать решение.",
            other=words[rigorous or "fail"],
            figures=figures,
        )
    ]

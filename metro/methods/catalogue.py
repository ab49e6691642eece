"""The formulas that the library cites."""

import importlib
from typing import Any

from metro.core.citations import CITED, reading_order
from metro.methods.base import load_method, method_names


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

"""An executable handbook of Russian metrology standards.

The public API is what `__all__` lists here and in `metro.calibration`. Every other module is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from metro.core.version import __version__

if TYPE_CHECKING:
    from metro.core.errors import InputError
    from metro.methods.catalogue import formulas, new
    from metro.methods.result import Result
    from metro.methods.running import run
    from metro.reporting.reports import report

__all__ = ["InputError", "Result", "__version__", "formulas", "new", "report", "run"]

# Imported on first use, so that `metro --help` does not wait for NumPy, nor `metro run` for Jupyter.
_HOMES = {
    "InputError": "core.errors",
    "Result": "methods.result",
    "formulas": "methods.catalogue",
    "new": "methods.catalogue",
    "report": "reporting.reports",
    "run": "methods.running",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'metro' has no attribute {name!r}")
    return getattr(importlib.import_module(f"metro.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""One look for every figure. Series differ in line and marker as well as in colour, so they survive a photocopier."""

import base64
import io
from decimal import Decimal
from typing import Any

import matplotlib
from cycler import cycler
from IPython.display import display
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter

from metro.core.rounding import to_place
from metro.core.text import Language, render

BLUE, ORANGE, GREY, RED, PALE = "#1d4e89", "#d9822b", "#5c6670", "#b3261e", "#c9dbee"
_DPI = 180
_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 9.5,
    "text.parse_math": False,  # labels hold users' text
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREY, RED], linestyle=["-", "--", ":", "-."]),
    "grid.color": "#e6e9ed",
    "lines.markersize": 4.5,
    "legend.frameon": False,
}


class _Ticks(Formatter):
    """Whole numbers in the reader's notation, with no offset or multiplier hidden in a corner."""

    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def __call__(self, x: float, pos: int | None = None) -> str:
        return render(Decimal(f"{x:.12g}"), self.language)

    def format_ticks(self, values: list[float]) -> list[str]:
        if len(values) < 2:
            return [self(value) for value in values]
        place = int(Decimal(f"{min(abs(values[1] - values[0]), 1e300):.3g}").normalize().as_tuple().exponent)
        return [render(to_place(value, place), self.language) for value in values]


def canvas(rows: int = 1, columns: int = 1, *, height: float = 3.4, language: Language = "en", **layout: Any) -> Any:
    """A figure and its axes, as from `pyplot.subplots`."""
    matplotlib.rcParams.update(_STYLE)
    figure = Figure(figsize=(7.2, height), layout="constrained")
    axes = figure.subplots(rows, columns, **layout)
    for panel in figure.axes:
        panel.xaxis.set_major_formatter(_Ticks(language))
        panel.yaxis.set_major_formatter(_Ticks(language))
    return figure, axes


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend under all the panels, where it can hide no data."""
    entries = {
        label: handle for panel in figure.axes for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def show_figure(figure: Figure, description: str) -> None:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=_DPI, metadata={"Software": None})
    data = {"image/png": base64.b64encode(picture.getvalue()).decode(), "text/plain": description}
    display(data, raw=True, metadata={"image/png": {"width": round(figure.get_figwidth() * 96), "alt": description}})

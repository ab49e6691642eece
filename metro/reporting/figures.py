"""One look for every figure. Series differ in line and marker as well as in colour, so they survive a photocopier."""

import io
from decimal import Decimal
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, LogLocator, NullFormatter

from metro.core.rounding import to_place
from metro.core.text import SUPERSCRIPT, Language, render
from metro.reporting.display import show_picture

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

    def __init__(self, language: Language, *, is_logarithmic: bool = False) -> None:
        self.language: Language = language
        self.is_logarithmic = is_logarithmic

    def __call__(self, x: float, pos: int | None = None) -> str:
        if self.is_logarithmic and not 1e-3 <= x < 1e5:
            digit, power = f"{x:.0e}".split("e")
            return f"{digit}·" * (digit != "1") + "10" + str(int(power)).translate(SUPERSCRIPT)
        return render(Decimal(f"{x:.12g}"), self.language)

    def format_ticks(self, values: list[float]) -> list[str]:
        if len(values) < 2 or self.is_logarithmic:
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


def logarithmic(axes: Any, which: str = "x") -> None:
    """Matplotlib's own labels for such an axis are formulas, which our figures do not typeset."""
    axis = getattr(axes, f"{which}axis")
    language = axis.get_major_formatter().language
    axes.set(**{f"{which}scale": "log"})
    low, high = axis.get_view_interval()
    if high < 1000 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(_Ticks(language, is_logarithmic=True))
    axis.set_minor_formatter(NullFormatter())


def spans_decades(values: Any) -> bool:
    return bool(0 < 30 * values.min() < values.max())


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend under all the panels, where it can hide no data."""
    entries = {
        label: handle for panel in figure.axes for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def show_figure(figure: Figure, description: str) -> None:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=_DPI, metadata={"Software": None})
    show_picture(picture.getvalue(), description, round(figure.get_figwidth() * 96))

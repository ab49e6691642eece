"""The figures of an instrument's report."""

import numpy as np

from metro.core.arrays import floats
from metro.core.presentation import shortest
from metro.core.text import Text, with_unit
from metro.methods.instrument.point import Point
from metro.methods.instrument.work import Work
from metro.reporting.figures import BLUE, GREY, ORANGE, PALE, RED, legend_below, logarithmic, spans_decades
from metro.reporting.protocol import Protocol

MOST_DRAWN = 3000
_WAYS = ((False, "^", BLUE, ("up", "прямой ход")), (True, "v", ORANGE, ("down", "обратный ход")))


def _thinned(indices: np.ndarray) -> np.ndarray:
    return indices[:: 1 + indices.size // MOST_DRAWN]


def _place(work: Work, point: Point) -> Text:
    return with_unit(shortest(work.x, int(np.searchsorted(work.x, point.x))), work.setting.units.x)


def _style(page: Protocol, work: Work, down: bool) -> dict[str, object]:
    _, marker, colour, words = _WAYS[down]
    if work.readings.down is None:
        return {"marker": "o", "color": colour, "label": page.label("readings", "отсчёты")}
    return {"marker": marker, "color": colour, "label": page.label(*words)}


def loop(page: Protocol, work: Work) -> None:
    """Each reading's error, and the means of the two directions."""
    setting, x = work.setting, work.table.numbers["x"]
    down = np.zeros(x.size, dtype=bool) if work.readings.down is None else work.readings.down
    figure, axes = page.canvas()
    for way in np.unique(down).tolist():
        style, own = _style(page, work, way), _thinned(np.flatnonzero(down == way))
        axes.plot(x[own], work.errors[own] / setting.scale, ls="", ms=3, alpha=0.4, **style | {"label": None})
        series = [(point.x, point.series.errors[point.series.down == way]) for point in work.points]
        at, means = floats([(at, errors.mean()) for at, errors in series if errors.size]).T
        axes.plot(at, means / setting.scale, ls="--" if way else "-", **style)
    if limit := work.limits.get("error"):
        for side in filter(lambda side: np.isfinite(side).all(), (limit.lower, limit.upper)):
            style = {"marker": "_" if work.x.size == 1 else "", "label": page.label("limit", "предел")}
            axes.plot(work.x, side / setting.scale, ls="--", color=RED, linewidth=1.2, ms=20, **style)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.set(
        xlabel=page.label("Input", "Вход", setting.units.x), ylabel=page.label("Error", "Погрешность", setting.unit)
    )
    if spans_decades(work.x):
        logarithmic(axes)
    legend_below(figure)
    page.figure(
        figure,
        "Each reading’s error, with lines through the means.{loop}",
        "Погрешности отсчётов; линии проведены через средние.{loop}",
        loop=Text(" The gap between the lines is the hysteresis.", " Расстояние между линиями — вариация.")
        if np.unique(down).size == 2
        else "",
    )


def drift(page: Protocol, work: Work, point: Point) -> None:
    series, scale, fitted = point.series, work.setting.scale, point.series.errors - point.trend.residuals
    figure, axes = page.canvas(height=2.9)
    for way in series.ways:
        own = _thinned(np.flatnonzero(way))
        style = _style(page, work, bool(series.down[own[0]]))
        axes.plot(series.number[own], series.errors[own] / scale, ls="", ms=3.5, **style)
        axes.plot(series.number[own], fitted[own] / scale, "-", color=GREY, label=page.label("regression", "регрессия"))
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(
        xlabel=page.label("Reading", "Номер отсчёта"), ylabel=page.label("Error", "Погрешность", work.setting.unit)
    )
    legend_below(figure)
    page.figure(
        figure,
        "The errors in the order of reading at {x}, where a drift is likeliest.",
        "Погрешности в порядке отсчётов в точке {x}, где дрейф наиболее вероятен.",
        x=_place(work, point),
    )


def histogram(page: Protocol, work: Work, point: Point) -> None:
    residuals = point.assessment.parts.residuals / work.setting.scale
    sd = point.standard.sd / work.setting.scale
    figure, axes = page.canvas(height=2.8)
    bins = int(np.clip(np.sqrt(residuals.size), 5, 40))
    _, edges, _ = axes.hist(residuals, bins, color=PALE, edgecolor=BLUE, label=page.label("readings", "отсчёты"))
    grid = np.linspace(min(edges[0], -3.5 * sd), max(edges[-1], 3.5 * sd), 200)
    normal = residuals.size * (edges[1] - edges[0]) * np.exp(-((grid / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))
    axes.plot(grid, normal, "-", color=ORANGE, label=page.label("normal law", "нормальный закон"))
    axes.set(
        xlabel=page.label("Random part", "Случайная составляющая", work.setting.unit),
        ylabel=page.label("Readings", "Число отсчётов"),
    )
    legend_below(figure)
    page.figure(
        figure,
        "The random part at {x}, where it is furthest from normal.",
        "Случайная составляющая в точке {x}, где она дальше всего от нормальной.",
        x=_place(work, point),
    )


def autocorrelation(page: Protocol, work: Work, point: Point) -> None:
    assert point.correlation is not None
    values, reach = point.correlation.values[:50], 3 * point.correlation.sds[:50]
    lags = np.arange(1, values.size + 1)
    figure, axes = page.canvas(height=2.6)
    axes.fill_between(lags, -reach, reach, color=PALE, label=page.label("±3 SD", "±3 СКО"))
    axes.vlines(lags, 0, values, color=BLUE)
    axes.plot(lags, values, "o", color=BLUE, ms=3.5, label=page.label("correlation", "корреляция"))
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel=page.label("Lag, readings", "Задержка, отсчётов"), ylabel="r")
    legend_below(figure)
    page.figure(
        figure,
        "The correlation function at {x}, where it is strongest.",
        "Корреляционная функция в точке {x}, где корреляция сильнее всего.",
        x=_place(work, point),
    )

"""The report's sections on characteristics and their limits."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from metro.core.arrays import Array
from metro.core.blocks import abridged
from metro.core.presentation import shortest
from metro.core.text import Text, headed, render, same
from metro.methods.characteristics import Characteristic
from metro.reporting.figures import BLUE, PALE, RED, legend_below, logarithmic, spans_decades
from metro.reporting.protocol import Protocol

DENSE = 100
"""With more points than this, a characteristic is a curve over the range."""


def section(
    page: Protocol,
    characteristics: Sequence[Characteristic],
    x_name: Text,
    at: Array | None = None,
    labels: Sequence[object] | None = None,
) -> None:
    """The figure and the tables, if anything was found at more than one point."""
    if any(np.ptp(one.x) > 0 for one in characteristics):
        page.section("Characteristics and limits", "Характеристики и их пределы")
        figure(page, characteristics, x_name)
        tables(page, characteristics, x_name, at, labels)


def figure(page: Protocol, characteristics: Sequence[Characteristic], x_name: Text) -> None:
    """A panel for each characteristic that was found at more than one point."""
    if not (shown := [one for one in characteristics if np.ptp(one.x) > 0]):
        return
    drawing, panels = page.canvas(len(shown), height=1.2 + 1.75 * len(shown), squeeze=False)
    for one, axes in zip(shown, panels[:, 0], strict=True):
        _panel(page, axes, one)
    panels[-1, 0].set_xlabel(render(headed(x_name, shown[-1].x_unit), page.language))
    legend_below(drawing)
    if any(one.allowed for one in shown):
        page.figure(drawing, "The bounds found, and their limits.", "Полученные границы и допускаемые пределы.")
    else:
        page.figure(drawing, "The bounds found.", "Полученные границы.")


def _panel(page: Protocol, axes: Any, one: Characteristic) -> None:
    # The range may be run through several times, as for each measuring time.
    breaks = np.flatnonzero(np.diff(one.x) < 0) + 1

    def line(values: Array) -> tuple[Array, Array]:
        return np.insert(one.x, breaks, np.nan), np.insert(values / one.scale, breaks, np.nan)

    found, lower, upper = page.label("found", "получено"), one.found.lower / one.scale, one.found.upper / one.scale
    if one.x.size > DENSE:
        axes.plot(*line(one.found.upper), "-", color=BLUE, label=found)
        if one.signed:
            axes.plot(*line(one.found.lower), "-", color=BLUE)
            axes.fill_between(*line(one.found.lower), line(one.found.upper)[1], color=PALE, alpha=0.6)
    elif one.signed:
        axes.errorbar(one.x, (lower + upper) / 2, (upper - lower) / 2, fmt="o", color=BLUE, capsize=3, label=found)
    else:
        axes.plot(one.x, upper, "o", color=BLUE, label=found)
    if one.allowed and one.passed is not None:
        for side in (one.allowed.lower, one.allowed.upper):
            if np.isfinite(side).all():
                axes.plot(*line(side), "--", color=RED, linewidth=1.2, label=page.label("limit", "предел"))
        if (failed := ~one.passed if one.x.size <= DENSE else ~one.passed & (np.arange(one.x.size) == one.worst)).any():
            outer = np.where(one.found.upper >= one.allowed.upper, upper, lower)
            label = page.label("past the limit", "предел превышен")
            axes.plot(one.x[failed], outer[failed], "o", color=RED, fillstyle="none", markersize=11, label=label)
    axes.axhline(0, color=BLUE, linewidth=0.6)
    axes.set_title(render(headed(one.title, one.unit), page.language))
    axes.margins(y=0.12)
    if spans_decades(one.x):
        logarithmic(axes)


def tables(
    page: Protocol,
    characteristics: Sequence[Characteristic],
    x_name: Text,
    at: Array | None = None,
    labels: Sequence[object] | None = None,
) -> None:
    """Each point against its limit; of a curve, the points `at` and the worst. `labels` name the first one's points."""
    judged = [one for one in characteristics if one.allowed and np.ptp(one.x) > 0]
    if not judged:
        return
    page.say(
        "Bounds are rounded outwards by clause 7.5 of MI 3592, and compared unrounded. Those past a limit are in bold.",
        "Границы округлены в большую сторону по п. 7.5 МИ 3592, а сравнивались без округления. Превышения выделены.",
    )
    for _, alike in groupby(judged, key=lambda one: one.x.tobytes()):
        _table(page, list(alike), x_name, at, labels)


def _table(
    page: Protocol, alike: list[Characteristic], x_name: Text, at: Array | None, labels: Sequence[object] | None
) -> None:
    x, worst = alike[0].x, [one.worst for one in alike if one.varies]
    shown = np.ones(x.size, dtype=bool) if at is None or x.size <= DENSE else np.isin(x, at)
    rows = np.union1d(np.flatnonzero(shown), worst).astype(int)
    named = [labels] if labels is not None and len(labels) == x.size else []
    if not named:  # of two figures at one x, such as the curve's and the point's own, the worse
        margins = np.min([one.margin for one in alike if one.margin is not None], axis=0)
        rows = rows[np.lexsort((margins[rows], x[rows]))]
        rows = rows[np.unique(x[rows], return_index=True)[1]]

    def row(index: int) -> list[object]:
        point = int(rows[index])
        cells: list[object] = [shortest(x, point), *(own[point] for own in named)]
        for one in alike:
            found, allowed = one.written(point)
            cells += [found if one.passed is None or one.passed[point] else same("**{found}**", found=found), allowed]
        return cells

    header: list[object] = [headed(x_name, alike[0].x_unit), *[""] * len(named)]
    for one in alike:
        header += [headed(one.title, one.unit), Text("Limit", "Предел")]
    page.table(header, abridged(rows.size, row))

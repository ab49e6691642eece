"""An uncertainty budget, drawn."""

from collections.abc import Sequence

import numpy as np

from metro.core.text import render
from metro.reporting.figures import BLUE
from metro.reporting.protocol import Protocol

MOST_BARS = 15


def figure(page: Protocol, names: Sequence[object], sds: Sequence[float], unit: object) -> None:
    largest = np.argsort(sds, kind="stable")[-MOST_BARS:]
    drawing, axes = page.canvas(height=0.9 + 0.32 * largest.size)
    axes.barh(range(largest.size), np.take(sds, largest), color=BLUE, height=0.6)
    labels = [render(names[index], page.language) for index in largest]
    axes.set_yticks(range(largest.size), [label if len(label) <= 45 else label[:44] + "…" for label in labels])
    axes.set_xlabel(page.label("standard deviation", "СКО", unit))
    axes.locator_params(axis="x", nbins=6)
    axes.grid(axis="y", visible=False)
    page.figure(drawing, "What each source contributes.", "Вклады источников погрешности.")

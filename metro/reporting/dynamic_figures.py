"""The figures of a report on dynamics."""

from typing import Any

import numpy as np

from metro.core.arrays import Array
from metro.core.text import render, same
from metro.methods.dynamics.work import Work
from metro.reporting.figures import BLUE, GREY, ORANGE, PALE, legend_below, logarithmic
from metro.reporting.protocol import Protocol

MOST_DRAWN = 4000


def _drawn(values: Array) -> np.ndarray:
    """Of a long record, the least and the greatest of each stretch, so that no spike is lost."""
    if (width := 2 * values.size // MOST_DRAWN) < 3:
        return np.arange(values.size)
    stretches = values[: values.size // width * width].reshape(-1, width)
    return np.union1d(*(np.arange(len(stretches)) * width + pick(stretches, axis=1) for pick in (np.argmin, np.argmax)))


def response(page: Protocol, work: Work) -> None:
    fit, units = work.choice.fit, work.recordings.units
    figure, panels = page.canvas(3, height=5, sharex=True, height_ratios=[1, 3, 1.5])
    for record, timed, residuals in zip(
        fit.experiment.records, work.records, fit.experiment.split(fit.residuals), strict=False
    ):
        own = _drawn(residuals)
        own = own[np.argsort(record.t[own], kind="stable")]
        t = record.t[own]
        edges = np.append(min(t[0], timed.moments[0]), t)
        panels[0].step(edges, np.append(timed.input(edges[0]), timed.input(t)), "-", where="pre", color=GREY)
        size = 4 if own.size < 200 else 2
        panels[1].plot(t, record.y[own], "o", color=BLUE, ms=size, alpha=0.5, label=page.label("samples", "отсчёты"))
        panels[1].plot(t, (record.y - residuals)[own], "-", color=ORANGE, label=page.label("fitted model", "модель"))
        panels[2].plot(t, residuals[own], "o", color=BLUE, ms=size, alpha=0.5)
    if work.spikes:  # a code such as −999 is drawn at the edge, so that it does not flatten the response
        times = [work.records[spike.run].t[spike.index] for spike in work.spikes]
        readings = np.clip([spike.reading for spike in work.spikes], *panels[1].get_ylim())
        panels[1].plot(times, readings, "x", color=GREY, label=page.label("spikes", "выбросы"))
    panels[0].set_title(page.label("Input", "Вход", units.x))
    panels[1].set_title(page.label("Output", "Выход", units.y))
    panels[2].set_title(page.label("Residuals", "Остатки", units.y))
    panels[2].axhline(0, color=ORANGE, linewidth=1)
    panels[2].set_xlabel(page.label("Time", "Время", work.recordings.time_unit))
    legend_below(figure)
    page.figure(
        figure, "The record, the rigorous fit and what it leaves.", "Запись, модель строгого расчёта и остатки."
    )


def angular_unit(page: Protocol, work: Work) -> str:
    return page.label("rad/", "рад/") + render(same("{t}", t=work.recordings.time_unit), page.language)


def bode(page: Protocol, work: Work) -> None:
    fitted, usual = work.fitted, work.estimate(rigorous=False)
    omega = np.geomspace(work.frequencies.min() / 1.5, work.frequencies.max() * 1.5, 300)

    def curves(device: Any) -> Array:
        amplitude, phase = device.frequency_response(omega)
        return np.array([np.log(amplitude), np.degrees(phase)])

    centre, reach = curves(fitted.device), np.nan_to_num(fitted.factor(work.study.confidence) * fitted.u(curves))
    figure, panels = page.canvas(3, height=5.4, sharex=True, height_ratios=[2, 2, 1.2])
    for axes, index, undo in ((panels[0], 0, np.exp), (panels[1], 1, np.asarray)):
        low, high = (undo(centre[index] + sign * np.minimum(reach[index], 90 if index else 5)) for sign in (-1, 1))
        axes.fill_between(omega, low, high, color=PALE, label=page.label("its uncertainty", "неопределённость"))
        axes.plot(omega, undo(centre[index]), "-", color=BLUE, label=page.label("rigorous", "строгий расчёт"))
        if usual:
            label = page.label("by the standard", "по стандарту")
            axes.plot(omega, undo(curves(usual.device)[index]), "--", color=ORANGE, label=label)
    panels[2].fill_between(omega, -100 * reach[0], 100 * reach[0], color=PALE, edgecolor=BLUE)
    panels[0].set_title(page.label("Amplitude response", "Амплитудно-частотная характеристика"))
    panels[1].set_title(page.label("Phase response", "Фазочастотная характеристика", "°"))
    panels[2].set_title(page.label("The amplitude’s uncertainty", "Неопределённость амплитуды", "%"))
    panels[2].set_xlabel(page.label("Angular frequency", "Круговая частота", angular_unit(page, work)))
    if np.ptp(centre[0]) > 1:
        logarithmic(panels[0], "y")
    logarithmic(panels[2])
    legend_below(figure)
    page.figure(figure, "The frequency response of the model.", "Частотные характеристики модели.")

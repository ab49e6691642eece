"""A device's dynamics in words."""

from collections.abc import Iterator

import numpy as np

from metro.core.blocks import Block, Table
from metro.core.findings import Check
from metro.core.presentation import plain
from metro.core.rounding import round_together, significant
from metro.core.text import Text, headed, joined, percent, same
from metro.methods.characteristics import summary_table, verdict_sentence
from metro.methods.dynamics.evidence import figures
from metro.methods.dynamics.judging import Judged
from metro.methods.dynamics.titles import TITLES, model_name, unit_of
from metro.methods.dynamics.work import Work

STANDARD, RIGOROUS = Text("By the standard", "По стандарту"), Text("Rigorous", "Строгий расчёт")


def with_interval(figure: tuple[float, float] | None) -> object:
    if figure is None or not figure[1] > 0:
        return figure and significant(figure[0], 4)
    value, reach = round_together(*figure)
    return same("{value} ± {reach}", value=value, reach=reach)


def both_answers(work: Work) -> list[dict[str, tuple[float, float]]]:
    has_delay, confidence = bool(work.fitted.device.dead_time), work.study.confidence
    estimates = [work.estimate(rigorous=False), work.fitted]
    return [
        figures(own, confidence, with_dead_time=own is work.fitted and has_delay) if own else {} for own in estimates
    ]


def conclusion(work: Work, judged: Judged) -> Iterator[Block]:
    if judged.characteristics:
        yield from (verdict_sentence(judged.characteristics), summary_table(judged.characteristics, judged=True))
    usual, model = work.estimate(rigorous=False), work.fitted.device.model
    if not work.choice.findings.is_adequate(work.study.tolerance) and not all(
        own.fitted.is_sound for own in work.parts
    ):
        yield (
            Text("**The model does not fit the record.**", "**Модель не описывает запись.**")
            if work.study.model
            else Text(
                "**No model of the standard fits the record.** The nearest follows.",
                "**Ни одна модель стандарта не описывает запись.** Ниже дана ближайшая.",
            )
        )
    if usual and usual.device.model == model:
        sentence = Text("The dynamic model is **{fitted}**.", "Динамическая модель — **{fitted}**.")
    else:
        sentence = Text(
            "The rigorous fit finds **{fitted}**, and the standard’s procedure {usual}.",
            "Строгий расчёт: **{fitted}**. По стандарту: {usual}.",
        )
    nothing = Text("gives no estimate", "оценка не получена")
    yield joined(
        [
            sentence.fill(fitted=model_name(model), usual=model_name(usual.device.model) if usual else nothing),
            Text("The intervals are at P = {p}.", "Интервалы даны при P = {p}.").fill(p=plain(work.study.confidence)),
        ],
        " ",
    )
    answers, times = both_answers(work), [work.times(rigorous=rigorous) for rigorous in (False, True)]
    rows: list[list[object]] = []
    for key, title in TITLES.items():
        cells = [with_interval(own.get(key)) for own in answers]
        if key in times[0]:
            cells = [significant(own[key], 3) if np.isfinite(own[key]) else None for own in times]
        if key == "settling_time":
            title = same("{title} (±{band})", title=title, band=percent(work.study.band))
        if any(cell is not None for cell in cells):
            rows.append([headed(title, unit_of(work, key)), *cells])
    yield Table(["", STANDARD, RIGOROUS], rows, labels=1, key_column=2)


def checks(work: Work) -> list[Check]:
    found, tolerance = work.choice.findings, work.study.tolerance
    independent = Text("The residuals are independent", "Независимость остатков"), Text("Correlation", "Корреляция")
    adequate = Text("The model fits", "Адекватность модели"), Text("Worst residuals", "Наибольшие остатки")
    if np.isnan(found.noise):
        return [Check("independence", *independent), Check("adequacy", *adequate)]
    allowed = max(2.5 * found.noise, tolerance * found.span)
    return [
        Check("independence", *independent)
        if np.isnan(found.correlation)
        else Check("independence", *independent, not found.is_correlated, found.correlation, found.critical),
        Check("adequacy", *adequate, found.is_adequate(tolerance), found.misfit, allowed),
    ]

"""What the reader must know of the record, the fit and the verdict."""

from collections.abc import Iterator

import numpy as np

from metro.core.findings import Note, note
from metro.core.presentation import plain
from metro.core.rounding import significant
from metro.core.text import Text, joined, same, with_unit
from metro.dynamics import timing
from metro.dynamics.models import lag_count
from metro.methods.dynamics.judging import Judged
from metro.methods.dynamics.titles import TITLES, model_name
from metro.methods.dynamics.wording import both_answers
from metro.methods.dynamics.work import Work


def _cause(work: Work, h: float) -> Text:
    fit = work.choice.fit
    if len(work.parts) > 1:
        return Text(
            "The steps differ among themselves, and each calculation averages them in its own way.",
            "Отклики на перепады различаются, и каждый расчёт усредняет их по-своему.",
        )
    if not work.whole.is_sound:
        return Text(
            "The record does not bear the model out, and each calculation misses it in its own way.",
            "Запись не подтверждает модель, и каждый расчёт отклоняется от неё по-своему.",
        )
    if work.fitted.device.dead_time > 0.05 * h:
        return Text(
            "The standard’s equation has no dead time, and this record shows one.",
            "В уравнении стандарта нет чистого запаздывания, а в записи оно есть.",
        )
    if fit.trial.unsettled:
        return Text(
            "The standard takes the device to start from rest, and it was already moving.",
            "По стандарту изделие вначале находится в покое, а его выходной сигнал уже изменялся.",
        )
    if not fit.sd > 1e-6 * work.choice.findings.span:
        return Text(
            "The record has next to no noise, so the standard’s equation does not describe it exactly, as when a "
            "step falls between samples.",
            "Шума в записи почти нет; значит, уравнение стандарта описывает её неточно, как бывает при перепаде "
            "между отсчётами.",
        )
    return Text(
        "The standard explains each sample by the ones before it, so their noise biases it, the more so the closer "
        "they are. A longer `h` lessens that.",
        "В уравнении стандарта отсчёт выражен через предыдущие, поэтому их шум смещает оценки, и тем сильнее, чем "
        "чаще отсчёты. Смещение уменьшает больший шаг `h`.",
    )


def _parting(work: Work) -> Iterator[Note]:
    usual, fitted, (standard, exact) = work.estimate(rigorous=False), work.fitted, both_answers(work)
    if work.solution is None:
        yield note(
            "uneven-sampling",
            "The standard’s equation needs evenly spaced samples, and an input that is constant between them. Too "
            "few are so, and only the rigorous fit gives coefficients.",
            "Для уравнения стандарта нужны равноотстоящие отсчёты и постоянный между ними вход. Таких отсчётов "
            "слишком мало, поэтому коэффициенты даёт только строгий расчёт.",
        )
        return
    if usual is None:
        yield note(
            "no-standard-estimate",
            "No stable device has the parameters of the standard’s equation, so only the rigorous fit gives "
            "coefficients.",
            "Параметрам уравнения стандарта не отвечает никакое устойчивое звено, поэтому коэффициенты даёт только "
            "строгий расчёт.",
        )
        return
    if usual.device.model == fitted.device.model:
        gaps = [
            abs(standard[key][0] - value) > max(1.5 * np.nan_to_num(reach), 0.01 * abs(value))
            for key, (value, reach) in exact.items()
            if key in standard
        ]
        if not any(gaps):
            return
    advice = Text("Trust the rigorous one.", "Опираться следует на строгий расчёт.")
    if len(work.parts) > 1:
        advice = Text("Trust only the figures of the separate steps.", "Опираться следует на отдельные перепады.")
    elif not work.whole.is_sound:
        advice = Text("Trust neither.", "Ненадёжны оба.")
    yield note(
        "answers-differ",
        "The two answers part. {cause} {advice}",
        "Результаты двух расчётов расходятся. {cause} {advice}",
        cause=_cause(work, work.solution.equations.h),
        advice=advice,
    )


def _of_the_fit(work: Work) -> Iterator[Note]:
    found, trial, study, device = work.choice.findings, work.choice.fit.trial, work.study, work.fitted.device
    if work.groups_differ:
        yield note(
            "not-linear",
            "The dynamics differ between the directions or the parts of the range. One model is only their average; "
            "each direction and part was held against the limits by itself, and the worst is shown (clauses 2.6.1 and "
            "2.6.5).",
            "Динамические свойства зависят от направления перепада или от части диапазона. Общая модель лишь "
            "усредняет их; характеристики сравнивались с пределами отдельно для каждого направления и каждой части, "
            "и приведён худший результат (пп. 2.6.1 и 2.6.5).",
        )
    if work.runs_differ:
        yield note(
            "runs-differ",
            "The runs differ beyond their noise. One model is only their average; each run was held against the "
            "limits by itself, and the worst is shown.",
            "Опыты различаются сильнее, чем объясняет шум. Общая модель лишь усредняет их; с пределами каждый опыт "
            "сравнивался отдельно, и приведён худший результат.",
        )
    if not found.is_adequate(study.tolerance):
        yield note(
            "model-inadequate",
            "The model misses the record by up to {share} % of the response, well beyond the noise. The device may be "
            "of a higher order or not linear, or the input not as stated. Look at the residuals.",
            "Модель отклоняется от записи на величину до {share} % отклика, что заметно больше шума. Возможно, порядок "
            "изделия выше, оно нелинейно или вход отличался от указанного. Проанализируйте остатки.",
            share=significant(100 * found.misfit / found.span, 2),
        )
    if found.is_correlated:
        yield note(
            "autocorrelated",
            "The residuals are correlated, so the rigorous uncertainties were widened {times} times.",
            "Остатки коррелированы, поэтому неопределённости строгого расчёта увеличены (множитель {times}).",
            times=significant(found.inflation**0.5, 2),
        )
    if study.model and study.model != device.model:
        yield note(
            "model-changed",
            "The two models of the second order are one equation, and the damping found makes it {name}.",
            "Обе модели второго порядка — одно уравнение; при найденном демпфировании это {name}.",
            name=model_name(device.model),
        )
    rivals = [own.model for own, worse in work.choice.ranking if worse < 4 and own.model != trial.model]
    if abs(device.damping - 1) < 2 * work.fitted.uncertainties.get("damping", 0):
        rivals.append("oscillatory" if device.model == "second-order" else "second-order")
    if rivals:
        yield note(
            "model-uncertain",
            "Another model fits about as well: {name}. A longer or a cleaner record would tell them apart.",
            "Почти так же хорошо подходит другая модель: {name}. Различить их позволит более длинная или "
            "менее шумная запись.",
            name=model_name(rivals[0]),
        )
    if lag_count(device.model) and device.time_constant < work.recordings.experiment.interval / 2:
        yield note(
            "sampling-too-slow",
            "The response is over within a sample or two, so its shape is hardly seen. Sample faster.",
            "Переходный процесс занимает один-два отсчёта, и его форма почти не видна. Увеличьте частоту отсчётов.",
        )


def _of_the_record(work: Work) -> Iterator[Note]:
    trial, experiment, time = work.choice.fit.trial, work.recordings.experiment, work.recordings.time_unit
    if not experiment.is_timed:
        yield note(
            "step-time-fitted",
            "The table has no input x, so it was taken as one step of size {size}, found at {moment}. The times are "
            "from that moment, and leave out any dead time.",
            "В таблице нет входа x, поэтому принят один перепад величиной {size}; его момент найден по записи: "
            "{moment}. Времена отсчитаны от него и не включают чистого запаздывания.",
            size=plain(work.study.step, 12),
            moment=with_unit(
                joined((significant(own.moments[0], 3, scale=10 * own.interval) for own in work.records), most=10), time
            ),
        )
    if trial.unsettled or (trial.held and not experiment.is_timed):
        yield note(
            "not-at-rest",
            "The output was already moving when the record began. The lags are not affected, but the size of a step "
            "that came before the record cannot be known.",
            "К началу записи выходной сигнал уже изменялся. На постоянные времени это не влияет, но величину "
            "перепада, поданного до начала записи, определить нельзя.",
        )
    if not experiment.has_offset and not work.recordings.matrix:
        yield note(
            "zero-assumed",
            "There is no sample before the input, so the output was taken to start from zero.",
            "Отсчётов до подачи входного сигнала нет, поэтому начальное значение выхода принято нулевым.",
        )
    band, is_long = work.study.band, experiment.y.size > 4 * len(work.records)
    needed = max(timing.fading_time(own.fitted.estimate.device, band / 2) for own in work.parts)
    if any(step.is_adrift for step in work.steps):
        yield note(
            "not-settled",
            "The output is not seen to settle, and no model fits it, so its final value and the times are unknown. "
            "Record for longer.",
            "Установления выходного сигнала в записи не видно, и модель его не описывает, поэтому установившееся "
            "значение и времена неизвестны. Продлите запись.",
        )
    elif is_long and min(own.t[-1] - own.large_jumps[-1] for own in work.records) < needed:
        yield note(
            "not-settled",
            "The record ends before the output settles, which takes about {time} after a step. The final value and "
            "the times rest on the model.",
            "Запись заканчивается до установления выходного сигнала, на которое нужно около {time} после перепада. "
            "Установившееся значение и времена опираются на модель.",
            time=with_unit(significant(needed, 2), time),
        )
    if (width := max((step.width for step in work.steps), default=1)) > 1:
        yield note(
            "response-smoothed",
            "The noise would reach outside the band, so the measured times are from a moving mean of {n} samples, "
            "and are left out where that would blur the rise.",
            "Шум выходил бы за зону установления, поэтому времена измерены по скользящему среднему (отсчётов: {n}); "
            "там, где оно исказило бы фронт, они не приводятся.",
            n=width,
        )
    if work.has_more_steps or len({step.part for step in work.steps}) > 4:
        yield note(
            "too-many-runs",
            "Clause 2.6 allows four parts of the range and ten runs. Where a run has many steps, the times are from "
            "the first ten of each direction in every part.",
            "По п. 2.6 допускается четыре части диапазона и десять наблюдений. Если в опыте много перепадов, времена "
            "найдены по первым десяти перепадам каждого направления во всех частях.",
        )


def _of_the_samples(work: Work) -> Iterator[Note]:
    if work.spikes:
        yield note(
            "spikes",
            "Readings jump away from their neighbours and straight back, as a logger’s glitch or its code for no "
            "value does: {places}. The calculation takes the line between the neighbours in their place. Check "
            "that they are not the device’s own.",
            "Отдельные показания резко отличаются от соседних, как при сбое регистратора или коде отсутствия данных: "
            "{places}. В расчёте они заменены интерполяцией по соседним. Убедитесь, что их дало не само изделие.",
            places=joined(
                (same("{place} ({y})", place=own.place, y=plain(own.reading, 12)) for own in work.spikes[:11]),
                "; ",
                most=10,
            ),
        )
    gap = work.gap()
    if gap > 1.5 * work.recordings.experiment.interval or (gap and work.fitted.device.dead_time):
        yield note(
            "step-in-gap",
            "The input changed somewhere within {gap} between two samples, and was taken to change at the first. "
            "The dead time and the times from the step may be too long by that much, which their uncertainties "
            "leave out.",
            "Вход изменился где-то в промежутке {gap} между отсчётами; за момент перепада принято начало промежутка. "
            "На столько же могут быть завышены чистое запаздывание и времена от перепада; в их неопределённость "
            "это не входит.",
            gap=with_unit(significant(gap, 2), work.recordings.time_unit),
        )


def _named(keys: list[str]) -> Text:
    return joined((Text("“{name}”", "«{name}»").fill(name=TITLES[key]) for key in keys), ", ")


def _of_the_verdict(work: Work, judged: Judged) -> Iterator[Note]:
    if judged.borrowed:
        yield note(
            "judged-by-fit",
            "The standard’s procedure does not give these figures for every run, so the limits were held against "
            "the rigorous fit’s: {names}.",
            "Методика стандарта даёт эти характеристики не для всех опытов или не даёт вовсе, поэтому с пределами "
            "сравнивались значения строгого расчёта: {names}.",
            names=_named(judged.borrowed),
        )
    if times := [key for key in judged.bounded if key != "update_rate"]:
        yield note(
            "judged-by-bound",
            "The record gives only a lower bound of these figures, and that is enough to decide: {names}.",
            "Для этих характеристик запись даёт лишь нижнюю границу, но для заключения её достаточно: {names}.",
            names=_named(times),
        )
    if "update_rate" in judged.bounded:
        yield note(
            "update-rate-unseen",
            "The updates cannot be told apart. The limit was held against the least rate that the record proves, "
            "from how often the rising output moved beyond its noise.",
            "Отдельные обновления в записи неразличимы. С пределом сравнивалась нижняя граница их частоты, найденная "
            "по тому, как часто сигнал на фронте изменялся сильнее шума.",
        )
    estimates = [own for part in work.parts for own in (part.usual, part.fitted.estimate) if own]
    if work.study.limits.time_constant and (pair := [own for own in estimates if own.device.model == "second-order"]):
        longer, shorter = (significant(own, 3) for own in pair[-1].device.time_constants)
        yield note(
            "two-time-constants",
            "For two lags, {longer} and {shorter}, the limit on `time_constant` is held against their geometric "
            "mean, and the response is slower than that suggests. Limit `time_constants` or `t63` to bound it.",
            "У звена с двумя постоянными времени ({longer} и {shorter}) с пределом `time_constant` сравнивается их "
            "среднее геометрическое, а отклик медленнее, чем можно судить по нему. Чтобы ограничить инерционность, "
            "задайте пределы `time_constants` или `t63`.",
            longer=with_unit(longer, work.recordings.time_unit),
            shorter=with_unit(shorter, work.recordings.time_unit),
        )


def notes(work: Work, judged: Judged) -> Iterator[Note]:
    yield from (*_of_the_samples(work), *_parting(work), *_of_the_fit(work), *_of_the_record(work))
    yield from _of_the_verdict(work, judged)

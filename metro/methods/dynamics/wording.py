"""A device's dynamics in words."""

from collections.abc import Iterator

import numpy as np

from metro.core.blocks import Block, Table
from metro.core.findings import Check, Note, note
from metro.core.presentation import plain
from metro.core.rounding import round_together, significant
from metro.core.text import Text, headed, joined, percent, same, with_unit
from metro.dynamics import timing
from metro.dynamics.models import MODELS, lag_count
from metro.methods.characteristics import summary_table, verdict_sentence
from metro.methods.dynamics.judging import TITLES, Judged, figures, unit_of
from metro.methods.dynamics.work import Work

NAMES = {
    "static": Text("no lag", "безынерционное звено"),
    "integrator": Text("an ideal integrator", "идеальное интегрирующее звено"),
    "first-order": Text("a first-order lag", "апериодическое звено 1-го порядка"),
    "differentiator": Text("an ideal differentiator", "идеальное дифференцирующее звено"),
    "lagged-differentiator": Text("a differentiator with a lag", "дифференцирующее звено с замедлением"),
    "oscillatory": Text("an oscillator", "колебательное звено"),
    "lagged-integrator": Text("an integrator with a lag", "интегрирующее звено с замедлением"),
    "second-order": Text("two lags in series", "апериодическое звено 2-го порядка"),
}
STANDARD, RIGOROUS = Text("By the standard", "По стандарту"), Text("Rigorous", "Строгий расчёт")


def model_name(model: str) -> Text:
    return Text("{name} (model {row})", "{name} (модель {row})").fill(name=NAMES[model], row=MODELS.index(model) + 1)


def with_interval(figure: tuple[float, float] | None) -> object:
    if figure is None or not figure[1] > 0:
        return figure and significant(figure[0], 4)
    value, reach = round_together(*figure)
    return same("{value} ± {reach}", value=value, reach=reach)


def _answers(work: Work) -> list[dict[str, tuple[float, float]]]:
    has_delay, confidence = bool(work.fitted.device.dead_time), work.study.confidence
    estimates = [work.estimate(rigorous=False), work.fitted]
    return [
        figures(own, confidence, with_dead_time=own is work.fitted and has_delay) if own else {} for own in estimates
    ]


def conclusion(work: Work, judged: Judged) -> Iterator[Block]:
    if judged.characteristics:
        yield from (verdict_sentence(judged.characteristics), summary_table(judged.characteristics, judged=True))
    usual, model = work.estimate(rigorous=False), work.fitted.device.model
    if not work.choice.findings.is_adequate(work.study.tolerance) and not work.groups_differ:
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
    answers, times = _answers(work), [work.times(rigorous=rigorous) for rigorous in (False, True)]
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
    if np.isnan(found.correlation):
        return [Check("independence", *independent), Check("adequacy", *adequate)]
    allowed = max(2.5 * found.noise, tolerance * found.span)
    return [
        Check("independence", *independent, not found.is_correlated, found.correlation, found.critical),
        Check("adequacy", *adequate, found.is_adequate(tolerance), found.misfit, allowed),
    ]


def _parting(work: Work) -> Iterator[Note]:
    usual, fitted, (standard, exact) = work.estimate(rigorous=False), work.fitted, _answers(work)
    if work.solution is None:
        yield note(
            "uneven-sampling",
            "The standard’s equation needs evenly spaced samples, and an input that is constant between them. Too "
            "few are so, and only the rigorous fit gives coefficients.",
            "Для уравнения стандарта нужны равноотстоящие отсчёты и постоянный между ними вход. Таких отсчётов "
            "слишком мало, поэтому коэффициенты даёт только строгий расчёт.",
        )
        return
    if usual and usual.device.model == fitted.device.model:
        gaps = [
            abs(standard[key][0] - value) > max(1.5 * np.nan_to_num(reach), 0.01 * abs(value))
            for key, (value, reach) in exact.items()
            if key in standard
        ]
        if not any(gaps):
            return
    cause = Text(
        "The standard explains each sample by the ones before it, so their noise biases it, the more so the closer "
        "they are. A longer `h` lessens that.",
        "В уравнении стандарта отсчёт выражен через предыдущие, поэтому их шум смещает оценки, и тем сильнее, чем "
        "чаще отсчёты. Смещение уменьшает больший шаг `h`.",
    )
    if fitted.device.dead_time > 0.05 * work.solution.equations.h:
        cause = Text(
            "The standard’s equation has no dead time, and this device has one.",
            "В уравнении стандарта нет чистого запаздывания, а у этого изделия оно есть.",
        )
    yield note(
        "answers-differ",
        "The two answers part. {cause} {advice}",
        "Результаты двух расчётов расходятся. {cause} {advice}",
        cause=cause,
        advice=Text("Trust the rigorous one.", "Опираться следует на строгий расчёт.")
        if work.choice.findings.is_adequate(work.study.tolerance)
        else Text("The model does not fit, so trust neither.", "Модель неадекватна, поэтому ненадёжны оба."),
    )


def _of_the_fit(work: Work) -> Iterator[Note]:
    found, trial, study, device = work.choice.findings, work.choice.fit.trial, work.study, work.fitted.device
    if work.groups_differ:
        yield note(
            "not-linear",
            "The dynamics differ between the directions or the parts of the range. One model is only their average; "
            "the limits were held against each (clauses 2.6.1 and 2.6.5).",
            "Динамические свойства зависят от направления перепада или от части диапазона. Общая модель лишь "
            "усредняет их; с пределами сравнивалась каждая отдельно (пп. 2.6.1 и 2.6.5).",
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
    needed = timing.fading_time(work.fitted.device, work.study.band / 2)
    last = [own.t[-1] - own.moments[np.abs(own.sizes) >= np.abs(own.sizes).max() / 5][-1] for own in work.records]
    if min(last) < needed and experiment.y.size > 4 * len(work.records):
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
            "Clause 2.6 allows four parts of the range and ten runs. The times are from the first ten steps of each "
            "direction in every part.",
            "По п. 2.6 допускается четыре части диапазона и десять наблюдений. Времена найдены по первым десяти "
            "перепадам каждого направления во всех частях.",
        )


def notes(work: Work, judged: Judged) -> Iterator[Note]:
    yield from (*_parting(work), *_of_the_fit(work), *_of_the_record(work))
    if judged.borrowed:
        yield note(
            "judged-by-fit",
            "Judged by the rigorous fit, since the standard’s procedure gives no figure here: {names}.",
            "Оценено по строгому расчёту, поскольку методика стандарта здесь не даёт значения: {names}.",
            names=joined((Text("“{name}”", "«{name}»").fill(name=TITLES[key]) for key in judged.borrowed), ", "),
        )
    if work.study.limits.update_rate and np.isnan(work.times(rigorous=False)["update_rate"]):
        yield note(
            "update-rate-unseen",
            "The output holds no value from sample to sample, so the update rate is only known to be at least the "
            "sampling rate. That was judged; sample faster to learn more.",
            "Выходной сигнал меняется от отсчёта к отсчёту, поэтому известно лишь, что частота обновления не ниже "
            "частоты отсчётов. С пределом сравнивалась она; для уточнения увеличьте частоту отсчётов.",
        )

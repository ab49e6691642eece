"""The report's sections on how a measure's value was found, one for each kind."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from metro.approval.comparisons import COVERAGE_FACTORS
from metro.core.presentation import plain
from metro.core.rounding import guarded, significant
from metro.core.text import Text, headed, joined, same
from metro.methods.measure.work import Work
from metro.reporting.figures import BLUE, PALE, RED, legend_below
from metro.reporting.protocol import Protocol
from metro.reporting.reading_sections import READINGS, Column, columns, listed_readings, stated, symbol


def _each(page: Protocol, work: Work, *listed: Column | None, labels: int = 0) -> None:
    """A table with a row for each value of the measure."""
    nominal = None
    if work.nominal is not None and len(work.values) > 1:
        nominal = headed(Text("Nominal", "Номинал"), work.judge.unit), stated(work.nominal)
    columns(page, len(work.values), nominal, *listed, labels=labels and labels + bool(nominal))


def _value(work: Work) -> Column:
    return symbol("Y", work.judge.unit), [guarded(one.standard.value, one.standard.sd) for one in work.values]


def _bounds(work: Work) -> tuple[Column, Column]:
    exact = headed(symbol(r"\Delta"), Text("rigorous", "строгий расчёт")), [one.exact.bound for one in work.values]
    return (symbol(r"\Delta"), [one.standard.bound for one in work.values]), exact


def _sequence(page: Protocol, values: Any, removed: Sequence[int], label: str) -> None:
    kept = np.delete(values, removed)
    drawing, axes = page.canvas(height=2.8)
    mean, sd = kept.mean(), kept.std(ddof=1)
    axes.axhspan(mean - sd, mean + sd, color=PALE, label=page.label("mean ± one SD", "среднее ± СКО"))
    axes.plot(np.arange(1, values.size + 1), values, "o-" if values.size < 200 else "-", color=BLUE, linewidth=0.6)
    if removed:
        marks = {"color": RED, "fillstyle": "none", "markersize": 11, "label": page.label("removed", "исключено")}
        axes.plot(np.add(removed, 1), values[removed], "o", **marks)
    axes.set(xlabel=page.label("number", "номер"), ylabel=label)
    axes.locator_params(axis="x", integer=True)
    legend_below(drawing)
    page.figure(drawing, "The results in the table’s order.", "Результаты в порядке записи.")


def direct(page: Protocol, work: Work) -> None:
    steps, unit, study = [one.steps for one in work.values], work.judge.unit, work.study
    page.section("Readings", "Результаты измерений")
    page.how_read("data")
    if work.table and "position" in work.table.labels:
        places, y = work.table.continued("position"), work.table.numbers["y"]
        names = list(dict.fromkeys(places.tolist()))
        read: Column = headed(READINGS, unit), lambda row: listed_readings(y[places == names[row]])
        columns(page, len(names), (Text("Position", "Место"), names), read, labels=2)
        page.say("The results are the means at each position:", "Результатами служат средние в каждом месте:")
    _each(page, work, (headed(READINGS, unit), lambda i: listed_readings(steps[i].readings)), labels=1)
    if len(steps) == 1:
        removed = [index for index, *_ in steps[0].blunders if steps[0].removes]
        _sequence(page, steps[0].readings, removed, page.label("reading", "показание", unit))
    if blunders := [[plain(one.readings[i], 15), *figures] for one in steps for i, *figures in one.blunders]:
        page.say("Grubbs’s test at 5 % singles out:", "Критерий Граббса (уровень значимости 5 %) выделяет:")
        page.table([Text("Reading", "Показание"), same("$G$"), Text("Critical", "Критическое")], blunders[:60])

    page.section("The value and its bound", "Значение и границы погрешности")
    page.say(
        "Clause 11.2 calls on GOST R 8.736-2011, which the program takes from secondary sources. "
        "$S$ is the standard deviation of a "
        "reading, and $\\Theta_i$ are the systematic errors’ bounds: {bounds}.{correction}",
        "Пункт 11.2 ссылается на ГОСТ Р 8.736-2011, реализованный в программе по вторичным источникам. "
        "$S$ — СКО показания, "
        "$\\Theta_i$ — границы неисключённых систематических погрешностей (НСП): {bounds}.{correction}",
        bounds=joined(limit.text for limit in study.systematic) if study.systematic else Text("none", "нет"),
        correction=Text(" The mean is corrected by {c}.", " К среднему прибавлена поправка {c}.").fill(
            c=plain(study.correction, 15)
        )
        if study.correction
        else "",
    )
    if np.count_nonzero(steps[0].bounds) < 3:
        page.equation(r"\Theta = \sum|\Theta_i|, \qquad S_\Theta = \Theta/\sqrt{3}")
    else:
        factor = plain(steps[0].found.systematic_bound / np.linalg.norm(steps[0].bounds))
        page.equation(r"\Theta = {k}\sqrt{\sum\Theta_i^2}, \qquad S_\Theta = \sqrt{\sum\Theta_i^2/3}", k=factor)
    page.equation(
        r"S_Y = S/\sqrt{n}, \qquad K = \frac{t\,S_Y + \Theta}{S_Y + S_\Theta}, \qquad "
        r"\Delta = K\sqrt{S_Y^2 + S_\Theta^2}"
    )
    found = [one.found for one in steps]
    _each(
        page,
        work,
        (symbol("n"), [one.count for one in steps]),
        _value(work),
        (symbol("S_Y"), [significant(float(one.sd_mean), 4) for one in found]),
        (symbol("t"), [significant(one.t, 4) for one in found]),
        (symbol(r"\Theta"), [plain(one.systematic_bound, 4) for one in found]),
        (symbol("K"), [significant(float(one.factor), 4) for one in found]),
        *_bounds(work),
    )
    _exact_sum(page)
    if not np.isnan(work.values[0].inhomogeneity):
        page.say(
            "The inhomogeneity is half the range of the results (clause 11.2.3).",
            "Неоднородность — половина размаха результатов (п. 11.2.3).",
        )


def _exact_sum(page: Protocol) -> None:
    page.say(
        "The rigorous bound comes from the errors’ own distributions, with Student’s for the scatter.",
        "Строгий расчёт учитывает законы распределения составляющих; для разброса взято распределение Стьюдента.",
    )


def compared(page: Protocol, work: Work) -> None:
    steps, unit = [one.steps for one in work.values], work.judge.unit
    number, is_ratio = steps[0].formula, work.study.kind == "ratio"
    if work.table:
        page.section("Readings", "Результаты измерений")
        page.how_read("data")
        names = {"test": Text("This measure", "Испытываемая мера"), "reference": Text("Reference", "Эталон")}
        listed: list[Column] = [
            (names[role], [listed_readings(one.pairs[role]) for one in steps]) for role in steps[0].pairs
        ] or [(Text("Differences", "Разности"), [listed_readings(one.values) for one in steps])]
        _each(page, work, *listed, labels=2)
        if len(steps) == 1:
            label = page.label("ratio", "отношение") if is_ratio else page.label("difference", "разность", unit)
            _sequence(page, steps[0].values, [], label)
    page.section("The value and its bound", "Значение и границы погрешности")
    page.say(
        "$X_0$ is the reference measure’s value, $\\Delta_0$ the limit of its error, and $\\sigma_c$ the comparator’s "
        "standard deviation. Formula ({number}) is reconstructed in the program from a damaged copy.",
        "$X_0$ — значение эталонной меры, $\\Delta_0$ — предел её погрешности, $\\sigma_c$ — СКО погрешности "
        "компаратора. Формула ({number}) восстановлена в программе по повреждённой копии МИ.",
        number=number,
    )
    if steps[0].pairs:
        page.equation("R_j = Z_j/Z_{0j}" if is_ratio else "R_j = Z_j - Z_{0j}", 33 if is_ratio else 26)
    if work.table:
        page.equation(r"R = \frac{1}{n}\sum R_j, \qquad \sigma_R = \sqrt{\frac{\sum(R_j - R)^2}{n(n - 1)}}", "27, 28")
    formulas = {
        25: r"Y = X_0 + R, \qquad \sigma = \sqrt{\Delta_0^2/3 + \sigma_R^2}",
        30: r"Y = X_0 + R, \qquad \sigma = \sqrt{\Delta_0^2/3 + \sigma_R^2 + (R\,\sigma_c)^2}",
        31: r"Y = X_0, \qquad \sigma = \sqrt{\Delta_0^2/3 + \sigma_c^2}",
        36: r"\sigma = |Y|\sqrt{(\Delta_0/X_0)^2/3 + (\sigma_R/R)^2 + (a\,\sigma_c)^2}",
    }
    if is_ratio:
        page.equation(r"Y = X_0\,R, \qquad a = 1/X_0 - 1/Y", "34, 35")
    page.equation(formulas[number], number)
    page.equation(r"\Delta = {k}\,\sigma", 32, k=plain(COVERAGE_FACTORS[work.study.confidence]))
    _each(
        page,
        work,
        (symbol("X_0", unit), [plain(one.reference, 15) for one in steps]),
        (symbol(r"\Delta_0"), [plain(one.reference_error) for one in steps]),
        (symbol(r"\sigma_c"), [plain(one.comparator_sd) for one in steps]) if number != 25 else None,
        (symbol("n"), [one.values.size for one in steps]) if work.table else None,
        (symbol("R"), [guarded(one.mean, one.sd_mean) for one in steps]) if work.table else None,
        (symbol(r"\sigma_R"), [one.sd_mean for one in steps]) if work.table else None,
    )
    _each(page, work, _value(work), (symbol(r"\sigma"), [one.standard.sd for one in work.values]), *_bounds(work))
    _exact_sum(page)


def indirect(page: Protocol, work: Work) -> None:
    (value,) = work.values
    inputs, found, unit = value.steps.inputs, value.steps.found, work.judge.unit
    if work.table:
        page.section("Readings", "Результаты измерений")
        page.how_read("data")
        rows = [[name, listed_readings(one.readings)] for name, one in inputs.items() if one.readings.size]
        page.table([Text("Quantity", "Величина"), READINGS], rows, labels=2)
    page.section("The value and its bound", "Значение и границы погрешности")
    page.say(
        "The model is Y = {model}. Clause 11.3 calls on MI 2083, which the program lacks, so the errors are propagated "
        "as in JCGM 100. $u_A$ is the scatter of a mean, $u_B$ comes from the stated errors, and $c$ is the model’s "
        "derivative.",
        "Уравнение измерений: Y = {model}. Пункт 11.3 ссылается на МИ 2083, которая в программе не реализована, "
        "поэтому расчёт выполнен "
        "по JCGM 100. Здесь $u_A$ — СКО среднего, $u_B$ — СКО по заданным погрешностям, $c$ — производная.",
        model=work.study.model,
    )
    columns(
        page,
        len(inputs),
        (Text("Quantity", "Величина"), list(inputs)),
        (
            Text("Value", "Значение"),
            [guarded(one.value, np.hypot(one.u_readings, one.u_stated)) for one in inputs.values()],
        ),
        (symbol("u_A"), [one.u_readings for one in inputs.values()]),
        (symbol("u_B"), [one.u_stated for one in inputs.values()]),
        (symbol("c"), found.sensitivities),
        (symbol(r"|c|\,u", unit), [source.sd for source in value.budget]),
        labels=1,
    )
    page.equation(
        r"\sigma^2 = \sum c_i^2 (u_{Ai}^2 + u_{Bi}^2)" + " + V" * work.study.paired + r", \qquad \Delta = k\,\sigma"
    )
    if work.study.paired:
        page.say(
            "The readings were taken together, and their covariances add $V$ = {v}.",
            "Показания сняты одновременно; их ковариации дают слагаемое $V$ = {v}.",
            v=found.from_correlation,
        )
    degrees: Column = symbol(r"\nu"), [significant(found.dof, 3)]
    _each(page, work, _value(work), (symbol(r"\sigma"), [found.sd]), degrees, (symbol("k"), [found.k]), *_bounds(work))
    page.say(
        "$k$ is Student’s factor, with $\\nu$ degrees of freedom by Welch and Satterthwaite. The rigorous interval, "
        "from a million simulated results, runs from {lower} to {upper}.",
        "$k$ — коэффициент Стьюдента при числе степеней свободы $\\nu$ по Уэлчу — Саттертуэйту. Строгий интервал, "
        "найденный методом Монте-Карло по миллиону испытаний: от {lower} до {upper}.",
        lower=guarded(found.value + value.exact.lower, 10 * found.sd),
        upper=guarded(found.value + value.exact.upper, 10 * found.sd),
    )

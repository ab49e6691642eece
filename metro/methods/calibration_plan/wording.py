"""A calibration plan in plain words."""

from collections.abc import Iterator

from metro.core.blocks import Block, Table
from metro.core.findings import Note, note
from metro.core.rounding import exact, significant, to_place
from metro.core.text import Text, headed, with_unit
from metro.methods.base import Verdict
from metro.methods.calibration_plan.work import Work

PRACTICAL_REPLICATES = 30
PRACTICAL_MIXTURES = 20


def conclusion(work: Work, verdict: Verdict) -> list[Block]:
    study, chosen = work.study, work.standard
    figures = {
        "N": chosen.mixtures,
        "n": chosen.replicates,
        "least_n": to_place(work.least_replicates, -2, "up"),
        "formula": 17 if study.correlated else 16,
        # An allowance is rounded down, so that keeping to the printed one is enough.
        "allowed": with_unit(
            to_place(work.allowed_error, exact(work.allowed_error).adjusted() - 2, "down"), study.units.x
        ),
        "largest": with_unit(significant(work.bound.max(), 3), study.units.x),
    }
    opening = {
        None: Text(
            "**Mixtures to prepare: {N}. Readings of each: {n}.**",
            "**Число смесей: {N}. Число измерений каждой: {n}.**",
        ),
        "pass": Text(
            "**The plan meets the standard’s conditions** (mixtures: {N}; readings of each: {n}).",
            "**План отвечает условиям Рекомендаций** (число смесей: {N}; измерений каждой: {n}).",
        ),
        "fail": Text(
            "**The plan does not meet the standard’s conditions** (mixtures: {N}; readings of each: {n}).",
            "**План не отвечает условиям Рекомендаций** (число смесей: {N}; измерений каждой: {n}).",
        ),
    }[verdict]
    reasons = Text(
        "Formula (15) asks for n ≥ {least_n}. Formula ({formula}) allows the mixtures an error of {allowed}, "
        "and their largest is {largest}.",
        "По формуле (15) требуется n ≥ {least_n}. Формула ({formula}) допускает погрешность смесей {allowed}; "
        "наибольшая фактическая — {largest}.",
    )
    plans = [(Text("This plan", "Этот план"), chosen), (Text("Rigorous plan", "Строгий расчёт"), work.exact)]
    header = [
        "",
        Text("Mixtures", "Смесей"),
        Text("Readings of each", "Измерений каждой"),
        headed(Text("Largest u", "Наибольшая u"), study.units.y),
        Text("Target", "Требуется"),
    ]
    rows = [
        [
            name,
            plan.mixtures,
            plan.replicates,
            to_place(plan.largest_u, exact(plan.largest_u).adjusted() - 2, "up"),
            exact(study.target_uncertainty),
        ]
        for name, plan in plans
        if plan
    ]
    return [opening.fill(**figures), reasons.fill(**figures), Table(header, rows, labels=1)]


def cautions(work: Work) -> Iterator[Note]:
    chosen = work.standard
    if not work.meets_target(chosen):
        advice = Text(
            "The rigorous plan meets it over the whole range.", "Строгий план выполняет требование во всём диапазоне."
        )
        if work.exact is None:
            advice = Text(
                "No plan of up to 1000 mixtures meets it: use better ones.",
                "Требование не выполнит и тысяча смесей: нужны более точные.",
            )
        yield note(
            "target-missed",
            "At an end of the range this plan gives {ratio} times the target uncertainty. The standard’s conditions "
            "leave out the scatter, and the growth of the uncertainty away from the middle. {advice}",
            "На краю диапазона неопределённость по этому плану в {ratio} раза больше требуемой. Условия Рекомендаций "
            "не учитывают разброс показаний и рост неопределённости к краям. {advice}",
            ratio=significant(chosen.largest_u / work.study.target_uncertainty, 3),
            advice=advice,
        )
    if work.least_replicates > PRACTICAL_REPLICATES or (work.least_mixtures or 0) > PRACTICAL_MIXTURES:
        yield note(
            "plan-impractical",
            "The standard asks for more than a laboratory usually does. Many readings mean that "
            "the best mixture is far better than the instrument needs; many mixtures, that they "
            "are too coarse for the target.",
            "Рекомендации требуют необычно большого объёма работ. Большое число измерений означает, что лучшая смесь "
            "избыточно точна для прибора; большое число смесей — что они слишком грубы.",
        )
    if chosen.mixtures == 2:
        yield note(
            "linearity-untested",
            "Two mixtures cannot show a curve. Use this plan only where linearity is already established.",
            "По двум смесям нельзя обнаружить нелинейность. Такой план годится, только если линейность уже доказана.",
        )

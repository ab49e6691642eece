"""`influence`: an influence function and the additional error, by MI 3592 clauses 9.4, 9.6 and 10.3."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from metro.core.blocks import Block
from metro.core.findings import Note, note
from metro.core.presentation import plain
from metro.core.text import Text, with_unit
from metro.methods import procedure
from metro.methods.base import Method, Outcome, compare_verdicts
from metro.methods.characteristics import conformity_entries, verdict_of
from metro.methods.common import MOST_LISTED, units_of
from metro.methods.conformity import MI_3592
from metro.methods.fit.findings import adequacy, curve_notes, parameter_table
from metro.methods.influence.work import Fitting, InfluenceStudy, Work, investigate
from metro.methods.result import records
from metro.reading.studies import StudyFile

ON_SCATTER = Text("The model of the scatter", "Модель влияния на СКО")


def _effect_entries(work: Work, fitting: Fitting, *, rigorous: bool) -> dict[str, Any]:
    effect, data, levels = fitting.effects[rigorous], fitting.curve.data, work.levels
    at = np.searchsorted(effect.influence, levels.x)
    points = records(
        influence=levels.x,
        n=levels.count,
        mean=levels.mean,
        sd=levels.sd,
        change=data.y,
        fitted=effect.value[at],
        upper=effect.boundary.size[at],
    )
    return effect.estimate.entries() | {
        "coefficient": effect.coefficient,
        "deviation": effect.deviation,
        "additional_error": effect.boundary.size.max(),
        "points": points if len(points) <= MOST_LISTED else None,
    }


def _entries(work: Work, *, rigorous: bool) -> dict[str, Any]:
    return (
        _effect_entries(work, work.mean, rigorous=rigorous)
        | {"scatter": work.scatter and _effect_entries(work, work.scatter, rigorous=rigorous)}
        | conformity_entries(work.characteristics(rigorous=rigorous))
    )


def described(fitting: Fitting, unit: str) -> Text:
    """The function as typed, and what its x means."""
    meaning = Text("the influence less {origin}", "отклонение влияющей величины от {origin}")
    return Text("**Ψ = {model}**, where x is {meaning}", "**Ψ = {model}**, где x — {meaning}").fill(
        model=fitting.curve.standard.fit.model.text,
        meaning=meaning.fill(origin=with_unit(plain(fitting.origin, 12), unit))
        if fitting.origin
        else Text("the influence", "влияющая величина"),
    )


def _conclusion(work: Work) -> Iterator[Block]:
    yield from work.judge.conclusion(work.characteristics(rigorous=False))
    yield Text("The influence function is {function}:", "Функция влияния: {function}:").fill(
        function=described(work.mean, work.units.x)
    )
    yield parameter_table(work.mean.curve)


def _notes(work: Work) -> Iterator[Note]:
    yield from curve_notes(work.mean.curve)
    if work.scatter:
        # Without a limit on it, the scatter's band is no result that anyone will quote.
        wanted = work.study.limits.sd_change
        yield from (
            one for one in curve_notes(work.scatter.curve, ON_SCATTER) if wanted or one.id == "model-inadequate"
        )
        yield from procedure.reading_notes(work.levels.count, "10.3.1")
    yield from work.judge.notes(work.characteristics(rigorous=False))
    if work.levels.x.size < 3:
        yield note(
            "too-few-points",
            "Two values of the influence cannot show a curve. "
            "Clause 9.4.1 takes the lowest, the nominal and the highest.",
            "По двум значениям влияющей величины нелинейность не видна. По п. "
            "9.4.1 берут наименьшее, номинальное и наибольшее.",
        )


def run(study: InfluenceStudy, file: StudyFile) -> Outcome:
    work = investigate(study, file)
    verdict, exact_verdict = (verdict_of(work.characteristics(rigorous=rigorous)) for rigorous in (False, True))
    check, suspicions = procedure.outlier_check(work.levels, work.table)
    of_scatter = [adequacy(work.scatter.curve, "scatter-adequacy", ON_SCATTER)] if work.scatter else []
    notes = [*compare_verdicts(verdict, exact_verdict), *work.table.notes, *suspicions]
    return Outcome(
        results=_entries(work, rigorous=False),
        rigorous=_entries(work, rigorous=True),
        conclusion=list(_conclusion(work)),
        work=work,
        verdict=verdict,
        checks=[adequacy(work.mean.curve), *of_scatter, check],
        notes=[*notes, *units_of(study.units, work.table, "influence")[1], *_notes(work)],
        tables={"data": work.table},
    )


METHOD = Method(Text("Influence function", "Функция влияния"), MI_3592, InfluenceStudy, run)

"""The frame in which errors and limits are stated: the nominal characteristic, the side and the form."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from metro.approval.conformity import Bounds
from metro.core.arrays import Array, floats
from metro.core.errors import refuse
from metro.core.findings import Note, note
from metro.core.limits import Limit, Tolerance, percent_of_percent
from metro.core.presentation import plain
from metro.core.roots import is_monotonic, spanning
from metro.core.rounding import significant
from metro.core.text import Text, quoted, same, with_unit
from metro.fitting import Model, fit
from metro.instrument import forms, nominal
from metro.instrument.forms import Form
from metro.instrument.nominal import Nominal
from metro.instrument.significance import PRECISE, ROUGH, Criteria
from metro.methods.characteristics import FORMS
from metro.methods.instrument.study import Described
from metro.reading.headers import Role
from metro.reading.schema import Units
from metro.reading.studies import StudyFile
from metro.reading.tables import DataTable, read_table

X = Role("x", ("input", "reference", "вход", "входной сигнал", "эталон", "значение эталона"))
Y = Role("y", ("output", "reading", "выход", "выходной сигнал", "показание", "показания"), repeats=True)


@dataclass(frozen=True)
class Setting:
    study: Described
    file: StudyFile
    units: Units
    nominal: Nominal
    described: Text
    """The nominal characteristic, in words or as typed."""
    nominal_table: DataTable | None
    ends: tuple[float, float]

    def span(self, side: str) -> float:
        """What a reduced error is divided by."""
        if side == self.study.side and self.study.normalizing_value:
            return self.study.normalizing_value
        span = float(np.ptp(floats(self.ends) if side == "input" else self.nominal.output(floats(self.ends))))
        with self.file.blame("range"):
            if not span:
                raise refuse("a share of the span needs `range:`.", "для приведённой погрешности нужен ключ `range:`.")
        return span

    @property
    def form(self) -> Form:
        study = self.study
        return Form(study.side, study.form, self.span(study.side) if study.form == "reduced" else 1)

    @property
    def unit(self) -> object:
        if self.study.form == "reduced" and self.study.normalizing_value:
            return Text("% of {value}", "% от {value}").fill(value=plain(self.study.normalizing_value, 12))
        return FORMS.get(self.study.form, self.units.x if self.study.side == "input" else self.units.y)

    @property
    def scale(self) -> float:
        """Dividing by it gives a figure in that unit."""
        return 1 if self.study.form == "absolute" else 0.01

    @property
    def criteria(self) -> Criteria:
        usual = vars(PRECISE if self.study.mode == "precise" else ROUGH)
        return Criteria(**usual | self.study.criteria.model_dump(exclude_none=True))

    def size(
        self,
        limit: Limit,
        x: Array,
        y: Array,
        *location: str,
        side: str = "",
        form: Form | None = None,
        both_ways: bool = False,
    ) -> Array:
        """A limit in the errors' form, or in another. In an expression, x is the input on either side."""
        side = side or self.study.limits_side or self.study.side
        with self.file.blame(*location):
            stated = limit.stated(x)
        if limit.form != "absolute":
            stated = stated * (self.span(side) if limit.form == "reduced" else np.abs(x if side == "input" else y))
        return forms.limit_in_form(stated, side, x, y, self.nominal, form or self.form, both_ways=both_ways)

    def limits(self, x: Array, y: Array, *, form: Form | None = None, both_ways: bool = False) -> dict[str, Bounds]:
        found = {}
        for key, limit in self.tolerances.items():
            below, above = (
                self.size(side, x, y, "limits", key, form=form, both_ways=both_ways)
                if side
                else np.full(x.size, np.inf)
                for side in (limit.below, limit.above)
            )
            if key in ("error", "systematic"):
                # A limit is on the error itself, whose sign turns on a falling curve and over a negative value.
                is_across = (self.study.limits_side or self.study.side) != (form or self.form).side
                turns = ((self.nominal.slope(x) < 0) & is_across) ^ ((form or self.form).divisor(x, y) < 0)
                below, above = np.where(turns, above, below), np.where(turns, below, above)
            found[key] = Bounds(-below, above)
        return found

    @property
    def tolerances(self) -> dict[str, Tolerance]:
        stated = {key: limit for key, limit in self.study.limits if limit}
        return {key: Tolerance(None, limit) if isinstance(limit, Limit) else limit for key, limit in stated.items()}

    def notes(self) -> Iterator[Note]:
        study, sides = self.study, [side for limit in self.tolerances.values() for side in limit.sides]
        unit = self.units.x if (study.limits_side or study.side) == "input" else self.units.y
        yield from [message for side in sides for message in percent_of_percent(side, unit)][:1]
        if study.form == "reduced" and (bare := [s for s in sides if s.form == "relative" and s.text.endswith("%")]):
            yield note(
                "percent-of-value",
                "The errors are reduced, but the limit {limit} is a share of each point’s own value. "
                "Write `% of span` if you meant the span, or `% rel` to confirm.",
                "Погрешности приведённые, но предел {limit} взят как доля значения в каждой точке. "
                "Напишите `% диапазона`, если имелся в виду диапазон, или `% отн.`, чтобы подтвердить.",
                limit=quoted(bare[0].text),
            )
        if study.form != "absolute" and (bare := [s for s in sides if s.form == "absolute" and "%" not in s.text]):
            yield note(
                "limit-is-absolute",
                "The errors are in %, but the limit {limit} has no % and was taken in the signal’s own units. "
                "For an accuracy class, write `% of span`.",
                "Погрешности выражены в %, а предел {limit} записан без % и принят в единицах сигнала. "
                "Для класса точности пишите `% диапазона`.",
                limit=quoted(bare[0].text),
            )
        uses_span = study.form == "reduced" or any(side.form == "reduced" for side in sides)
        if uses_span and not (study.range or study.normalizing_value or self.nominal_table):
            yield note(
                "span-assumed",
                "No `range` is given, so the span was taken between the outer test points: {span}.",
                "Диапазон (`range`) не задан, поэтому он взят между крайними точками: {span}.",
                span=with_unit(plain(self.ends[1] - self.ends[0], 12), self.units.x),
            )


def setting_of(study: Described, file: StudyFile, units: Units, x: Array, y: Array | None = None) -> Setting:
    """`x` and `y` are the points' means."""
    keys, table, ends = study.nominal, None, study.range or (float(x.min()), float(x.max()))
    low, high = min(ends[0], x.min()), max(ends[1], x.max())
    if low == high:
        low, high = low - 1e-3 * (abs(low) or 1), high + 1e-3 * (abs(high) or 1)
    if keys is None:
        function, described = nominal.straight(0, 1), same("y = x")
    elif keys.table:
        table = read_table(keys.table, [X, Y], file.folder, "nominal")
        function, described = (
            _from_table(table),
            Text("the table {name}", "таблица {name}").fill(name=table.source.name),
        )
        ends = study.range or (float(table.numbers["x"].min()), float(table.numbers["x"].max()))
    elif keys.expression:
        function = nominal.from_expression(keys.expression, low, high)
        described = same("y = {text}", text=keys.expression.text)
    else:
        with file.blame("nominal"):
            if y is None or np.unique(x).size < 3:
                raise refuse(
                    "`fit` needs readings at three points.", "для `fit` нужны показания хотя бы в трёх точках."
                )
        offset, slope = fit(Model("a + b*x"), x, y).parameters.tolist()
        function = nominal.straight(offset, slope)
        described = Text(
            "the line through these readings, y = {a} {sign} {b}·x", "прямая по этим показаниям, y = {a} {sign} {b}·x"
        ).fill(a=significant(offset, 7), sign=same("−" if slope < 0 else "+"), b=significant(abs(slope), 7))
    with file.blame("nominal"):
        if not is_monotonic(function.output(spanning(low, high))):
            raise refuse(
                "the characteristic is not monotonic from {low} to {high}: it is flat, turns back or is undefined "
                "there, so an output does not give one input.",
                "характеристика не монотонна от {low} до {high}: она постоянна, меняет направление или не определена, "
                "поэтому по выходному сигналу нельзя однозначно найти входной.",
                low=plain(low),
                high=plain(high),
            )
    return Setting(study, file, units, function, described, table, ends)


def _from_table(table: DataTable) -> Nominal:
    order = np.argsort(table.numbers["x"], kind="stable")
    x, y = table.numbers["x"][order], table.numbers["y"][order]
    if x.size < 2 or (wrong := (np.diff(x) == 0) | (np.diff(y) * np.sign(y[-1] - y[0]) <= 0)).any():
        raise table.error(
            int(order[1 + wrong.argmax()]) if x.size > 1 else None,
            "the nominal characteristic is not monotonic: it needs two points or more, with x and y always moving on.",
            "номинальная характеристика не монотонна: нужно не менее двух точек, причём x и y не повторяются "
            "и не меняют направления.",
        )
    return nominal.from_table(x, y)

"""What a report's template writes with. Each sentence is given in English and in Russian."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from matplotlib.figure import Figure

from metro.core.blocks import Block, Table, markdown
from metro.core.findings import Check
from metro.core.rounding import significant
from metro.core.text import Text, headed, joined, render, same
from metro.methods.result import RESULT_TYPE, Result
from metro.methods.running import compute
from metro.reporting.display import show_markdown
from metro.reporting.figures import canvas, show_figure
from metro.reporting.references import formula_list, formula_number

_ABOUT = {
    "number": Text("Number", "Номер"),
    "date": Text("Date", "Дата"),
    "laboratory": Text("Laboratory", "Лаборатория"),
    "customer": Text("Customer", "Заказчик"),
    "instrument": Text("Instrument", "Средство измерений"),
    "serial": Text("Serial number", "Заводской номер"),
    "analyte": Text("Analyte", "Определяемый компонент"),
    "references": Text("References", "Эталоны и стандартные образцы"),
    "conditions": Text("Conditions", "Условия"),
    "operator": Text("Operator", "Исполнитель"),
    "source": Text("Source of the data", "Источник данных"),
    "description": Text("Description", "Описание"),
}


def _flattened(value: Any) -> Text:
    if isinstance(value, Mapping):
        return joined((joined([key, _flattened(item)], ": ") for key, item in value.items()), "; ")
    return joined(map(_flattened, value) if isinstance(value, list) else [value], "; ")


class Protocol:
    """A computed study, and the means to write its report into a notebook."""

    def __init__(self, study: str, language: str | None = None) -> None:
        self.run = compute(study, language)
        self.language = self.run.language
        self.work = self.run.outcome.work
        self._sections = self._figures = 0

    def show(self, *blocks: Block) -> None:
        show_markdown("\n\n".join(markdown(block, self.language) for block in blocks))

    def say(self, en: str, ru: str, /, **values: object) -> None:
        self.show(Text(en, ru, values))

    def section(self, en: str, ru: str, /, **values: object) -> None:
        self._sections += 1
        self.say(f"## {self._sections}. {en}", f"## {self._sections}. {ru}", **values)

    def equation(self, tex: str, number: int | str | None = None, /, **values: object) -> None:
        """A displayed formula with numbers in its slots, and its number in the standard."""
        label = rf"\qquad\text{{{formula_number(number).render(self.language)}}}" if number else ""
        tex = re.sub(r"\|([^|]+)\|", r"\\left|\1\\right|", tex)  # bare bars would upset the spacing of signs
        show_markdown(f"$${same(tex, **values).render(self.language, 'tex')}{label}$$")

    def table(self, header: Sequence[object], rows: Sequence[Sequence[object]], labels: int = 0) -> None:
        self.show(Table(header, rows, labels))

    def canvas(self, rows: int = 1, **layout: Any) -> Any:
        return canvas(rows, language=self.language, **layout)

    def label(self, en: str, ru: str, unit: object = "") -> str:
        """Words for a figure."""
        return render(headed(Text(en, ru), unit), self.language)

    def figure(self, figure: Figure, en: str, ru: str, /, **values: object) -> None:
        self._figures += 1
        show_figure(figure, Text(en, ru, values).render(self.language))
        self.say(f"Figure {self._figures}. {en}", f"Рисунок {self._figures}. {ru}", **values)

    def opening(self) -> None:
        """The title, the study's `about`, the conclusion and the notes."""
        run = self.run
        self.show(same("# {title}", title=run.title))
        self.say("Report by {standard}", "Протокол расчёта по {standard}", standard=run.method.standard)
        about = [
            same("- **{key}:** {value}", key=_ABOUT.get(key, key), value=_flattened(value))
            for key, value in run.study.about.items()
            if key != "title" or not isinstance(value, str)
        ]
        if about:
            self.show(joined(about, "\n"))
        self.show(Text("## Conclusion", "## Заключение"), *run.outcome.conclusion)
        if notes := [same("> {message}", message=note.message) for note in run.outcome.notes]:
            self.show(Text("## Notes", "## Примечания"), *notes)

    def how_read(self, key: str) -> None:
        table = self.run.outcome.tables[key]
        self.say("File {name}. {facts}", "Файл {name}. {facts}", name=table.source.name, facts=joined(table.facts, " "))

    def checks(self) -> None:
        header = [
            Text("Assumption", "Допущение"),
            Text("Test", "Критерий"),
            Text("Finding", "Вывод"),
            Text("Value", "Значение"),
            Text("Critical", "Критическое"),
            same("$\\nu$"),
            same("$p$"),
        ]
        self.table(header, [list(_check_cells(check)) for check in self.run.outcome.checks], labels=3)

    def closing(self) -> None:
        """What was read and what computed it. The result itself goes into the notebook here."""
        result = Result(self.run)
        provenance = result["provenance"]
        self.section("Traceability", "Сведения о расчёте")
        self.table(
            [Text("Input", "Исходный файл"), same("SHA-256")],
            [[source.name, same(f"`{source.sha256}`")] for source in self.run.inputs.values()],
            labels=2,
        )
        used = Text("Formulas used, of {formulas}. ", "Использованы формулы {formulas}. ")
        text = Text(
            "{formulas}Computed with {versions}.\n\n"
            "Nothing is rounded during the calculation; intermediate values are shown to about six digits. In the "
            "conclusion, uncertainties are rounded up by MI 3592-2017, clause 7.5, and values to the same place.",
            "{formulas}Расчёт выполнен в {versions}.\n\n"
            "Расчёт ведётся без округлений; промежуточные значения показаны примерно с шестью цифрами. В заключении "
            "неопределённости округлены в большую сторону по п. 7.5 МИ 3592-2017, а значения — до того же разряда.",
        ).fill(
            formulas=used.fill(formulas=formula_list(provenance["formulas"])) if provenance["formulas"] else "",
            versions=joined((f"{name} {version}" for name, version in provenance["versions"].items()), ", "),
        )
        show_markdown(markdown(text, self.language), {RESULT_TYPE: json.loads(result.to_json())})


def _check_cells(check: Check) -> Iterator[object]:
    yield from (check.title, check.test)
    yield {
        True: Text("holds", "выполняется"),
        False: Text("**fails**", "**нарушено**"),
        None: Text("cannot be tested", "не проверяется"),
    }[check.passed]
    yield from (None if value is None else significant(value, 4) for value in (check.statistic, check.critical))
    yield joined(check.dof, "; ") if check.dof else None
    if check.p_value is not None and check.p_value < 0.001:
        yield same("<\u00a0{p}", p=Decimal("0.001"))
    else:
        yield None if check.p_value is None else significant(check.p_value, 2)

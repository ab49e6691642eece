"""Sentences that an instrument's report and its plan share."""

from metro.core.text import Text, joined
from metro.methods.instrument.setting import Setting

NOT_FOR_ACCEPTANCE = Text(
    "**These are rough estimates, which clause 2.3 does not allow for acceptance tests or verification.**",
    "**Оценки ориентировочные; по п. 2.3 их не допускается применять при приёмочных испытаниях и поверке.**",
)
PARTS = {
    "drift": Text("drift", "дрейф"),
    "hysteresis": Text("hysteresis", "вариация"),
    "random": Text("the random part", "случайная составляющая"),
}
_FORMS = {
    "absolute": Text("absolute", "абсолютные"),
    "relative": Text("relative", "относительные"),
    "reduced": Text("reduced", "приведённые"),
}


def form_sentence(setting: Setting) -> Text:
    return Text(
        "Errors are {form}, and referred to the {side}. The nominal characteristic is {nominal}.",
        "Погрешности {form}, отнесены {side}. Номинальная характеристика: {nominal}.",
    ).fill(
        form=_FORMS[setting.study.form],
        side=Text("input", "ко входу") if setting.study.side == "input" else Text("output", "к выходу"),
        nominal=setting.described,
    )


def significant_parts(significant: dict[str, bool]) -> Text:
    if not (parts := [name for key, name in PARTS.items() if significant[key]]):
        return Text("only the systematic part counts", "существенна только систематическая составляющая")
    kinds = {
        "correlated": Text("the readings are correlated", "отсчёты коррелированы"),
        "abnormal": Text("the random part is not normal", "распределение отличается от нормального"),
    }
    counted = Text("significant here: {parts}", "существенные составляющие: {parts}").fill(parts=joined(parts, ", "))
    return joined(
        [counted, *(text for key, text in kinds.items() if significant.get(key) and significant["random"])], "; "
    )

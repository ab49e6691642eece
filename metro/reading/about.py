"""The entries of a study's `about` that a protocol knows, however they are spelt."""

from collections.abc import Mapping
from typing import Any

from metro.core.text import Text
from metro.reading.headers import fold

# Each label may be typed as the key too, in either language. The third item lists other spellings.
_KNOWN = {
    "title": ("Title", "Заголовок", ""),
    "number": ("Number", "Номер", "№|protocol|protocol number|номер протокола"),
    "date": ("Date", "Дата", "дата протокола"),
    "laboratory": ("Laboratory", "Лаборатория", "lab"),
    "customer": ("Customer", "Заказчик", "client|владелец"),
    "instrument": ("Instrument", "Средство измерений", "си|прибор|наименование си"),
    "serial": ("Serial number", "Заводской номер", "серийный номер|заводской №|зав. №|зав. номер|serial no"),
    "manufacturer": ("Manufacturer", "Изготовитель", ""),
    "analyte": ("Analyte", "Определяемый компонент", ""),
    "place": ("Place", "Место проведения", "место"),
    "method": ("Method", "Методика", "procedure|метод|методика поверки|методика калибровки|методика испытаний"),
    "conditions": ("Conditions", "Условия", "условия поверки|условия калибровки|условия испытаний|условия измерений"),
    "references": (
        "References",
        "Эталоны и стандартные образцы",
        "reference|standards|эталон|эталоны|средства поверки|средства калибровки",
    ),
    "source": ("Source of the data", "Источник данных", ""),
    "description": ("Description", "Описание", ""),
    "operator": ("Performed by", "Исполнитель", "выполнил"),
    "verifier": ("Verified by", "Поверитель", ""),
    "reviewer": ("Checked by", "Проверил", "reviewed by"),
    "approver": ("Approved by", "Утвердил", ""),
    "signatures": ("Signatures", "Подписи", "signatories|signed by"),
    "name": ("Name", "Наименование", "название|фио|фамилия"),
    "position": ("Position", "Должность", "role"),
    "type": ("Type", "Тип", ""),
    "error": ("Error", "Погрешность", ""),
    "certificate": ("Certificate", "Свидетельство", "свидетельство о поверке|сертификат"),
    "valid_until": ("Valid until", "Действительно до", "valid to|срок действия"),
    "address": ("Address", "Адрес", ""),
    "accreditation": ("Accreditation", "Аккредитация", ""),
    "contacts": ("Contacts", "Контакты", ""),
    "temperature": ("Temperature", "Температура", ""),
    "humidity": ("Humidity", "Влажность", ""),
    "pressure": ("Pressure", "Давление", ""),
}
_KEYS = {
    fold(name): key for key, (en, ru, others) in _KNOWN.items() for name in (key, en, ru, *others.split("|")) if name
}


def label(key: str) -> Text | str:
    return Text(*_KNOWN[key][:2]) if key in _KNOWN else key


def entries(about: Mapping[str, Any]) -> dict[str, Any]:
    """What is given, with each known key in its one spelling. A second spelling of a key stays as it was typed.

    >>> entries({"Заводской номер": "007", "date": " ", "Colour": "red"})
    {'serial': '007', 'Colour': 'red'}
    """
    given = {typed: value for typed, value in about.items() if (value.strip() if isinstance(value, str) else value)}
    found: dict[str, Any] = {}
    for typed, value in given.items():
        key = _KEYS.get(fold(typed), typed)
        found[typed if key in found or key in given else key] = value
    return found


def with_defaults(about: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, Any]:
    stated = entries(about)
    return {**about, **{key: value for key, value in entries(defaults).items() if key not in stated}}

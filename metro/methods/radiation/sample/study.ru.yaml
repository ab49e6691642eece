# Дозиметр, радиометр или блок детектирования, раздел 13 МИ 3592-2017. Данные образца смоделированы.
method: radiation
language: ru

# Таблица рядом с этим файлом: CSV, текст, xlsx, xls или ods. x — эталон, y — показание,
# по 20 измерений вниз или вправо. Столбец «время измерения» задаёт время.
data: readings.csv
units: {x: мкЗв/ч}
reference_error: 2,5 %

# proportional (41), saturation (44) или quadratic (45).
response: proportional
# Для блока детектирования: заявленная чувствительность или `individual`.
# sensitivity: 12,5
limits:
  systematic: 15 %
  sd: (6 + 14/sqrt(x)) %

# Необязательно. Столбцы «энергия» или «угол» и y.
energy:
  data: energy.csv
  nominal: 662
  # standard (51), polynomial, spline, ratios (отношения) или выражение.
  model: ratios
  limits:
    change: [-25 %; 40 %]
# anisotropy:
#   data: angles.csv

# Свободный текст для начала протокола.
about:
  title: смоделированный образец
  # laboratory:
  # instrument:
  # serial:
  # operator:
  # date:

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

# Реквизиты протокола. Незаполненные в него не попадают.
about:
  title: смоделированный образец
  number:      # номер протокола
  date:        # дата
  customer:    # заказчик
  instrument:  # средство измерений
  serial:      # заводской номер
  method:      # методика
  conditions:  # условия
  references:  # эталоны: наименование, номер, свидетельство и срок его действия
    - name:
      serial:
      certificate:
      valid_until:
  # Строки для подписей. Чтобы указать фамилии, замените на operator:, reviewer: или approver:.
  signatures: [Исполнитель, Проверил]
# Файл с реквизитами и стилями Word, который создаёт `metro new laboratory`.
# laboratory: ../laboratory.yaml

# Значение меры и границы его погрешности, раздел 11 МИ 3592-2017. Данные образца смоделированы.
method: measure
language: ru

# direct (прямые), indirect (косвенные), differential (дифференциальный), null (нулевой), ratio (пропорция).
kind: direct
# Таблица рядом с этим файлом: CSV, текст, xlsx, xls или ods. Для прямых измерений нужен один столбец, y.
# Столбец «номинал» разделяет значения многозначной меры.
data: readings.csv
units: {y: Ом}
# Границы неисключённых систематических погрешностей: 0,002 или 0,002 %.
systematic: [0,002; 0,001]

nominal: 100
limits:
  error: 0,02 %

# indirect: каждая величина уравнения — столбец таблицы либо имеет `value`.
# model: U/I
# inputs: {U: {limit: 0.01%}, I: {value: 0.01, sd: 0.005%}}
# paired: да

# differential и ratio: столбцы «испытываемая» и «эталон». Для null таблица не нужна.
# reference_value: 100,001
# reference_error: 0,001
# comparator_proportional_sd: 0,1 %  # differential
# comparator_constant_sd: 0,01       # ratio
# comparator_threshold: 0,0005       # null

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

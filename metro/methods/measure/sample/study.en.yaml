# The value of a measure and the bound of its error, by MI 3592-2017, section 11. The sample data are simulated.
method: measure
language: en

# direct, indirect, differential, null or ratio. Each kind's keys are below.
kind: direct
# The table, beside this file: CSV, text, xlsx, xls or ods. A direct measurement has one column, y.
# A column `nominal` separates the values of a multi-valued measure.
data: readings.csv
units: {y: Ω}
# The bounds of the systematic errors that remain: 0.002 or 0.002%.
systematic: [0.002, 0.001]

nominal: 100
limits:
  error: 0.02%

# indirect: each name of the model is a column, or has a `value`.
# model: U/I
# inputs: {U: {limit: 0.01%}, I: {value: 0.01, sd: 0.005%}}
# paired: true

# differential and ratio: the columns are `test` and `reference`. null has no table.
# reference_value: 100.001
# reference_error: 0.001
# comparator_proportional_sd: 0.1%  # differential
# comparator_constant_sd: 0.01      # ratio
# comparator_threshold: 0.0005      # null

# For the head and foot of the protocol. What is left blank is left out.
about:
  title: simulated sample
  number:
  date:
  customer:
  instrument:
  serial:
  method:
  conditions:
  references:
    - name:
      serial:
      certificate:
      valid_until:
  # Lines to sign. With names, write operator:, reviewer: or approver: instead.
  signatures: [Performed by, Checked by]
# The file that `metro new laboratory` writes, with your letterhead and Word styles.
# laboratory: ../laboratory.yaml

# A calibration line and its uncertainty, by R 50.2.028-2003. The sample data are simulated.
method: calibration
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the mixture and y the reading.
data: readings.csv
# sheet: Sheet1
# columns: {x: Concentration, y: Area}
units:
  x: mg/L

# The error bound of the mixtures: 0.02 (in the units of x), 0.5%, 0.5% of span,
# an expression such as (1 + 2/x) %, or one per level in the table's order: [0.01, 0.01, 0.02, ...].
mixture_error: 1%
# true if the mixtures share an error: they are made from one stock, or from one reference material.
correlated: false

# 0.95 or 0.99.
confidence: 0.95
# With one reading per level, give the standard deviation of a reading from the data sheet.
# repeatability: 0.003

# Where to state the line's uncertainty. Left out, it is stated at the levels.
at: [0.5, 2.5, 5]

# Samples to read back from the line.
unknowns:
  - name: sample A
    readings: [0.412, 0.416]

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

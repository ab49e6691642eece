# An instrument's error against its limits, by MI 3592-2017, sections 9 and 10. The sample data are simulated.
method: type-test
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the reference and y the reading, in one unit.
# Replicates go down or across. A column `direction` (up, down) adds the hysteresis.
data: readings.csv
# columns: {x: Reference, y: Reading}
units:
  x: V
range: [0, 10]

# A limit is 0.02 (in the units of x), 0.5%, 0.5% of span, an expression such as 0.01 + 0.002*x,
# or a pair [lower, upper].
reference_error: 0.003
limits:
  error: 0.02 + 0.002*x
  # systematic:
  # sd:
  # hysteresis:
# true for a digital instrument, whose error may not equal its limit (clause 5.6).
digital: false
# For a preliminary test, keep only this share of each limit (formula 2).
# guard_band: 0.8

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

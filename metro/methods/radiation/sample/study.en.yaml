# A dosimeter, radiometer or detector, by MI 3592-2017, section 13. The sample data are simulated.
method: radiation
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the reference and y the reading,
# with 20 replicates down or across. A column `time` gives the measuring time.
data: readings.csv
units: {x: µSv/h}
reference_error: 2.5%

# proportional (41), saturation (44) or quadratic (45).
response: proportional
# For a detector that gives counts: its stated sensitivity, or `individual`.
# sensitivity: 12.5
limits:
  systematic: 15%
  sd: (6 + 14/sqrt(x)) %

# Optional. The columns are `energy` or `angle`, and y.
energy:
  data: energy.csv
  nominal: 662
  # standard (51), polynomial, spline, ratios or an expression.
  model: ratios
  limits:
    change: [-25%, 40%]
# anisotropy:
#   data: angles.csv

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

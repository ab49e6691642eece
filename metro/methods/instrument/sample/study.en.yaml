# One instrument's static characteristics, by GOST 8.508-84, appendices 1 and 3. The sample data are simulated.
method: instrument
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the input and y the output, in the order of reading.
# The direction may be a column, paired columns (y up, y down), or two files: {up: a.csv, down: b.csv}.
data: readings.csv
units: {x: kPa, y: mA}
range: [0, 100]
# The nominal characteristic: an expression, a table of x and y, or `fit` for the line through the readings.
nominal: 4 + 0.16*x

# precise gives intervals, and needs 10 readings at a point. rough is not allowed for acceptance or verification.
mode: precise
confidence: 0.95
# Errors are referred to the input or the output, and are absolute, relative or reduced.
side: output
form: reduced
# auto removes a drift if it is significant; or remove, or ignore.
drift: auto

# A limit is 0.04 (in the units of that side), 0.25% (of the value), 0.25% of span, or a pair [lower, upper].
limits:
  error: 0.25% of span
  hysteresis: 0.15% of span
  # systematic:
  # sd:
  # drift:
# At the input.
reference_error: 0.02
# impedance:
#   input: {value: 1.02e6, reference_error: 0.5%, min: 1e6}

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

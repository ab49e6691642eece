# Is the calibration still valid? By R 50.2.028-2003, section 6. The sample data are simulated.
method: stability
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the mixture and y the reading.
data: readings.csv
# sheet: Sheet1
# columns: {x: Concentration, y: Area}
units:
  x: mg/L

# Fresh readings at two levels or more, as many of each as in the calibration.
# An optional column `series` or `date` separates the controls in the chart.
control: control.csv

# The error bound of the mixtures: 0.02 (in the units of x), 0.5%, 0.5% of span,
# an expression such as (1 + 2/x) %, or one per level in the table's order: [0.01, 0.01, 0.02, ...].
mixture_error: 1%
# true if the mixtures share an error: they are made from one stock, or from one reference material.
correlated: false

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

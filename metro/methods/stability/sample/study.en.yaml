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

# Free text for the head of the report.
about:
  title: simulated sample
  # laboratory:
  # instrument:
  # serial:
  # operator:
  # date:

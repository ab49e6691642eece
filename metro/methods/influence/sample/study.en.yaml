# An influence function and the additional error, by MI 3592-2017, clauses 9.4 and 10.3. The sample data are simulated.
method: influence
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. The measured quantity stays the same:
# y is the reading at each value of the influence. Replicates go down or across.
data: readings.csv
# columns: {influence: Temperature, y: Reading}
units: {x: °C, y: mV}

nominal_influence: 20
# Here x is the influence less its nominal value.
model: a1*x
# The step of the last digit. It stands in for the scatter of single readings.
resolution: 0.01

# In the units of y, or in % of the nominal reading.
limits:
  additional_error: 0.5%
  # deviation:
  # sd_change:

# Free text for the head of the report.
about:
  title: simulated sample
  # laboratory:
  # instrument:
  # serial:
  # operator:
  # date:

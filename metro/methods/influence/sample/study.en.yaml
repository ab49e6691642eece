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

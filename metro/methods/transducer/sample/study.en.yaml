# A transfer function and the bound of its error, by MI 3592-2017, clauses 9.7 and 10.4. The sample data are simulated.
method: transducer
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. x is the input and y the output.
data: readings.csv
# columns: {x: Pressure, y: Current}
units: {x: kPa, y: mA}
range: [0, 100]

model: a1 + a2*x
# The step of the output's last digit. It stands in for the scatter of single readings.
resolution: 0.01
# The limit of the error that all the references share: 0.05, 0.05% or 0.05% of span.
reference_error: 0.04
# The standard deviation of each reference's own error.
# u_x: 0.01

# Without this key, the transducer is judged with its own fitted function.
type_function: 4 + 0.16*x
limits:
  error: 0.25% of span

# Outputs to read back.
unknowns: 12.5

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

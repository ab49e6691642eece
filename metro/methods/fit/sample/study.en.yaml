# Any curve through points with errors in x and y, by MI 3592-2017, appendix A. The sample data are simulated.
method: fit
language: en

# The table, beside this file: CSV, text, xlsx, xls or ods. Its columns are x and y,
# and u_x and u_y if their standard uncertainties are known.
data: readings.csv
# columns: {x: Concentration, y: Signal}
# In place of a column: 0.02 or 0.5%.
# u_y: 0.5%

# Any name but x, pi and the functions is a parameter. Give one model, or several to rank.
model:
  - a1 + a2*x
  - a1 + a2*x + a3*x^2
# Rough values, if a nonlinear model does not converge without them.
# start: {a1: 0, a2: 1}

# student, normal or a number (clause A.7).
coverage_factor: student
# Where to state the curve and its band.
at: [1, 5, 9]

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

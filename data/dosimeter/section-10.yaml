# The same readings by section 10, which rejects the dosimeter.
method: type-test
data: readings.csv
reference_error: 2.4%
limits:
  systematic: 10%
  sd: (6 + 9/sqrt(x)) %
about:
  title: a gamma dosimeter
  source: MI 3592-2017, table V.1

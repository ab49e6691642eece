# The worked example of MI 3592-2017, appendix V, by section 13.
method: radiation
data: readings.csv
reference_error: 2.4%
limits:
  systematic: 10%
  sd: (6 + 9/sqrt(x)) %
# The two choices that the example makes.
coverage_factor: 2
normalize_by: reference
about:
  title: a gamma dosimeter
  source: MI 3592-2017, table V.1

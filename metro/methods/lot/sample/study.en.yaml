# The limits of a type from some of its instruments, by GOST 8.508-84, appendices 5 and 6. The sample data are simulated.
method: lot
language: en

# A table with one value for each instrument. A column `point` keeps several test points apart.
data: readings.csv
units: {y: "%"}
# Or, in place of `data`, the results that `metro report` saved for each instrument:
# results: reports/*.json
# systematic, sd, hysteresis, error, drift, or any other key of those results.
characteristic: systematic

# The share of all instruments to lie within the bounds, and the confidence in that: 0.90, 0.95 or 0.99.
coverage: 0.95
confidence: 0.95
# The technological margin that is added to the bounds.
margin: 0.2
# An existing limit to review: one figure, or a pair [lower, upper].
# limit: 0.2

# Free text for the head of the report.
about:
  title: simulated sample
  # laboratory:
  # instrument:
  # serial:
  # operator:
  # date:

# Simulated data: a box of two decades, each read step by step with the other at zero.
method: measure
data: readings.csv
units: {y: Ω}
systematic: [0.0005 + 0.00002*x]
limits:
  error: 0.006 + 0.0005*x
about:
  title: a simulated decade box
  source: simulated

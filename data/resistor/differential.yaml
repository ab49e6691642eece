# Simulated data: a resistor of 100.0083 Ω, compared with a reference on a drifting comparator.
method: measure
kind: differential
data: pairs.csv
reference_value: 100.0012
reference_error: 0.0005
comparator_proportional_sd: 0.02%
units: {y: Ω}
nominal: 100
limits:
  error: 0.02%
about:
  title: a simulated resistor
  source: simulated

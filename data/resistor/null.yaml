# Simulated data: a resistor of 100.0083 Ω, balanced against an adjustable reference.
method: measure
kind: "null"
reference_value: 100.008
reference_error: 0.002
comparator_threshold: 0.001
units: {y: Ω}
nominal: 100
limits:
  error: 0.02%
about:
  title: a simulated resistor
  source: simulated

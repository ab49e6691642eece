# Simulated data: a resistor of 100.0083 Ω, read on an ohmmeter. One reading is a blunder.
method: measure
kind: direct
data: direct.csv
systematic: [0.002, 0.001]
units: {y: Ω}
nominal: 100
limits:
  error: 0.02%
about:
  title: a simulated resistor
  source: simulated

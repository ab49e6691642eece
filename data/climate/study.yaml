# Simulated data: an analyser in a climate chamber. Its reading rises by 0.031 per degree, and its SD by 0.002.
method: influence
data: readings.csv
units: {y: mg/m³}
nominal_influence: 20
limits:
  additional_error: 0.5%
about:
  title: a simulated analyser in a climate chamber
  source: simulated

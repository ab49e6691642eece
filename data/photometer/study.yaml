# Simulated data that keep the standard's assumptions, with samples to read back.
method: calibration
data: readings.csv
mixture_error: 0.5%
at: [1, 4, 8]
unknowns:
  - {name: A, readings: [0.3412, 0.3440]}
  - {name: B, readings: [0.0215, 0.0231]}
  - {name: C, readings: [0.8655]}
about:
  title: a simulated photometer
  source: simulated

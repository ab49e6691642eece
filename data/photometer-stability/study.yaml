# Simulated data: eight weekly controls of the photometer's calibration. It drifts, so the check fails.
method: stability
data: ../photometer/readings.csv
control: control.csv
mixture_error: 0.5%
about:
  title: a simulated photometer
  source: simulated

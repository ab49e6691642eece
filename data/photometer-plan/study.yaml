# Simulated figures: how much work does the photometer's next calibration need?
method: calibration-plan
range: [1, 8]
slope: 0.095
repeatability: 0.002
mixture_error: 0.03
target_uncertainty: 0.001
units: {x: mg/L}
about:
  title: a simulated photometer
  source: simulated

# Simulated data: the hysteresis of ten transmitters, of a type whose mean is 0.016 mA and whose SD is 0.0014 mA.
method: lot
data: lot.csv
units: {y: mA}
characteristic: hysteresis
limit: 0.025
about:
  title: ten simulated transmitters
  source: simulated

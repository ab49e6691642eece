# Simulated data: a transmitter of 0 to 100 kPa. Its error is 0.012 mA plus a bow of 0.008 mA, its hysteresis
# is 0.016 mA and its SD 0.005 mA.
method: instrument
data: readings.csv
units: {x: kPa, y: mA}
range: [0, 100]
nominal: 4 + 0.16*x
mode: precise
limits:
  error: 0.04
  systematic: 0.03
  sd: 0.008
  hysteresis: 0.02
about:
  title: a simulated 4–20 mA transmitter
  source: simulated

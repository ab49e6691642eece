# Simulated data: an accelerometer of 10 mV per m/s², with T = 2 ms, a damping ratio of 0.2 and a dead time of 1.2 ms.
method: dynamics
data: log.csv
units: {x: m/s², y: mV}
about:
  title: a simulated accelerometer
  source: simulated

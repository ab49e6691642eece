# Simulated data: a thermometer in a sheath, moved from a bath at 20 °C to one at 80 °C and back.
# Its time constants are 8 s and 2 s, and its noise is 0.3 °C.
method: dynamics
data: log.csv
units: {x: °C, y: °C}
limits:
  t63: 12
  settling_time: 30
about:
  title: a simulated thermometer in a sheath
  source: simulated

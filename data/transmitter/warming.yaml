# Simulated data: the transmitter in study.yaml just after it is switched on, when it gains 0.004 mA a cycle.
method: instrument
data: warming.csv
units: {x: kPa, y: mA}
range: [0, 100]
nominal: 4 + 0.16*x
mode: rough
limits:
  error: 0.04
about:
  title: a simulated transmitter as it warms up
  source: simulated

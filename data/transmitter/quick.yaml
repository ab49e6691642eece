# Simulated data: five cycles of the transmitter in study.yaml.
method: instrument
data: quick.csv
units: {x: kPa, y: mA}
range: [0, 100]
nominal: 4 + 0.16*x
mode: rough
form: reduced
limits:
  error: 0.25% of span
  hysteresis: 0.15% of span
about:
  title: a quick look at a simulated transmitter
  source: simulated

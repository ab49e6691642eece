# Simulated data: ten four-point experiments on the thermometer in study.yaml, read to 0.02 °C.
# Both x and y are rises above the first bath.
method: dynamics
data: pulses.csv
units: {x: °C, y: °C}
about:
  title: four-point experiments on a simulated thermometer
  source: simulated

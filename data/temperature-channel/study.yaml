# Invented figures: a thermometer, a transmitter and a controller's input.
method: channel
units: {x: °C}
range: [0, 200]
components:
  - name: thermometer
    limit: 0.15 + 0.002*x
  - name: transmitter
    signal: 4 + 0.08*x
    limit: 0.1% of span
    additional:
      - {name: ambient temperature, limit: 0.05% of span, per: 10, change: 20}
  - name: input module
    signal: 4 + 0.08*x
    limit: 0.01
    sd: 0.004
limits:
  error: 0.4% of span
about:
  title: an invented temperature channel
  source: invented figures

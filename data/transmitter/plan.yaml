# The verification of the simulated transmitter in study.yaml, planned from what that test found.
method: test-plan
purpose: verification
units: {x: kPa, y: mA}
range: [0, 100]
nominal: 4 + 0.16*x
limits:
  error: 0.04
  systematic: 0.03
  hysteresis: 0.02
preliminary:
  sd: 0.005
  hysteresis: 0.016
  drift: 0
  settling_time: 2
production:
  systematic: 0.024
risk: 0.025
reference_error: 0.025
about:
  title: verification of a simulated transmitter
  source: simulated

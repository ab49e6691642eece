# Simulated data: an analyser calibrated on uranium solutions, as in MI 3592-2017, appendix B.
# The powder's mass fraction is 0.848, good to 0.2 %. Masses are good to 0.2 mg, and volumes to 0.1 mL.
method: transducer
data: readings.csv
units: {y: 1/s}
reference_error: 0.2%
limits:
  error: 0.035
unknowns: [1000]
about:
  title: a simulated uranium analyser
  source: simulated

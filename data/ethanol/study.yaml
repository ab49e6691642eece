# The worked example of R 50.2.028-2003, appendix A.
method: calibration
data: readings.csv
mixture_error: 0.5%
correlated: false
about:
  title: ethanol by chromatography
  analyte: ethanol in water, mass concentration
  source: R 50.2.028-2003, table A.1

# A dynamic model from a recorded response, by GOST 8.508-84, clause 2.6 and appendix 4. The sample data are simulated.
method: dynamics
language: en

# The table, beside this file; or a list of them, one for each run. t is in seconds or clock stamps, y is the output,
# and x is the input over the interval that ends at t. With no x, the record is taken as one step.
data: readings.csv
units: {t: s, x: kPa, y: mA}
# For a table with no time, the interval between its samples.
# interval: 0.5

# Left out, the model is chosen from the eight of the standard.
# model: first-order
# The settling time is that for this band about the final value.
band: 5%

# A limit is a largest value (for update_rate, a least), a pair [lower, upper], or 0.16 ± 1%.
limits:
  gain: 0.16 ± 1%
  time_constant: [2, 3]
  settling_time: 10
  # delay:
  # t90:
  # update_rate:

# For the head and foot of the protocol. What is left blank is left out.
about:
  title: simulated sample
  number:
  date:
  customer:
  instrument:
  serial:
  method:
  conditions:
  references:
    - name:
      serial:
      certificate:
      valid_until:
  # Lines to sign. With names, write operator:, reviewer: or approver: instead.
  signatures: [Performed by, Checked by]
# The file that `metro new laboratory` writes, with your letterhead and Word styles.
# laboratory: ../laboratory.yaml

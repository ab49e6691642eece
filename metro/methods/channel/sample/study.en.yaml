# The error of a measuring channel from those of its components, by MI 3592-2017, clause 12.3. The sample data are simulated.
method: channel
language: en

units: {x: kPa}
range: [0, 100]

# Each has a `limit` (never exceeded), a `bound` (at 95 %) or an `sd`: 0.2, 0.5% or 0.5% of span.
components:
  - name: transmitter
    limit: 0.25% of span
    additional:
      # So much for each 10 degrees, over a change of 15.
      - {name: temperature, limit: 0.1% of span, per: 10, change: 15}
  - name: input module
    # The signal in which this error arises, as a function of the input. Or give its `sensitivity`.
    signal: 4 + 0.16*x
    limit: 0.2%
    sd: 0.005

limits:
  error: 0.5% of span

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

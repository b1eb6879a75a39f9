# Rabi oscillation against the native pulse's amplitude, as a factor on the calibrated one.
platform: dummy
targets: [0]
actions:
  - id: rabi amplitude
    operation: scan
    parameters:
      schedule:
        - { label: x, gate: x }
        - { gate: measure }
      sweep:
        - { of: x.amplitude, relative: factor, start: 0, stop: 2.5, points: 41 }
      read: probability
      model: cosine
      update: { drive_amplitude: amplitude }

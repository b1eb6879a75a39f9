# Rabi oscillation against the length of a square pulse.
platform: dummy
targets: [0]
actions:
  - id: rabi duration
    operation: scan
    parameters:
      schedule:
        - { label: x, channel: drive, pulse: { shape: square, amplitude: drive_amplitude / 2 } }
        - { gate: measure }
      sweep:
        - { of: x.duration, start: 16 ns, stop: 416 ns, step: 8 ns }
      read: probability
      model: cosine

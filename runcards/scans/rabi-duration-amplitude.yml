# Rabi oscillations against a square pulse's length and amplitude.
platform: dummy
targets: [0]
actions:
  - id: rabi duration and amplitude
    operation: scan
    parameters:
      schedule:
        - { label: x, channel: drive, pulse: { shape: square, amplitude: drive_amplitude / 2 } }
        - { gate: measure }
      sweep:
        - { of: x.duration, start: 16 ns, stop: 416 ns, step: 8 ns }
        - { of: x.amplitude, relative: factor, start: 0.5, stop: 2, points: 16 }
      read: probability

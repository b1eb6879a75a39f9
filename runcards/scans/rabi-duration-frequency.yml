# The Rabi chevron: a square pulse's length against its frequency.
platform: dummy
targets: [0]
actions:
  - id: rabi duration and frequency
    operation: scan
    parameters:
      schedule:
        - { label: x, channel: drive, pulse: { shape: square, amplitude: drive_amplitude / 2 } }
        - { gate: measure }
      sweep:
        - { of: x.duration, start: 16 ns, stop: 416 ns, step: 8 ns }
        - { of: drive.frequency, relative: true, start: -20 MHz, stop: 20 MHz, points: 41 }
      read: probability

# Rabi oscillations against the native pulse's amplitude and frequency.
platform: dummy
targets: [0]
actions:
  - id: rabi amplitude and frequency
    operation: scan
    parameters:
      schedule:
        - { label: x, gate: x }
        - { gate: measure }
      sweep:
        - { of: x.amplitude, relative: factor, start: 0, stop: 2.5, points: 41 }
        - { of: drive.frequency, relative: true, start: -20 MHz, stop: 20 MHz, points: 41 }
      read: probability

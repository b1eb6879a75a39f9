# Ramsey fringes against the drive's frequency, at a fixed idle time.
platform: dummy
targets: [0]
actions:
  - id: ramsey frequency
    operation: scan
    parameters:
      schedule:
        - { gate: x90 }
        - { label: idle, wait: 1 us }
        - { gate: x90 }
        - { gate: measure }
      sweep:
        - { of: drive.frequency, relative: true, start: -2 MHz, stop: 2 MHz, points: 61 }
      read: probability
      model: cosine

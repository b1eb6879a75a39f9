# Ramsey fringes against the idle time and the drive's frequency.
platform: dummy
targets: [0]
actions:
  - id: ramsey duration and frequency
    operation: scan
    parameters:
      schedule:
        - { gate: x90 }
        - { label: idle, wait: 200 ns }
        - { gate: x90 }
        - { gate: measure }
      sweep:
        - { of: idle.wait, start: 16 ns, stop: 2 us, step: 40 ns }
        - { of: drive.frequency, relative: true, start: -3 MHz, stop: 3 MHz, points: 41 }
      read: probability

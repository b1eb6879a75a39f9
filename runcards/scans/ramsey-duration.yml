# Ramsey fringes against the idle time, with the drive 1 MHz above the qubit.
platform: dummy
targets: [0]
actions:
  - id: ramsey duration
    operation: scan
    parameters:
      schedule:
        - { gate: x90 }
        - { label: idle, wait: 200 ns }
        - { gate: x90 }
        - { gate: measure }
      settings:
        - { channel: drive, frequency: drive_frequency + 1 MHz }
      sweep:
        - { of: idle.wait, start: 16 ns, stop: 16 us, step: 100 ns }
      read: probability
      model: damped_cosine

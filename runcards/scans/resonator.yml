# The resonator's line, around the calibrated readout frequency.
platform: dummy
targets: [0]
actions:
  - id: resonator
    operation: scan
    parameters:
      schedule:
        - { gate: measure }
      sweep:
        - { of: readout.frequency, relative: true, start: -10 MHz, stop: 10 MHz, points: 201 }
      model: resonance

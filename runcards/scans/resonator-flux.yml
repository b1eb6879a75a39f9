# The resonator's line against the qubit's flux bias.
platform: dummy
targets: [0]
actions:
  - id: resonator against flux
    operation: scan
    parameters:
      schedule:
        - { gate: measure }
      sweep:
        - { of: flux.bias, relative: true, start: -0.3 V, stop: 0.3 V, points: 31 }
        - { of: readout.frequency, relative: true, start: -6 MHz, stop: 4 MHz, points: 51 }

# yaml-language-server: $schema=../../schemas/runcard.schema.json
# Integration and averaging over a sweep of the readout frequency.
# Expect a smooth magnitude through a cable, and the resonator's line through the chip.
platform: zurich-hdawg
targets: [0]
actions:
  - id: heterodyne spectroscopy
    operation: scan
    parameters:
      schedule:
        - { gate: measure, duration: 2 us, acquisition_duration: 2 us }
      sweep: [{ of: readout.frequency, relative: true, start: -10 MHz, stop: 10 MHz, points: 41 }]
      nshots: 1024
      relaxation_time: 10 us

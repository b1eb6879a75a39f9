# yaml-language-server: $schema=../../schemas/runcard.schema.json
# Binning and averaging, with the readout's output looped back to its input.
# Expect a signal that grows in a straight line with the amplitude.
platform: zurich-hdawg
targets: [0]
actions:
  - id: acquisition staircase
    operation: scan
    parameters:
      settings:
        - { channel: readout, time_of_flight: 100 ns }
      schedule:
        - { label: stair, gate: measure, duration: 1 us, acquisition_duration: 2 us }
      sweep: [{ of: stair.amplitude, start: 0, stop: 1, points: 11 }]
      model: linear
      nshots: 1024
      relaxation_time: 4 us

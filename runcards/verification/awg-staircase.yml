# yaml-language-server: $schema=../../schemas/runcard.schema.json
# Binning and averaging, with the drive line as the source. Combine the drive into the readout's
# input, and give it a local oscillator that reaches the readout frequency.
# Expect a signal that grows in a straight line with the amplitude.
platform: zurich-hdawg
targets: [0]
actions:
  - id: awg staircase
    operation: scan
    parameters:
      settings:
        - { channel: drive, frequency: readout_frequency }
      schedule:
        - { label: stair, channel: drive, pulse: { shape: square, duration: 1 us } }
        - { gate: measure, amplitude: 0, acquisition_duration: 2 us, ref_pt: start }
      sweep: [{ of: stair.amplitude, start: 0.05, stop: 0.9, points: 18 }]
      model: linear
      nshots: 1024
      relaxation_time: 4 us

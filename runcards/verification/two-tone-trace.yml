# yaml-language-server: $schema=../../schemas/runcard.schema.json
# A drive pulse in the middle of a readout tone, wired as for the AWG staircase.
# Expect a 50 MHz beat that begins 400 ns after the tone's edge. If it begins later, add the
# difference to the drive's latency.
platform: zurich-hdawg
targets: [0]
actions:
  - id: two-tone trace
    operation: scan
    parameters:
      settings:
        - { channel: drive, frequency: readout_frequency - 50 MHz }
        - { channel: readout, time_of_flight: 0 }
      schedule:
        - { gate: measure, amplitude: 0.3, duration: 1 us, acquisition_duration: 2 us }
        - channel: drive
          pulse: { shape: square, amplitude: 0.2, duration: 200 ns }
          ref_pt: start
          rel_time: 400 ns
      read: trace
      nshots: 1024
      relaxation_time: 4 us

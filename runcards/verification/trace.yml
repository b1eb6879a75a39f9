# yaml-language-server: $schema=../../schemas/runcard.schema.json
# A readout tone in a window that opens as the tone leaves.
# Expect a square pulse, whose edge is at the time of flight.
platform: zurich-hdawg
targets: [0]
actions:
  - id: trace
    operation: scan
    parameters:
      settings:
        - { channel: readout, time_of_flight: 0 }
      schedule:
        - { gate: measure, amplitude: 0.5, duration: 500 ns, acquisition_duration: 2 us }
      read: trace
      nshots: 1024
      relaxation_time: 4 us

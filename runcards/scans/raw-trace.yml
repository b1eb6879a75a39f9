# The averaged return of the readout tone, sample by sample.
platform: dummy
targets: [0]
actions:
  - id: raw trace
    operation: scan
    parameters:
      schedule:
        - { gate: measure, duration: 400, acquisition_duration: 1000 }
      settings:
        - { channel: readout, time_of_flight: 0 }
      read: trace

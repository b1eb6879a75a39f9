# The Rabi experiment of Quanlse's noisy single-qubit simulator, on that device and with its noise.
platform: quanlse-rabi
actions:
  - id: rabi
    operation: scan
    expect: { amplitude: { min: 0.16, max: 0.18 } }
    parameters:
      schedule: &schedule
        - label: x
          channel: x
          pulse: { shape: gaussian, duration: 60, sigma: 7.5, subtract_offset: none }
        - { label: m, gate: measure, duration: 100, amplitude: 0.8 }
      sweep: [{ of: x.amplitude, start: 0, stop: 0.4, points: 40 }]
      nshots: 512
      read: counts
      model: cosine
      # The platform's native pulse is this same Gaussian, so the result is its amplitude.
      update: { drive_amplitude: amplitude }

  - id: iq clouds
    operation: scan
    parameters:
      schedule: *schedule
      sweep: [{ of: x.amplitude, values: [0, drive_amplitude] }]
      nshots: 512
      read: shots

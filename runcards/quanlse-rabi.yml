# The Rabi experiment of Quanlse's noisy single-qubit simulator, on that device and with its noise.
platform: quanlse-rabi
actions:
  - id: rabi
    operation: scan
    expect: { amplitude: { min: 0.16, max: 0.18 } }
    parameters:
      schedule:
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
      schedule: [{ label: x, gate: x }, { gate: measure }]
      sweep: [{ of: x.amplitude, values: [0, 1], relative: factor }]
      nshots: 512
      read: shots

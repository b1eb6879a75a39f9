# yaml-language-server: $schema=../schemas/runcard.schema.json
# From calibrated qubits (bringup.yml) to a benchmarked CZ on every pair. It starts from the
# platform's design values of the gate, and finds a resonance within 20% of that amplitude.
platform: sim5
actions:
  - id: chevron
    operation: chevron
    retry: 2
    parameters:
      amplitude_min_factor: 0.8
      amplitude_max_factor: 1.2
      amplitude_step_factor: 0.008
      duration_min: 4 ns
      duration_max: 72 ns
      duration_step: 2 ns
      nshots: 200

  - id: optimize
    operation: optimize_two_qubit_gate
    needs: [chevron]
    retry: 2
    parameters:
      flux_pulse_amplitude_min_factor: 0.995
      flux_pulse_amplitude_max_factor: 1.0055
      flux_pulse_amplitude_step_factor: 0.001
      duration_min: cz_duration - 2
      duration_max: cz_duration + 3
      duration_step: 1 ns
      theta_start: 0
      theta_end: 2 * pi
      theta_step: pi / 3
      nshots: 1000

  - id: virtual z
    operation: correct_virtual_z_phases
    needs: [optimize]
    retry: 2
    parameters:
      theta_start: 0
      theta_end: 2 * pi
      theta_step: pi / 8
      nshots: 2000

  - id: benchmarking
    operation: standard_rb_2q_inter
    needs: [virtual z]
    retry: 2
    parameters:
      depths: [1, 5, 12, 25, 45]
      niter: 24
      nshots: 300

  - id: bell state
    operation: two_qubit_state_tomography
    needs: [virtual z]
    retry: 1
    parameters:
      circuit:
        nqubits: 2
        queue:
          - { _class: H, _target_qubits: [0] }
          - { _class: CNOT, _control_qubits: [0], _target_qubits: [1] }
      nshots: 4000

  - id: chsh
    operation: chsh
    needs: [virtual z]
    retry: 1
    parameters:
      ntheta: 13
      nshots: 1000

  - id: zz
    operation: jazz
    needs: []
    retry: 2
    parameters:
      delay_start: 0 ns
      delay_end: 15 us
      delay_step: 500 ns
      nshots: 500

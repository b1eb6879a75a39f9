name: dummy_couplers
driver: simulator
qubits: [0, 1, 2, 3, 4]
pairs:
  - qubits: [0, 1]
    coupler: true
  - qubits: [0, 2]
    coupler: true
  - qubits: [1, 2]
    coupler: true
  - qubits: [1, 3]
    coupler: true
  - qubits: [2, 3]
    coupler: true
  - qubits: [2, 4]
    coupler: true
resonator_type: 2D
limits:
  sampling_rate: 1
  clock_grid: 1
  min_pulse_duration: 1
  max_amplitude: 1
  max_bias: 2.5
  max_shots: 1000000
bounds:
  drive_amplitude:
    min: 0
    max: 1
  readout_amplitude:
    min: 0
    max: 1

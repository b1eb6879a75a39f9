name: quanlse-rabi
driver: simulator
qubits: [0]
pairs: []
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

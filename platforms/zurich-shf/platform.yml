name: zurich-shf
description: Two example qubits on an SHFQC, with an HDAWG for flux, in emulation
driver: zurich
qubits: [0, 1]
pairs:
  - { qubits: [0, 1], coupler: true }
resonator_type: 2D
limits:
  sampling_rate: 2
  clock_grid: 0.5
  min_pulse_duration: 0.5
  max_bias: 0.5

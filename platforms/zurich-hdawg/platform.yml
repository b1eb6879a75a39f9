name: zurich-hdawg
description: Two example qubits on an HDAWG with a UHFQA, in emulation
driver: zurich
qubits: [0, 1]
pairs:
  - { qubits: [0, 1], coupler: true }
resonator_type: 2D
limits:
  sampling_rate: 2.4
  clock_grid: 1.25
  min_pulse_duration: 1.25
  max_bias: 0.5

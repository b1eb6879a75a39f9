# The hidden truth of a simulated chip, in Hz, ns, V and radians. Only the simulator reads it.
# qcal's docs/simulator.md explains each key.

qubits:
  0:
    frequency: 5212000000
    anharmonicity: -330000000
    t1: 2000
    t2: 521.74
    drive_strength: 100000000
    resonator_frequency: 7100000000
    linewidth: 12000000
    dispersive_shift: 5000000
    lamb_shift: 15000000
    readout_noise: 0.003

# The hidden truth of a simulated chip, in Hz, ns, V and radians. Only the simulator reads it.
# qcal's docs/simulator.md explains each key.

qubits:
  0:
    frequency: 5000000000
    anharmonicity: -347200000
    t1: 100000
    t2: 200000
    drive_strength: 159154943
    quasi_static_dephasing: 891655
    amplitude_noise: 0.0159529
    resonator_frequency: 7100000000
    linewidth: 12000000
    dispersive_shift: 5000000
    lamb_shift: 15000000
    punchout_amplitude: 2.5
    readout_noise: 0.035

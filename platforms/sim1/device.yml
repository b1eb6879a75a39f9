# The hidden truth of a simulated chip, in Hz, ns, V and radians. Only the simulator reads it.
# qcal's docs/simulator.md explains each key.

qubits:
  0:
    frequency: 5049532000
    anharmonicity: -228300000
    t1: 42900
    t2: 27100
    resonator_frequency: 7099456000
    drive_strength: 95100000
    thermal_population: 0.004
    linewidth: 1810000
    dispersive_shift: 820000
    lamb_shift: 2860000
    punchout_amplitude: 0.32
    induced_rate: 0.001
    resonator_asymmetry: 0.09
    readout_slope: -1.1e-9
    readout_phase: -0.7
    cable_delay: 8.5
    readout_noise: 0.0105
    time_of_flight: 192
    input_offset_i: -0.0016
    input_offset_q: 0.0011
    twpa_gain: 15
    twpa_frequency: 6503000000
    twpa_power: -4.7
    sweetspot: -0.075
    flux_per_volt: 0.79
    asymmetry: 0.34
    flux_overshoot: 0.0052
    flux_settling_time: 13.4
    crosstalk: {}

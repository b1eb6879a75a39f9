# The hidden truth of a simulated chip, in Hz, ns, V and radians. Only the simulator reads it.
# qcal's docs/simulator.md explains each key.

qubits:
  0:
    frequency: 4899532000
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
    crosstalk:
      1: -0.012
      2: 0.016
  1:
    frequency: 5351517000
    anharmonicity: -230800000
    t1: 42000
    t2: 22500
    resonator_frequency: 7178690000
    drive_strength: 103100000
    thermal_population: 0.004
    linewidth: 1700000
    dispersive_shift: 810000
    lamb_shift: 2880000
    punchout_amplitude: 0.32
    induced_rate: 0.001
    resonator_asymmetry: 0.09
    readout_slope: 1.1e-9
    readout_phase: -2.86
    cable_delay: 11.7
    readout_noise: 0.0105
    time_of_flight: 228
    input_offset_i: 0.0037
    input_offset_q: 0.0005
    twpa_gain: 15
    twpa_frequency: 6511000000
    twpa_power: -4.4
    sweetspot: 0.101
    flux_per_volt: 0.84
    asymmetry: 0.3
    flux_overshoot: 0.0063
    flux_settling_time: 13.5
    crosstalk:
      0: 0.012
      2: 0.022
      3: -0.021
  2:
    frequency: 5852759000
    anharmonicity: -222800000
    t1: 36300
    t2: 26100
    resonator_frequency: 7260215000
    drive_strength: 95200000
    thermal_population: 0.004
    linewidth: 1680000
    dispersive_shift: 840000
    lamb_shift: 2860000
    punchout_amplitude: 0.32
    induced_rate: 0.001
    resonator_asymmetry: -0.07
    readout_slope: 0
    readout_phase: -0.07
    cable_delay: 10.8
    readout_noise: 0.0105
    time_of_flight: 224
    input_offset_i: 0.0034
    input_offset_q: 0.0001
    twpa_gain: 15
    twpa_frequency: 6525000000
    twpa_power: -4.4
    sweetspot: -0.017
    flux_per_volt: 0.81
    asymmetry: 0.28
    flux_overshoot: 0.005
    flux_settling_time: 13.3
    crosstalk:
      0: 0.019
      1: -0.01
      3: -0.012
      4: 0.023
  3:
    frequency: 4818042000
    anharmonicity: -251300000
    t1: 37000
    t2: 26900
    resonator_frequency: 7337343000
    drive_strength: 95200000
    thermal_population: 0.004
    linewidth: 1990000
    dispersive_shift: 850000
    lamb_shift: 2840000
    punchout_amplitude: 0.32
    induced_rate: 0.001
    resonator_asymmetry: -0.09
    readout_slope: 0
    readout_phase: 1.05
    cable_delay: 11.5
    readout_noise: 0.0105
    time_of_flight: 240
    input_offset_i: 0.0025
    input_offset_q: 0.0023
    twpa_gain: 15
    twpa_frequency: 6483000000
    twpa_power: -5.9
    sweetspot: 0.033
    flux_per_volt: 0.76
    asymmetry: 0.27
    flux_overshoot: 0.0063
    flux_settling_time: 15.2
    crosstalk:
      1: -0.022
      2: 0.024
  4:
    frequency: 5155356000
    anharmonicity: -240900000
    t1: 40300
    t2: 24100
    resonator_frequency: 7416011000
    drive_strength: 99600000
    thermal_population: 0.004
    linewidth: 1980000
    dispersive_shift: 790000
    lamb_shift: 3140000
    punchout_amplitude: 0.32
    induced_rate: 0.001
    resonator_asymmetry: -0.04
    readout_slope: 5e-10
    readout_phase: 2.07
    cable_delay: 15.9
    readout_noise: 0.0105
    time_of_flight: 212
    input_offset_i: 0.0025
    input_offset_q: 0.0021
    twpa_gain: 15
    twpa_frequency: 6486000000
    twpa_power: -4.8
    sweetspot: -0.14
    flux_per_volt: 0.82
    asymmetry: 0.33
    flux_overshoot: 0.0058
    flux_settling_time: 15.2
    crosstalk:
      2: 0.016
pairs:
  0-1:
    coupling: 3740000
    coupler_frequency: 7925000000
    coupler_sweetspot: 0.022
  0-2:
    coupling: 3310000
    coupler_frequency: 7914000000
    coupler_sweetspot: -0.02
  1-2:
    coupling: 3490000
    coupler_frequency: 8001000000
    coupler_sweetspot: 0.023
  1-3:
    coupling: 3460000
    coupler_frequency: 7982000000
    coupler_sweetspot: 0.022
  2-3:
    coupling: 3660000
    coupler_frequency: 7963000000
    coupler_sweetspot: 0.036
  2-4:
    coupling: 3390000
    coupler_frequency: 8068000000
    coupler_sweetspot: -0.009

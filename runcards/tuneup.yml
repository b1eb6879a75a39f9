# yaml-language-server: $schema=../schemas/runcard.schema.json
# From a bring-up's result to sweetspots, crosstalk, tuned readout, the 1-2 transition and DRAG:
#   qcal run tuneup.yml --platform RUN/new_platform
actions:
  # Flux comes first, because it moves the drive and readout frequencies.
  - id: sweetspot
    operation: qubit_flux_tracking
    retry: 2
    parameters:
      freq_width: 100 MHz
      freq_step: 2 MHz
      bias_width: 0.5
      bias_step: 0.02
      drive_amplitude: 0.04
      drive_duration: 100 us
      nshots: 400
      relaxation_time: 20 us

  - id: frequency
    operation: ramsey
    needs: [sweetspot]
    retry: 2
    parameters:
      detuning: 500 kHz
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 20 us
      delay_between_pulses_step: 400 ns
      nshots: 1000

  - id: crosstalk
    operation: qubit_crosstalk
    needs: [frequency]
    retry: 2
    parameters:
      freq_width: 60 MHz
      freq_step: 2 MHz
      bias_width: 0.6
      bias_step: 0.06
      drive_amplitude: 0.04
      drive_duration: 100 us
      nshots: 400
      relaxation_time: 20 us

  - id: pump
    operation: twpa_calibration
    retry: 2
    parameters:
      twpa_freq_width: 96 MHz
      twpa_freq_step: 8 MHz
      twpa_pow_width: 4.8 dB
      twpa_pow_step: 0.4 dB
      nshots: 1500
      relaxation_time: 5 us

  - id: time of flight
    operation: time_of_flight_readout
    retry: 2
    parameters:
      nshots: 20000
      relaxation_time: 5 us

  - id: dispersive shift
    operation: dispersive_shift
    retry: 2
    parameters:
      freq_width: 14 MHz
      freq_step: 200 kHz
      nshots: 1000

  - id: readout amplitude
    operation: resonator_amplitude
    retry: 2
    parameters:
      amplitude_start: 0.04
      amplitude_stop: 0.28
      amplitude_step: 0.015
      nshots: 3000

  - id: kernel
    operation: calibrate_state_discrimination
    retry: 2
    parameters:
      nshots: 5000

  # It needs nothing, since any of the actions above leaves the old threshold stale.
  - id: threshold
    operation: single_shot_classification
    retry: 2
    parameters:
      nshots: 5000

  - id: readout quality
    operation: readout_characterization
    retry: 2
    parameters:
      nshots: 5000

  - id: anharmonicity
    operation: qubit_spectroscopy_ef
    needs: [threshold]
    retry: 2
    parameters:
      freq_width: 120 MHz
      freq_step: 1 MHz
      drive_amplitude: drive_amplitude / 14
      drive_duration: 100 ns
      nshots: 500

  - id: rabi 1-2
    operation: rabi_amplitude_ef
    needs: [anharmonicity]
    retry: 2
    parameters:
      min_amp: 0
      max_amp: min(1, 2 * drive_amplitude)
      step_amp: drive_amplitude / 16
      nshots: 500

  - id: drag
    operation: drag_tuning
    needs: [threshold]
    retry: 2
    parameters:
      beta_start: -1.5
      beta_end: 1.5
      beta_step: 0.075
      nflips: 8
      nshots: 500

  - id: flipping
    operation: flipping
    needs: [drag]
    retry: 2
    parameters:
      nflips_max: 60
      nflips_step: 4
      nshots: 500

  - id: allxy
    operation: allxy
    needs: [flipping]
    retry: 2
    parameters:
      nshots: 2000

  - id: benchmarking
    operation: standard_rb
    needs: [flipping]
    retry: 2
    parameters:
      depths: [1, 20, 50, 100, 200, 400, 800]
      niter: 16
      nshots: 200

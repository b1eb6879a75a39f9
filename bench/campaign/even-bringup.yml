# The bring-up with even steps, fixed windows and 1000 shots a point: what its device time is
# measured against.
actions:
  - id: resonator
    operation: resonator_spectroscopy
    retry: 2
    parameters:
      power_level: low
      freq_width: 40 MHz
      freq_step: 200 kHz
      nshots: 1000
      relaxation_time: 5 us

  - id: qubit coarse
    operation: qubit_spectroscopy
    needs: [resonator]
    retry: 2
    parameters:
      freq_width: 340 MHz
      freq_step: 2 MHz
      drive_amplitude: 0.06
      drive_duration: 100 us
      nshots: 1000
      relaxation_time: 20 us

  - id: qubit fine
    operation: qubit_spectroscopy
    needs: [qubit coarse]
    retry: 2
    parameters:
      freq_width: 16 MHz
      freq_step: 200 kHz
      drive_amplitude: 0.006
      drive_duration: 100 us
      nshots: 1000
      relaxation_time: 20 us

  - id: rabi
    operation: rabi_amplitude_signal
    needs: [qubit fine]
    retry: 2
    parameters:
      min_amp: 0
      max_amp: 0.7
      step_amp: 0.014
      nshots: 1000

  - id: classification
    operation: single_shot_classification
    needs: [rabi]
    retry: 2
    parameters:
      nshots: 5000

  - id: ramsey
    operation: ramsey
    needs: [classification]
    retry: 2
    parameters:
      detuning: 500 kHz
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 12 us
      delay_between_pulses_step: 200 ns
      nshots: 1000

  - id: flipping
    operation: flipping
    needs: [ramsey]
    retry: 2
    parameters:
      nflips_max: 30
      nflips_step: 1
      nshots: 1000

  - id: t1
    operation: t1
    needs: [flipping]
    retry: 2
    parameters:
      delay_before_readout_start: 16 ns
      delay_before_readout_end: 250 us
      delay_before_readout_step: 5 us
      nshots: 1000

  - id: t2
    operation: t2
    needs: [flipping]
    retry: 2
    parameters:
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 100 us
      delay_between_pulses_step: 2 us
      nshots: 1000

  - id: echo
    operation: spin_echo
    needs: [flipping]
    retry: 2
    parameters:
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 150 us
      delay_between_pulses_step: 3 us
      nshots: 1000

  - id: benchmarking
    operation: standard_rb
    needs: [flipping]
    retry: 2
    parameters:
      depths: [1, 20, 50, 100, 200, 400, 800]
      niter: 16
      nshots: 200

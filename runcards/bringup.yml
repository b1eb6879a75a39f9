# yaml-language-server: $schema=../schemas/runcard.schema.json
# From design values to a benchmarked qubit. It finds a qubit within 150 MHz and a resonator
# within 15 MHz of where the platform expects them.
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
      nshots: 200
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
      nshots: 200
      relaxation_time: 20 us

  - id: rabi
    operation: rabi_amplitude_signal
    needs: [qubit fine]
    retry: 2
    parameters:
      min_amp: 0
      max_amp: 0.7
      step_amp: 0.02
      nshots: 200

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
      detuning: 250 kHz
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 30 us
      delay_between_pulses_step: 750 ns
      nshots: 500

  - id: flipping
    operation: flipping
    needs: [ramsey]
    retry: 2
    parameters:
      nflips_max: 60
      nflips_step: 4
      nshots: 500

  - id: t1
    operation: t1
    needs: [flipping]
    retry: 2
    parameters:
      delay_before_readout_start: 16 ns
      delay_before_readout_end: 160 us
      delay_before_readout_step: 8 us
      nshots: 500
      precision: 0.012

  - id: t2
    operation: t2
    needs: [flipping]
    retry: 2
    parameters:
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 80 us
      delay_between_pulses_step: 4 us
      nshots: 500
      precision: 0.024
      relaxation_time: 6 * t1

  - id: echo
    operation: spin_echo
    needs: [flipping]
    retry: 2
    parameters:
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 80 us
      delay_between_pulses_step: 4 us
      nshots: 500
      precision: 0.033
      relaxation_time: 6 * t1

  - id: benchmarking
    operation: standard_rb
    needs: [flipping]
    retry: 2
    parameters:
      depths: [1, 20, 50, 100, 200, 400, 800]
      niter: 16
      nshots: 200

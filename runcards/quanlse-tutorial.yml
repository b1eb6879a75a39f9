# yaml-language-server: $schema=../schemas/runcard.schema.json
# The device of Quanlse's single-qubit calibration tutorial, found from a search over 4.1 to
# 5.9 GHz. Its dephasing time of 600 ns and T1 of 2000 ns make a T2 of 522 ns.
platform: quanlse-tutorial

actions:
  # A strong tone makes a line wide enough for a coarse step. It shows the two-photon line too.
  - id: search
    operation: qubit_spectroscopy
    parameters:
      freq_center: 5 GHz
      freq_width: 1.8 GHz
      freq_step: 5 MHz
      drive_amplitude: 0.15
      drive_duration: 5 us

  - id: spectroscopy
    operation: qubit_spectroscopy
    needs: [search]
    parameters:
      freq_width: 40 MHz
      freq_step: 400 kHz
      drive_amplitude: 0.01
      drive_duration: 5 us

  - id: rabi
    operation: rabi_amplitude_signal
    needs: [spectroscopy]
    parameters: { min_amp: 0, max_amp: 1, step_amp: 0.02 }

  - id: classification
    operation: single_shot_classification
    needs: [rabi]
    parameters: { nshots: 4000 }

  - id: t1
    operation: t1
    needs: [classification]
    parameters:
      delay_before_readout_start: 0
      delay_before_readout_end: 8 us
      delay_before_readout_step: 160 ns

  - id: ramsey
    operation: ramsey
    needs: [classification]
    parameters:
      detuning: 5 MHz
      delay_between_pulses_start: 0
      delay_between_pulses_end: 1200 ns
      delay_between_pulses_step: 16 ns

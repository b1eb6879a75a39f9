# The emulator integrates every nanosecond in the lab frame, so its qubit is short-lived and the
# sweeps are small.
actions:
  - id: rabi
    operation: rabi_amplitude
    parameters: { min_amp: 0, max_amp: 0.6, step_amp: 0.025 }
  - id: ramsey
    operation: ramsey
    parameters:
      detuning: 6 MHz
      delay_between_pulses_start: 8
      delay_between_pulses_end: 648
      delay_between_pulses_step: 20
  - id: t1
    operation: t1
    parameters:
      delay_before_readout_start: 0
      delay_before_readout_end: 1300
      delay_before_readout_step: 80

# yaml-language-server: $schema=../schemas/runcard.schema.json
# Keeps a calibrated platform calibrated: qcal run nightly.yml --apply
# Readout, frequency and amplitude are each checked with a few points, and scanned only if the
# check fails or the last scan is too old. The first three actions run only when a check makes no
# sense, as after a large jump.
actions:
  - id: resonator
    operation: resonator_spectroscopy
    repair_only: true
    retry: 2
    parameters:
      power_level: low
      freq_width: 30 MHz
      freq_step: 200 kHz
      nshots: 500
      relaxation_time: 5 us

  - id: qubit
    operation: qubit_spectroscopy
    repair_only: true
    needs: [resonator]
    retry: 2
    parameters:
      freq_width: 120 MHz
      freq_step: 500 kHz
      drive_amplitude: 0.02
      drive_duration: 100 us
      nshots: 500
      relaxation_time: 20 us

  - id: rabi
    operation: rabi_amplitude_signal
    repair_only: true
    needs: [qubit]
    retry: 2
    parameters:
      min_amp: 0
      max_amp: min(1, 3 * drive_amplitude)
      step_amp: drive_amplitude / 10
      nshots: 500

  - id: readout
    operation: single_shot_classification
    needs: [rabi]
    check: { tolerance: 0.02, max_age: 168 h }
    retry: 1
    parameters:
      nshots: 4000

  - id: frequency
    operation: ramsey
    needs: [readout]
    check: { tolerance: 10 kHz, max_age: 168 h }
    retry: 2
    parameters:
      detuning: 4 / t2
      delay_between_pulses_start: 16 ns
      delay_between_pulses_end: 1.2 * t2
      delay_between_pulses_step: t2 / 30
      nshots: 500

  - id: amplitude
    operation: flipping
    needs: [frequency]
    check: { tolerance: 0.005, max_age: 168 h }
    retry: 2
    parameters:
      nflips_max: 24
      nflips_step: 2
      nshots: 500

# The qubit's line under a long, weak tone.
platform: dummy
targets: [0]
actions:
  - id: rabi frequency
    operation: scan
    parameters:
      schedule:
        - {
            channel: drive,
            pulse: { shape: square, duration: 60 us, amplitude: drive_amplitude / 10 },
          }
        - { gate: measure }
      sweep:
        - { of: drive.frequency, relative: true, start: -20 MHz, stop: 20 MHz, points: 161 }
      read: probability
      model: lorentzian

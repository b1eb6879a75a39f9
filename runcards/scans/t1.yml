# Energy relaxation: excite, wait, measure.
platform: dummy
targets: [0]
actions:
  - id: t1
    operation: scan
    parameters:
      schedule:
        - { gate: x }
        - { label: idle, wait: 0 }
        - { gate: measure }
      sweep:
        - { of: idle.wait, start: 16 ns, stop: 4 * t1, points: 41 }
      read: probability
      model: exponential
      update: { t1: decay_time }

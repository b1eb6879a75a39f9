# yaml-language-server: $schema=../../schemas/zurich-wiring.schema.json
# Ranges are in dBm on the SHFQC, and in V on the HDAWG.
emulation: true
data_server: { host: 127.0.0.1, port: 8004 }

instruments:
  pqsc: { type: PQSC, address: dev10001, reference_clock: internal }
  shfqc: { type: SHFQC, address: dev12001, options: SHFQC/QC6CH }
  hdawg: { type: HDAWG, address: dev8001, options: HDAWG8/MF/ME }

feedlines:
  - qubits: [0, 1]
    instrument: shfqc
    port: 0
    local_oscillator: 6.2 GHz
    range: -10
    input_range: -20
    time_of_flight: 200 ns
    smearing: 20 ns

lines:
  0/drive: { instrument: shfqc, port: 0, local_oscillator: 6.2 GHz, range: 0 }
  1/drive: { instrument: shfqc, port: 2, local_oscillator: 5.4 GHz, range: 0 }
  0/flux: { instrument: hdawg, port: 0, range: 1, latency: -10 ns }
  1/flux: { instrument: hdawg, port: 1, range: 1, latency: -10 ns }
  0-1/coupler: { instrument: hdawg, port: 2, range: 1, latency: -10 ns }

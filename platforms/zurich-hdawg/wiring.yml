# yaml-language-server: $schema=../../schemas/zurich-wiring.schema.json
# Ranges are in V. The local oscillators are external: tune their sources to these frequencies.
emulation: true
data_server: { host: 127.0.0.1, port: 8004 }

instruments:
  hdawg: { type: HDAWG, address: dev8001, options: HDAWG8/MF/ME }
  uhfqa: { type: UHFQA, address: dev2001, options: UHFQA, triggered_by: hdawg }

feedlines:
  - qubits: [0, 1]
    instrument: uhfqa
    port: 0
    local_oscillator: 6.2 GHz
    mixer: { offsets: [0.002, -0.001] }
    range: 1.5
    input_range: 0.5
    time_of_flight: 200 ns
    smearing: 20 ns

lines:
  0/drive:
    instrument: hdawg
    port: 0
    local_oscillator: 6.2 GHz
    mixer: { offsets: [0.01, -0.02], matrix: [[1, 0.02], [0, 0.97]] }
    range: 1
  1/drive: { instrument: hdawg, port: 2, local_oscillator: 5.5 GHz, range: 1 }
  0/flux: { instrument: hdawg, port: 4, range: 1, latency: -10 ns }
  1/flux: { instrument: hdawg, port: 5, range: 1, latency: -10 ns }
  0-1/coupler: { instrument: hdawg, port: 6, range: 1, latency: -10 ns }

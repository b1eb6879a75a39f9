import type { PairParameters } from "../../../platform/parameters.js";
import { channelOf } from "../../../pulses/channels.js";
import type { Channel } from "../../../pulses/channels.js";
import { Chip } from "../chip.js";
import type { Wiring } from "../chip.js";

/** Hz; the exchange that a gate's coupler pulse aims at. */
const GATE_COUPLING = 12e6;
/** ns on each side, so that a CZ does not meet the tail of the one before on a distorted line. */
const CZ_PADDING = 20;
const BISECTIONS = 40;

/** Where a rising function crosses zero between 0 and `most`. */
function root(rising: (x: number) => number, most: number): number {
  let [low, high] = [0, most];
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** A pair's gates as its designer would work them out: right but for distortion and level shifts. */
export function designedGates(wiring: Wiring, key: string): PairParameters {
  const pair = wiring.device.pairs[key]!;
  const chip = new Chip(wiring, 0, 1);
  const [low, high] = pair.qubits
    .map((id) => chip.qubit(id))
    .sort((a, b) => a.truth.frequency - b.truth.frequency);
  const coupler = high!.couplers.find((candidate) => candidate.pair === pair)!;
  const volts = (onCoupler: number, onQubit: number) => (line: Channel) => {
    if (line === coupler.line) return onCoupler;
    return line === channelOf(high!.id, "flux") ? onQubit : 0;
  };
  // Past the qubits the coupling changes sign, which counts as too far.
  const opened = root(
    (amplitude) => {
      const coupling = coupler.coupling(volts(amplitude, 0));
      return coupling < 0 ? 1 : coupling - GATE_COUPLING;
    },
    pair.coupler_flux_per_volt && 0.5 / pair.coupler_flux_per_volt,
  );
  const coupling = coupler.coupling(volts(opened, 0));
  const { flux_per_volt, anharmonicity } = high!.truth;
  if (!(coupling > 0 && flux_per_volt > 0)) return { coupler_bias: pair.coupler_sweetspot };

  const amplitudeFor = (gap: number): number =>
    root((amplitude) => {
      const lines = volts(opened, amplitude);
      return low!.frequency(lines) + gap - high!.frequency(lines);
    }, 0.5 / flux_per_volt);
  return {
    coupler_bias: pair.coupler_sweetspot,
    cz_amplitude: amplitudeFor(-anharmonicity),
    cz_duration: Math.round(1e9 / (2 * Math.SQRT2 * coupling)),
    cz_coupler_amplitude: opened,
    cz_padding: CZ_PADDING,
    iswap_amplitude: amplitudeFor(0),
    iswap_duration: Math.round(1e9 / (4 * coupling)),
    iswap_coupler_amplitude: opened,
  };
}

import { Random } from "../../../base/random.js";
import type { DeviceDescription, PairDescription, QubitDescription } from "../device.js";

/** Hz, by place in a star. The centre is the highest, so that it alone needs flux pulses. */
const LEAF_FREQUENCIES = [5.05e9, 5.17e9, 5.11e9, 5.24e9];
const CENTRE_FREQUENCY = 5.8e9;
const STAR = 5;

function roundTo(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12));
}

/** A plausible qubit. Each id has its own scatter, whatever the size of the chip. */
function designedQubit(
  index: number,
  frequency: number,
  neighbours: readonly number[],
): QubitDescription {
  const random = new Random("qubit", index);
  const between = (low: number, high: number, step: number): number =>
    roundTo(random.uniform(low, high), step);
  return {
    frequency: frequency + between(-8e6, 8e6, 1e3),
    anharmonicity: between(-260e6, -220e6, 1e5),
    t1: between(36_000, 43_000, 100),
    t2: between(22_000, 28_000, 100),
    resonator_frequency: 7.1e9 + (index % STAR) * 80e6 + between(-10e6, 10e6, 1e3),
    drive_strength: between(94e6, 106e6, 1e5),
    thermal_population: 0.004,
    linewidth: between(1.6e6, 2e6, 1e4),
    dispersive_shift: between(0.7e6, 0.85e6, 1e4),
    lamb_shift: between(2.8e6, 3.2e6, 1e4),
    punchout_amplitude: 0.32,
    induced_rate: 0.001,
    resonator_asymmetry: between(-0.12, 0.12, 0.01),
    readout_slope: between(-2e-9, 2e-9, 1e-10),
    readout_phase: between(-3, 3, 0.01),
    cable_delay: between(8, 16, 0.1),
    readout_noise: 0.0105,
    time_of_flight: between(180, 260, 4),
    input_offset_i: between(-0.004, 0.004, 1e-4),
    input_offset_q: between(-0.004, 0.004, 1e-4),
    twpa_gain: 15,
    twpa_frequency: between(6.45e9, 6.55e9, 1e6),
    twpa_power: between(-6, -4, 0.1),
    sweetspot: between(-0.15, 0.15, 0.001),
    flux_per_volt: between(0.75, 0.85, 0.01),
    asymmetry: between(0.25, 0.35, 0.01),
    flux_overshoot: between(0.005, 0.007, 0.0001),
    flux_settling_time: between(13, 17, 0.1),
    crosstalk: Object.fromEntries(
      neighbours.map((other) => [other, between(0.01, 0.025, 0.001) * (other % 2 ? -1 : 1)]),
    ),
  };
}

/** Qubits at these design frequencies, with a coupler on each of the pairs. */
export function designedChip(
  frequencies: readonly number[],
  pairs: readonly (readonly [number, number])[],
): DeviceDescription {
  const neighbours = frequencies.map((): number[] => []);
  const coupled: Record<string, PairDescription> = {};
  for (const [a, b] of pairs) {
    neighbours[a]!.push(b);
    neighbours[b]!.push(a);
    const random = new Random("pair", a, b);
    coupled[`${a}-${b}`] = {
      coupling: roundTo(random.uniform(3.3e6, 3.8e6), 1e4),
      coupler_frequency: roundTo(random.uniform(7.9e9, 8.1e9), 1e6),
      coupler_sweetspot: roundTo(random.uniform(-0.05, 0.05), 0.001),
    };
  }
  const qubits = frequencies.map((frequency, index) => {
    return [index, designedQubit(index, frequency, neighbours[index]!)] as const;
  });
  return { qubits: Object.fromEntries(qubits), ...(pairs.length > 0 && { pairs: coupled }) };
}

/** Separate stars of five qubits, each around its third. The last star may be smaller. */
export function starChip(count: number): DeviceDescription {
  const frequencies: number[] = [];
  const pairs: [number, number][] = [];
  for (let first = 0; first < count; first += STAR) {
    const size = Math.min(STAR, count - first);
    const centre = size > 1 ? first + Math.min(2, size - 1) : NaN;
    const leaves = [...LEAF_FREQUENCIES];
    for (let index = first; index < first + size; index++) {
      frequencies.push(index === centre ? CENTRE_FREQUENCY : leaves.shift()!);
      if (index < centre) pairs.push([index, centre]);
      if (index > centre) pairs.push([centre, index]);
    }
  }
  return designedChip(frequencies, pairs);
}

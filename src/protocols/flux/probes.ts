import { carvedLine } from "../../analysis/carved-line.js";
import { commonPolynomial } from "../../analysis/consensus.js";
import type { Guess } from "../../analysis/consensus.js";
import { RESONANCE } from "../../analysis/lines.js";
import type { LineShape } from "../../analysis/lines.js";
import { windowOf } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { fitResonatorArch, guessResonatorArch } from "../../analysis/resonator-arch.js";
import { fitQubitArch } from "../../analysis/transmon.js";
import type { Arch, TransmonBeliefs } from "../../analysis/transmon.js";
import { CYCLES_PER_HZ_NS } from "../../base/units.js";
import { TYPICAL_ANHARMONICITY } from "../../platform/channel-settings.js";
import type { QubitParameters } from "../../platform/parameters.js";
import type { Qubit } from "../../platform/qubit.js";
import type { Schedule } from "../../pulses/schedule.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { expectedWidth } from "../drive/qubit-spectroscopy.js";
import { measuredValues } from "../shared/response.js";
import { aboveBackground } from "./background.js";

/** The action's parameters that say how a line is probed. A resonator has none. */
export interface ToneValues {
  readonly nshots?: number;
  readonly freq_step?: number;
  readonly drive_duration?: number;
  readonly drive_amplitude?: number;
  readonly transition?: "01" | "02";
}

/** One of the two spectroscopies, as far as a map against bias needs to know it. */
export interface Probe {
  /** Hz; where the platform expects the line. */
  readonly expected: (qubit: Qubit, tone: ToneValues) => number;
  readonly schedule: (qubit: Qubit, tone: ToneValues, frequency: number) => Schedule;
  /** One number for each of the table's rows. */
  readonly values: (source: Table, keepSpikes?: boolean) => Float64Array;
  readonly shape: (tone: ToneValues) => LineShape;
  /** How many rows share one error. Fringes pull the rows on both sides of a sweetspot alike. */
  readonly redundancy: number;
  readonly arch: (
    ridge: Points,
    tolerance: number,
    dataset: Dataset<unknown>,
  ) => { guess: Guess; fit: (points: Points) => Arch };
}

export function transmonBeliefs(dataset: Dataset<unknown>): TransmonBeliefs {
  const { anharmonicity, asymmetry } = believed(dataset);
  return { anharmonicity: -Math.abs(anharmonicity || TYPICAL_ANHARMONICITY), asymmetry };
}

/** Hz from the 0-1 line to the probed one: two photons reach 2 at half the anharmonicity below it. */
export function transitionOffset({ transition }: ToneValues, anharmonicity?: number): number {
  return transition === "02" ? -Math.abs(anharmonicity || TYPICAL_ANHARMONICITY) / 2 : 0;
}

/** A line this many steps wide is resolved, and leaves the window free for the arch. */
const STEPS_IN_LINE = 4;

/** The written amplitude, or else what suits the step. Undefined where the pi pulse's is best. */
export function toneAmplitude(qubit: QubitParameters, tone: ToneValues): number | undefined {
  if (tone.drive_amplitude !== undefined || tone.transition === "02") return tone.drive_amplitude;
  const suited = (STEPS_IN_LINE * tone.freq_step!) / expectedWidth(qubit, 1);
  return suited < qubit.drive_amplitude! ? suited : undefined;
}

export const QUBIT_PROBE: Probe = {
  expected: (qubit, tone) =>
    qubit.need("drive_frequency") + transitionOffset(tone, qubit.parameters.anharmonicity),
  schedule: (qubit, tone, frequency) => [
    qubit.tune("drive", frequency),
    qubit.square(
      "drive",
      toneAmplitude(qubit.parameters, tone) ?? qubit.need("drive_amplitude"),
      tone.drive_duration!,
    ),
    qubit.measure(),
  ],
  values: aboveBackground,
  redundancy: 2.5,
  shape: ({ drive_duration = 0 }) => carvedLine(drive_duration * CYCLES_PER_HZ_NS),
  arch: (ridge, tolerance, dataset) => {
    const beliefs = transmonBeliefs(dataset);
    const offset = transitionOffset(dataset.parameters, beliefs.anharmonicity);
    // The line at `offset` from the 0-1 line is that much further from the plasma frequency.
    const probed = { ...beliefs, anharmonicity: beliefs.anharmonicity + offset };
    return {
      guess: commonPolynomial(ridge, 2, tolerance),
      fit: (points) => fitQubitArch(points, probed),
    };
  },
};

export const RESONATOR_PROBE: Probe = {
  expected: (qubit) => qubit.need("readout_frequency"),
  schedule: (qubit, _, frequency) => [qubit.tune("readout", frequency), qubit.measure()],
  // The cable's delay winds the phase, so the line is read from the magnitude.
  values: (source) => measuredValues(source, { magnitude: true }),
  shape: () => RESONANCE,
  redundancy: 1,
  arch: (ridge, tolerance, dataset) => {
    const { drive_frequency, sweetspot } = believed(dataset);
    const { start: lowest, span } = windowOf(ridge);
    const beliefs = {
      ...transmonBeliefs(dataset),
      qubitFrequency: drive_frequency,
      parked: sweetspot ?? lowest + span / 2,
    };
    const { start, guess } = guessResonatorArch(ridge, beliefs, tolerance);
    return { guess, fit: (points) => fitResonatorArch(points, beliefs, start) };
  },
};

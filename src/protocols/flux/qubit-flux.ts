import { clamp, standardDeviation } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Arch } from "../../analysis/transmon.js";
import { formatValue } from "../../base/units.js";
import type { Context } from "../context.js";
import { believed } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import { TONE, TWO_PHOTON_NARROWING, expectedWidth } from "../drive/qubit-spectroscopy.js";
import { choice, optional, quantity, withDefault } from "../parameters.js";
import { defineProtocol } from "../protocol.js";
import type { Criterion, ProposedUpdate, Protocol } from "../protocol.js";
import { MAP_PARAMETERS } from "../shared/bias-map.js";
import { doubtful, errorBelow, firstOf, followsModel, remedy } from "../shared/criteria.js";
import {
  SQUID_CRITERIA,
  archMap,
  parkingUpdates,
  qubitTunes,
  squidResults,
  squidUpdates,
  sweetspotResult,
  topInWindow,
  topIsLocated,
} from "./arches.js";
import { QUBIT_PROBE, toneAmplitude, transitionOffset, transmonBeliefs } from "./probes.js";
import type { ToneValues } from "./probes.js";
import { fitArch, mapOf } from "./ridges.js";
import type { RidgeFit } from "./ridges.js";
import { biasesOf, retryMap, sweepMap, trackLine } from "./sweeps.js";
import type { MapValues } from "./sweeps.js";

export const QUBIT_MAP_PARAMETERS = {
  ...MAP_PARAMETERS,
  ...TONE,
  drive_amplitude: optional(
    quantity("", "Amplitude of the drive tone; by default the line is a few steps wide"),
  ),
  transition: withDefault(
    choice(["01", "02"], "The line to follow; 02 takes two photons and a stronger tone"),
    "01",
  ),
};

interface Fit extends RidgeFit<Arch> {
  /** Hz; the 0-1 transition at the sweetspot. */
  readonly frequency: Estimate;
  /** Hz from the 0-1 line to the fitted one. */
  readonly offset: number;
  /** Hz by which the tone itself may have moved the line. */
  readonly push: number;
  /** Far narrower than this tone makes a 0-1 line. */
  readonly isNarrow: boolean;
}

/** Hz; well within the bandwidth of a pi pulse, so that a Ramsey experiment can follow. */
const MAX_FREQUENCY_ERROR = 4e6;
/** Rabi fringes that the step does not resolve pull the rows at the top alike: by this share of the scatter. */
const SHARED_SCATTER = 0.5;

function fit(dataset: Dataset<ToneValues>): Fit {
  const arch = fitArch(QUBIT_PROBE, dataset);
  const { anharmonicity } = transmonBeliefs(dataset);
  const offset = transitionOffset(dataset.parameters, anharmonicity);
  const qubit = believed(dataset);
  const broadened = expectedWidth(qubit, toneAmplitude(qubit, dataset.parameters));
  // The tone pushes the levels by its Rabi frequency squared over twice the anharmonicity. That is
  // about half the width of a two-photon line.
  const rabi = Math.max(arch.width, broadened || 0) / 2;
  const push = offset ? arch.width / 2 : rabi ** 2 / (2 * -anharmonicity);
  const isNarrow = TWO_PHOTON_NARROWING * arch.width < broadened;
  const error = Math.hypot(
    arch.errors.top,
    push,
    SHARED_SCATTER * standardDeviation(arch.residuals),
  );
  return { ...arch, offset, push, isNarrow, frequency: { value: arch.values.top - offset, error } };
}

/** Hz; the 0-1 frequency between the parked bias and the top that is nearest to the believed one. */
function calibratedAt({ predict, offset, frequency }: Fit, dataset: Dataset<unknown>): number {
  const { drive_frequency = frequency.value, sweetspot } = believed(dataset);
  const parked = sweetspot === undefined ? frequency.value : predict(sweetspot, 0) - offset;
  return clamp(drive_frequency, parked, frequency.value);
}

/** The two lines draw the same arch. Only their widths and the believed frequency tell them apart. */
const isAskedLine: Criterion<Fit, ToneValues> = (found, dataset) => {
  const { isNarrow } = found;
  const { drive_frequency = NaN, anharmonicity, sweetspot } = believed(dataset);
  const surprise = calibratedAt(found, dataset) - drive_frequency;
  const halfGap = -transmonBeliefs(dataset).anharmonicity / 4;
  const line = `the line at ${formatValue(found.values.top, "Hz", 5)}`;
  if (!found.offset) {
    const parked = found.predict(sweetspot ?? found.values.centre, 0);
    if (!isNarrow || Math.abs(parked - drive_frequency) < halfGap) return undefined;
    const reason = `${line} is as narrow as the two-photon 0-2 line: sweep higher, or lower the amplitude`;
    return doubtful(reason, remedy("widen", 2));
  }
  if (!anharmonicity) return doubtful("the 0-2 line needs the anharmonicity: measure that first");
  return isNarrow && Math.abs(surprise) < halfGap
    ? undefined
    : doubtful(`${line} may be the 0-1 line: narrow the sweep to the 0-2 line`);
};

const toneIsGentle: Criterion<Fit> = ({ push }) =>
  push < MAX_FREQUENCY_ERROR / 2
    ? undefined
    : doubtful(
        `the tone moves the line by about ${formatValue(push, "Hz", 2)}: lower its amplitude`,
      );

/** The other tones follow the qubit, so that each stays where it was calibrated on its own line. */
function frequencyUpdates(found: Fit, dataset: Dataset<unknown>): ProposedUpdate[] {
  const { drive_frequency, frequency_12, readout_frequency = NaN, ...qubit } = believed(dataset);
  const [top, old] = [found.frequency.value, calibratedAt(found, dataset)];
  const lambShift = readout_frequency - (qubit.bare_resonator_frequency ?? NaN);
  const squared = qubit.coupling ? qubit.coupling ** 2 : lambShift * (readout_frequency - old);
  const pull = squared / (readout_frequency - top) - squared / (readout_frequency - old);
  const moved = {
    drive_frequency: top,
    frequency_12: frequency_12 && drive_frequency && frequency_12 + top - drive_frequency,
    readout_frequency: pull > 0 ? readout_frequency + pull : undefined,
  };
  return Object.entries(moved).map(([name, to]) => ({
    parameter: name as keyof typeof moved,
    to,
    result: "frequency",
  }));
}

function qubitArch(
  name: string,
  description: string,
  measure: (context: Context<MapValues>, biases: Float64Array) => Promise<Table>,
): Protocol {
  return defineProtocol({
    name,
    description,
    parameters: QUBIT_MAP_PARAMETERS,
    acquire: async (context) => ({
      main: await measure(context, biasesOf(context.qubit, context.parameters)),
    }),
    fit,
    results: (found, dataset) => ({
      ...sweetspotResult(found),
      frequency: { ...found.frequency, unit: "Hz" },
      ...squidResults(found, dataset),
    }),
    criteria: [
      toneIsGentle,
      qubitTunes,
      followsModel,
      firstOf<Fit, ToneValues>(
        topInWindow,
        isAskedLine,
        topIsLocated,
        errorBelow("the frequency", MAX_FREQUENCY_ERROR, "Hz", ({ frequency }) => frequency),
      ),
      ...SQUID_CRITERIA,
    ],
    updates: (results, dataset, found) => [
      ...parkingUpdates(found, dataset),
      ...frequencyUpdates(found, dataset),
      ...squidUpdates(results, dataset),
    ],
    figures: (dataset, found) => [archMap(mapOf(QUBIT_PROBE, dataset), found)],
    retry: retryMap,
  });
}

export const qubitFlux = qubitArch(
  "qubit_flux",
  "The sweetspot and the frequency there, from the qubit's line against bias.",
  (context, biases) => sweepMap(context, QUBIT_PROBE, { biases }),
);

export const qubitFluxTracking = qubitArch(
  "qubit_flux_tracking",
  "As qubit_flux, with a narrow window that follows the line from one bias to the next.",
  async (context, biases) => (await trackLine(context, QUBIT_PROBE, biases)).table,
);

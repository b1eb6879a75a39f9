import { fitLinear, ones } from "../../analysis/linear.js";
import { mean, standardDeviation, wrapAngle } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { GATE_PREFIX } from "../../platform/pair.js";
import { UnusableData } from "../dataset.js";
import type { Criterion, ProposedUpdate, Results } from "../protocol.js";
import { bad, doubtful, errorBelow, percent, remedy } from "../shared/criteria.js";
import { fringeReadings, isQibocals } from "./fringe-readings.js";
import type { Reading } from "./fringe-readings.js";
import type { Settings } from "./fringes.js";
import { gateUpdates, nativeOf } from "./gate.js";
import type { GateData } from "./gate.js";

/** offset + amplitude cos(theta + phase) */
export interface Fringe extends Reading {
  readonly theta: Float64Array;
  readonly offset: number;
  readonly amplitude: number;
  readonly phase: number;
  readonly squares: number;
}

/** What one setting of the gate does. Phases and leakage are those of all its repetitions. */
export interface GateQuality {
  readonly settings: Settings;
  /** By the qubit that holds the state afterwards, then by the control's state. */
  readonly fringes: readonly (readonly Fringe[])[];
  /** rad by which the conditional phase exceeds pi. */
  readonly excess: Estimate;
  /** rad; the virtual Z that each qubit still needs. */
  readonly corrections: readonly Estimate[];
  /** The population that leaves the four basis states, averaged over them. */
  readonly leakage: Estimate;
  /** The chance that a lone excitation ends on the wrong qubit. It needs readout references. */
  readonly misplaced?: Estimate;
  /** Of the weakest fringe, from 0 to 1. */
  readonly contrast: Estimate;
}

const FEWEST_ANGLES = 4;
/** Angles that are spread evenly over the circle have no mean direction. */
const MAX_MEAN_DIRECTION = 0.5;

function checkAngles(theta: Float64Array): void {
  const direction = (harmonic: number): number =>
    Math.hypot(...[Math.cos, Math.sin].map((wave) => mean(theta.map((at) => wave(harmonic * at)))));
  if (theta.length >= FEWEST_ANGLES && Math.max(direction(1), direction(2)) < MAX_MEAN_DIRECTION)
    return;
  throw new UnusableData(
    `the angles do not go round the circle: sweep theta over 2 pi in ${FEWEST_ANGLES} or more steps`,
  );
}

/** One for each setting that was tried, in the sweep's order. */
export function gateQualities(dataset: GateData): GateQuality[] {
  const { theta, trials: measured } = fringeReadings(dataset);
  checkAngles(theta);
  const waves = [ones(theta.length), theta.map(Math.cos), theta.map(Math.sin)];
  const fringeOf = ({ population, lost }: Reading): Fringe => {
    const { coefficients, squares } = fitLinear(waves, population);
    const [offset = 0, cosine = 0, sine = 0] = coefficients;
    const [amplitude, phase] = [Math.hypot(cosine, sine), Math.atan2(-sine, cosine)];
    return { theta, population, offset, amplitude, phase, squares, lost };
  };
  const trials = measured.map(({ settings, readings }) => ({
    settings,
    fringes: readings.map((both) => both.map(fringeOf)),
  }));
  // One fringe has few points to spare, so the noise is taken from all of them together.
  const squares = trials.flatMap(({ fringes }) => fringes.flat().map((fringe) => fringe.squares));
  const noise = Math.sqrt((2 * mean(squares)) / (theta.length - waves.length) / theta.length);
  return trials.map((trial) => ({ ...trial, ...qualityOf(trial.fringes, noise, dataset) }));
}

/** `noise` is the error of a fringe's amplitude. */
function qualityOf(
  fringes: GateQuality["fringes"],
  noise: number,
  dataset: GateData,
): Omit<GateQuality, "settings" | "fringes"> {
  const swaps = nativeOf(dataset) === "iSWAP";
  const weakest = Math.min(...fringes.flat().map(({ amplitude }) => amplitude));
  const phaseError = noise / weakest;
  const [one, other = one] = fringes.map(([low, high]) =>
    wrapAngle(high!.phase - low!.phase - Math.PI),
  );
  const excess = wrapAngle(one! + wrapAngle(other! - one!) / 2);
  // An iSWAP multiplies the state that it moves by i. Sharing the excess gives the best fidelity.
  const corrections = fringes.map(([low]) => ({
    value: wrapAngle((swaps ? Math.PI / 2 : 0) - low!.phase - excess / 2),
    error: phaseError,
  }));
  // The probe is in 1 for half of the shots. A misplaced excitation shows with the control in either
  // state, and leakage, from 11, only with the control in 1.
  const average = (loss: (low: number, high: number) => number): Estimate => {
    const losses = fringes.flatMap(([low, high]) =>
      [...low!.lost].map((lost, row) => loss(lost, high!.lost[row]!)),
    );
    return { value: mean(losses), error: standardDeviation(losses) / Math.sqrt(losses.length) };
  };
  return {
    excess: { value: excess, error: phaseError * Math.sqrt(2 / fringes.length) },
    corrections,
    leakage: average((low, high) => (high - low) / 2),
    misplaced: isQibocals(dataset) ? undefined : average((low) => 2 * low),
    contrast: { value: 2 * weakest, error: 2 * noise },
  };
}

/** What these errors alone take from the average fidelity, to lowest order. */
export function infidelityOf({ excess, leakage, misplaced }: GateQuality): number {
  return excess.value ** 2 / 20 + leakage.value + 0.4 * (misplaced?.value ?? 0);
}

export function qualityResults(
  { excess, corrections, leakage, misplaced }: GateQuality,
  dataset: GateData,
): Results {
  const prefix = GATE_PREFIX[nativeOf(dataset)];
  const phases = corrections.map(({ value, error }, index): [string, Results[string]] => {
    const id = dataset.target.qubits[index]!;
    const played = dataset.pair?.[`${prefix}_phase_${id}`] ?? 0;
    return [`phase_${id}`, { value: wrapAngle(played + value), error, unit: "rad" }];
  });
  return {
    angle: { value: Math.PI + excess.value, error: excess.error, unit: "rad" },
    leakage: { ...leakage, unit: "" },
    ...(misplaced && { misplaced: { ...misplaced, unit: "" } }),
    ...Object.fromEntries(phases),
  };
}

/** The settings that were tried, with the virtual phases that go with them. */
export function qualityUpdates(
  results: Results,
  dataset: GateData,
  { settings }: GateQuality,
): ProposedUpdate[] {
  if (isQibocals(dataset)) return [];
  const { amplitude, duration, ratio, idle } = settings;
  const phases = dataset.target.qubits.map((id): [string, number] => [
    `phase_${id}`,
    results[`phase_${id}`]!.value,
  ]);
  return gateUpdates(dataset, "angle", {
    amplitude,
    duration,
    ...(ratio !== undefined && { shape: "snz", snz_ratio: ratio, snz_idle: idle }),
    ...Object.fromEntries(phases),
  });
}

type GateCriterion = Criterion<GateQuality, GateData["parameters"]>;

const LEAST_CONTRAST = { value: 0.4, sigmas: 8 };
/** rad. It costs a CZ 0.5% of its fidelity. An iSWAP has about 0.3 that no flux pulse removes. */
const MAX_EXCESS = { CZ: 0.3, iSWAP: 0.6 };
/** These cost the gate about 2% and 0.1%. */
const MAX_LOSS = 0.02;
const MAX_PHASE_ERROR = 0.06;

const hasFringes: Criterion<GateQuality> = ({ contrast }) =>
  contrast.value > Math.max(LEAST_CONTRAST.value, LEAST_CONTRAST.sigmas * contrast.error)
    ? undefined
    : bad(
        "a qubit shows no fringe after the gate: check its amplitude and length (chevron)",
        remedy("shots", 4),
      );

const isTheGate: GateCriterion = ({ excess, leakage, misplaced }, dataset) => {
  const advice = "tune its amplitude and length (chevron), or move the sweep";
  if (Math.abs(excess.value) > MAX_EXCESS[nativeOf(dataset)]) {
    const angle = (Math.PI + excess.value).toFixed(2);
    return doubtful(
      `the gate's conditional phase is ${angle} rad, not pi: ${advice}`,
      remedy("widen", 2),
    );
  }
  const loss = leakage.value + (misplaced?.value ?? 0) / 2;
  if (loss <= MAX_LOSS) return undefined;
  return doubtful(
    `the gate loses ${percent(loss)} of the population: ${advice}`,
    remedy("widen", 2),
  );
};

/** A phase holds only for the timing and the frames that it was measured with. */
const wasPlayedByUs: GateCriterion = (_, dataset) =>
  isQibocals(dataset)
    ? {
        ...doubtful("the gate is not updated: Qibocal played it with a timing of its own"),
        only: ["angle"],
      }
    : undefined;

export const GATE_CRITERIA: readonly GateCriterion[] = [
  hasFringes,
  isTheGate,
  errorBelow<GateQuality>("a phase", MAX_PHASE_ERROR, "rad", ({ excess }) => excess),
  wasPlayedByUs,
];

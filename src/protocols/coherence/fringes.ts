import type { Curve, CurveFit } from "../../analysis/curve-fit.js";
import { fitOscillation } from "../../analysis/oscillation.js";
import type { OscillationFit } from "../../analysis/oscillation.js";
import { wrapAngle } from "../../analysis/statistics.js";
import { CYCLES_PER_HZ_NS, formatValue } from "../../base/units.js";
import type { Qubit } from "../../platform/qubit.js";
import { wait } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context, Read } from "../context.js";
import type { Table, Tables } from "../dataset.js";
import type { Plot } from "../figures.js";
import type { Criterion } from "../protocol.js";
import { doubtful } from "../shared/criteria.js";
import { played, playedTable } from "../shared/played.js";
import { curvePlot } from "../shared/plots.js";
import { staggered } from "../shared/ranges.js";
import { atLeast, response } from "../shared/response.js";
import type { Measured, Response } from "../shared/response.js";
import { WAIT } from "./decay.js";

/** The second sweep's size: a third of the first one's, within these bounds. */
const SHIFTED_POINTS = { min: 10, max: 24 };
/** Its drive is moved by two fringes a window, but stays well within the pulses' bandwidth. */
const SHIFT = { fringes: 2, max: 2e6 };
/** The qubit precesses during the two pulses too, for about this many pulse lengths. */
const PRECESSION_IN_PULSES = 1.3;
/** A pi/2 pulse does little to a qubit further away than this many cycles in its length. */
const PULSE_BANDWIDTH = 0.75;
/** Other programs quote an exponential's T2, so their data keep it short of five standard deviations. */
const LONE_STRETCH_GAIN = 25;
/** Five unknowns, and enough points beside them to judge the fit. */
const MIN_POINTS = 10;

export function ramseySchedule(qubit: Qubit, frequency: number, delay: number): Schedule {
  return [qubit.tune("drive", frequency), qubit.rx90(), wait(delay), qubit.rx90(), qubit.measure()];
}

/** ns of precession that the pulses add to the delay between them. */
export function precessionInPulses(qubit: Qubit): number {
  return PRECESSION_IN_PULSES * qubit.rx90().pulse.duration;
}

/**
 * Ramsey fringes with the drive `detuning` Hz above the believed frequency. One even sweep shows
 * neither the fringe's sign nor which alias it is. So a short second sweep, `shifted`, moves the
 * drive and leaves the grid. Unlike a second quadrature, it needs no convention for phases.
 */
export async function acquireFringes(
  context: Context<unknown>,
  delays: Float64Array,
  detuning: number,
  read?: Read,
): Promise<Tables> {
  const { qubit } = context;
  const waits = context.onGrid(delays);
  const span = waits.at(-1)! - waits[0]!;
  const shift = Math.round(Math.min(SHIFT.max, SHIFT.fringes / (span * CYCLES_PER_HZ_NS)));
  const count = Math.min(
    SHIFTED_POINTS.max,
    Math.max(SHIFTED_POINTS.min, Math.round(waits.length / 3)),
  );
  return {
    main: await sweepDelays(context, waits, detuning, read),
    shifted: await sweepDelays(
      context,
      context.onGrid(staggered(waits, count)),
      detuning + shift,
      read,
    ),
    played: playedTable({ shift, precession: precessionInPulses(qubit) }),
  };
}

export function sweepDelays(
  context: Context<unknown>,
  waits: Float64Array,
  detuning: number,
  read?: Read,
): Promise<Table> {
  const { qubit } = context;
  const drive = qubit.need("drive_frequency") + detuning;
  return context.sweep({
    axes: { wait: waits },
    schedule: (point) => ramseySchedule(qubit, drive, point.wait),
    read,
  });
}

function fringeResponse(dataset: Measured): Response {
  return response(dataset, "wait", { tables: ["main", "shifted", "added"] });
}

/** With a shifted sweep, the frequency is signed: the qubit's minus the drive's, in cycles per ns. */
export function fitFringes(dataset: Measured, { searchesAliases = true } = {}): OscillationFit {
  const points = atLeast(MIN_POINTS, fringeResponse(dataset));
  if (!dataset.tables.shifted)
    return fitOscillation(points, { envelope: "stretched", stretchGain: LONE_STRETCH_GAIN });
  const shift = played(dataset, "shift")! * CYCLES_PER_HZ_NS;
  const precession = played(dataset, "precession")!;
  const lag: Curve = (delay, group) =>
    group === 1 ? 2 * Math.PI * shift * (delay + precession) : 0;
  const aliasesUpTo = searchesAliases ? (PULSE_BANDWIDTH * PRECESSION_IN_PULSES) / precession : 0;
  return fitOscillation(points, { envelope: "stretched", lag, aliasesUpTo });
}

/** A fringe starts at an extremum, within this many rad and this many ns of unknown dead time. */
const START = { phase: 0.35, time: 50 };
/** Further off resonance, in cycles during the pulses, they leave population that decays by T1. */
const MAX_PULSE_DETUNING = 0.3;

/** The envelope is the qubit's own only if its frequency held still, and the pulses reached it. */
export const holdsItsFrequency: Criterion<Partial<Pick<OscillationFit, "frequency" | "phase">>> = (
  { frequency, phase },
  dataset,
) => {
  const precession = played(dataset, "precession");
  if (precession === undefined || !frequency || !phase) return undefined;
  if (Math.abs(frequency.value) * precession > MAX_PULSE_DETUNING) {
    return doubtful(
      "the drive is too far from the qubit for the envelope to be T2: measure again nearer",
    );
  }
  const turn = 2 * Math.PI * frequency.value;
  const miss = Math.abs(wrapAngle(2 * (phase.value - turn * precession))) / 2;
  if (miss <= START.phase + Math.abs(turn) * START.time) return undefined;
  return doubtful(
    "the fringe does not start at an extremum, as when the frequency drifts: measure again, faster",
  );
};

export function fringePlot(dataset: Measured, fit?: CurveFit): Plot {
  const shift = formatValue(played(dataset, "shift") ?? 0, "Hz");
  return curvePlot(fringeResponse(dataset), fit, {
    x: WAIT,
    names: ["data", `drive + ${shift}`, "added for precision"],
    onFirstCurve: [2],
  });
}

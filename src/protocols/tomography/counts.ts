import { inverse, Matrix } from "ml-matrix";
import { mean } from "../../analysis/statistics.js";
import { Random } from "../../base/random.js";
import { rx } from "../circuits/gates.js";
import { sampleCircuits } from "../circuits/outcomes.js";
import type { Gate, Register } from "../circuits/register.js";
import type { Context } from "../context.js";
import { column, UnusableData } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Axis, Heatmap, Numbers } from "../figures.js";
import { flag } from "../parameters.js";
import type { Result } from "../protocol.js";

/** For each circuit, the share of shots with each outcome. */
export type Shares = readonly Float64Array[];

/** Circuits' outcomes, and those of each basis state, which tell the readout's errors. */
export interface Counts {
  readonly circuits: Shares;
  readonly readout?: Shares;
}

export const MITIGATION = {
  apply_error_mitigation: flag("Undo the readout's errors, which the action measures itself", true),
};

/** A row for each outcome of each circuit. `labels` give a value for each circuit. */
export function sharesTable(shares: Shares, labels: Readonly<Record<string, Numbers>>): Table {
  const size = shares[0]!.length;
  const prob = Float64Array.from(shares.flatMap((each) => [...each]));
  const repeated = Object.entries(labels).map(([name, values]): [string, Float64Array] => [
    name,
    prob.map((_, row) => values[Math.floor(row / size)]!),
  ]);
  return { ...Object.fromEntries(repeated), outcome: prob.map((_, row) => row % size), prob };
}

/** A column of shares or of counts, as the shares of each circuit. */
export function sharesIn(values: Float64Array, { target }: Pick<Dataset, "target">): Shares {
  const size = 2 ** target.qubits.length;
  return Array.from({ length: Math.ceil(values.length / size) }, (_, circuit) => {
    const counts = values.slice(circuit * size, (circuit + 1) * size);
    const total = counts.length === size ? size * mean(counts) : 0;
    if (total > 0) return counts.map((count) => count / total);
    throw new UnusableData(
      `circuit ${circuit} has no counts of its ${size} outcomes: measure again`,
    );
  });
}

/** Prepares each basis state and reads it. */
export async function measureReadout(
  context: Context<unknown>,
  register: Register,
): Promise<Table> {
  const { length } = register.measured;
  const states = Array.from({ length: 2 ** length }, (_, state) => state);
  const flips = (state: number): Gate[] =>
    register.measured.flatMap((_, wire) =>
      (state >> (length - 1 - wire)) & 1 ? [rx(wire, Math.PI)] : [],
    );
  return sharesTable(await sampleCircuits(context, register, states.map(flips)), { state: states });
}

export function readoutOf(dataset: Pick<Dataset, "target" | "tables">): Shares | undefined {
  const { readout } = dataset.tables;
  return readout && tellsStatesApart(sharesIn(column(readout, "prob"), dataset));
}

export function bitsOf(state: number, size: number): string {
  return state.toString(2).padStart(Math.log2(size), "0");
}

/** A half, with room for a coin's luck. */
const LEAST_ASSIGNMENT = 0.55;

/** Each state must be read as itself more often than not, or the inverse amplifies noise freely. */
export function tellsStatesApart(readout: Shares): Shares {
  const lost = readout.findIndex((shares, state) => !(shares[state]! > LEAST_ASSIGNMENT));
  if (lost < 0) return readout;
  throw new UnusableData(
    `the state ${bitsOf(lost, readout.length)} is not read as itself in most shots: ` +
      "calibrate the pi pulses and single_shot_classification first",
  );
}

/** The matrix that takes measured shares to the true ones. */
export function mitigationMatrix(readout: Shares): Matrix {
  return inverse(new Matrix(readout.map((shares) => [...shares])).transpose());
}

export function mitigated({ circuits, readout }: Counts): Shares {
  if (!readout) return circuits;
  const matrix = mitigationMatrix(readout);
  return circuits
    .map((shares) => matrix.mmul(Matrix.columnVector(shares)).to1DArray())
    .map((shares) => Float64Array.from(shares));
}

/** Gives an error to 10%. */
const RESAMPLINGS = 50;

/** Figures of the counts, each with the spread that shot noise gives it. */
export function withShotNoise<Name extends string>(
  counts: Counts,
  shots: number | undefined,
  figures: (counts: Counts) => Record<Name, number>,
): Record<Name, Result> {
  if (!shots) throw new UnusableData("the data do not say how many shots they hold: give nshots");
  const random = new Random(shots, ...counts.circuits[0]!);
  const redrawn = (all: Shares): Shares => all.map((shares) => redraw(shares, shots, random));
  const resampled = Array.from({ length: RESAMPLINGS }, () =>
    figures({
      circuits: redrawn(counts.circuits),
      readout: counts.readout && redrawn(counts.readout),
    }),
  );
  const entries = Object.entries<number>(figures(counts)).map(([name, value]) => {
    // Taken about the value itself, so that a bias of the estimate counts too.
    const error = Math.sqrt(mean(resampled.map((each) => (each[name as Name] - value) ** 2)));
    return [name, { value, error: Math.max(error, 1 / shots), unit: "" }];
  });
  return Object.fromEntries(entries) as Record<Name, Result>;
}

/** Independent counts with a Poisson spread, once normalised, have the multinomial's covariance. */
function redraw(shares: Float64Array, shots: number, random: Random): Float64Array {
  const drawn = shares.map(
    (share) => share + random.normal() * Math.sqrt(Math.max(share, 1 / shots) / shots),
  );
  const total = drawn.length * mean(drawn);
  return drawn.map((share) => share / total);
}

/** Up to this many rows, a matrix has room for its numbers. */
const ANNOTATED_SIZE = 8;

/** A square matrix over the basis states, given row by row. */
export function matrixFigure(title: string, values: Numbers, [x, y]: [string, string]): Heatmap {
  const size = Math.sqrt(values.length);
  const states = Array.from({ length: size }, (_, state) => state);
  const ticks = states.map((state) => `|${bitsOf(state, size)}⟩`);
  const axis = (label: string): Axis => ({ label, unit: "", ticks });
  const z: Axis = { label: "", unit: "" };
  const annotated = size <= ANNOTATED_SIZE;
  return {
    kind: "heatmap",
    title,
    x: axis(x),
    y: axis(y),
    z,
    xs: states,
    ys: states,
    values,
    annotated,
  };
}

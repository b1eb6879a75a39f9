import { circleCentre } from "../../analysis/phases.js";
import { MEDIAN_ABSOLUTE_NORMAL, selectPoints } from "../../analysis/points.js";
import type { Points } from "../../analysis/points.js";
import { binomialError, mean, median } from "../../analysis/statistics.js";
import type { Qubit } from "../../platform/qubit.js";
import { wait } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import { UnusableData, column, table } from "../dataset.js";
import type { Dataset, Table } from "../dataset.js";
import type { Numbers, Plot } from "../figures.js";
import { remedy } from "../shared/criteria.js";
import { pointSeries } from "../shared/plots.js";
import { slicesAlong } from "./slices.js";

/** rad; three phases of the last pulse give the Bloch vector, whatever the readout's errors. */
const ANGLES = [0, (2 * Math.PI) / 3, (4 * Math.PI) / 3];
/** Where the data do not say; Qibocal's default. */
const USUAL_SHOTS = 1024;

/** A square flux pulse, or nothing where it has no length. */
export function fluxPulse(qubit: Qubit, amplitude: number, duration: number): Schedule {
  return duration > 0 ? [qubit.square("flux", amplitude, duration)] : [];
}

/** Two pi/2 pulses around `between`, then `rest` ns, with the last pulse at each of three phases. */
export function sweepQuadratures<Axis extends string>(
  context: Context<unknown>,
  axes: Readonly<Record<Axis, Numbers>>,
  between: (point: Readonly<Record<Axis, number>>) => Schedule,
  rest: number,
): Promise<Table> {
  const { qubit } = context;
  const pause = wait(context.onGrid([rest])[0]!);
  return context.sweep<Axis | "angle">({
    axes: { ...axes, angle: ANGLES },
    schedule: (point) => [
      qubit.rx90(),
      between(point),
      pause,
      qubit.rx90({ phase: point.angle }),
      qubit.measure(),
    ],
  });
}

/** The Bloch vector in the equator against one axis. It is 1 long for a perfect qubit and readout. */
export interface Bloch {
  readonly x: Float64Array;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  /** Of each component. */
  readonly error: Float64Array;
}

/** The three readings have the same mean wherever the vector points. This far from it, one is a glitch. */
const GLITCH_SIGMAS = 4;

export function blochOf(source: Table, swept: string, shots = USUAL_SHOTS): Bloch {
  const whole = slicesAlong(source, swept).filter(({ rows }) => rows.length === ANGLES.length);
  const levels = whole.map((slice) => mean(column(slice.table, "prob")));
  const usual = median(levels);
  const noise = Math.max(
    binomialError(usual, shots) / Math.sqrt(ANGLES.length),
    median(levels.map((level) => Math.abs(level - usual))) / MEDIAN_ABSOLUTE_NORMAL,
  );
  const sound = whole.filter((_, row) => Math.abs(levels[row]! - usual) < GLITCH_SIGMAS * noise);
  const average = (term: (share: number, angle: number) => number): Float64Array =>
    Float64Array.from(sound, ({ table: readings }) =>
      mean(readings.prob!.map((share, row) => term(share, column(readings, "angle")[row]!))),
    );
  return {
    x: Float64Array.from(sound, ({ at }) => at),
    real: average((share, angle) => 4 * share * Math.cos(angle)),
    imaginary: average((share, angle) => 4 * share * Math.sin(angle)),
    error: average((share) => (8 * binomialError(share, shots) ** 2) / ANGLES.length).map(
      Math.sqrt,
    ),
  };
}

type Shots = Pick<Dataset<{ nshots?: number }>, "tables" | "parameters">;

/** From our table `main`, or from Qibocal's two quadratures, whose centre is that of their circle. */
export function mainBloch({ tables, parameters }: Shots, swept: string): Bloch {
  const [first, second] = [tables.X ?? tables.MX, tables.Y ?? tables.MY];
  if (!first || !second) return blochOf(table({ tables }), swept, parameters.nshots);
  const shares = [first, second].map((part) => column(part, "prob_1")) as [
    Float64Array,
    Float64Array,
  ];
  const isRead = (_: number, row: number): boolean =>
    Number.isFinite(shares[0][row]! + shares[1][row]!);
  const [x, p, q] = [column(first, swept), ...shares].map((values) => values.filter(isRead));
  const [centreP, centreQ] = circleCentre(p!, q!);
  return {
    x: x!,
    real: p!.map((share) => 2 * (share - centreP)),
    imaginary: q!.map((share) => 2 * (centreQ - share)),
    error: x!.map(() => 2 * binomialError(0.5, parameters.nshots ?? USUAL_SHOTS)),
  };
}

/** A vector this many errors long has an angle good to a third of a radian. */
const MIN_LENGTH_SIGMAS = 3;

/** The vector's angle, wrapped, where it is long enough to have one. */
export function anglesOf({ x, real, imaginary, error }: Bloch): Points {
  const lengths = real.map((value, row) => Math.hypot(value, imaginary[row]!));
  const errors = error.map((size, row) => size / lengths[row]!);
  if (!(median(errors) < 1 / MIN_LENGTH_SIGMAS)) {
    throw new UnusableData(
      "no Ramsey fringe above the noise: check the pi/2 pulse and the threshold, or take more shots",
      remedy("shots", 4),
    );
  }
  const y = real.map((value, row) => Math.atan2(imaginary[row]!, value));
  return selectPoints({ x, y, error: errors }, (row) => errors[row]! < 1 / MIN_LENGTH_SIGMAS);
}

export function blochPlot({ x, real, imaginary, error }: Bloch, axis: Plot["x"]): Plot {
  const series = [
    pointSeries("X", { x, y: real, error }),
    pointSeries("Y", { x, y: imaginary, error }),
  ];
  return { kind: "plot", x: axis, y: { label: "Bloch vector", unit: "" }, series };
}

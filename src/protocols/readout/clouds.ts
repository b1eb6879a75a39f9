import type { Cloud, Discriminator } from "../../analysis/discriminator.js";
import { extent } from "../../analysis/statistics.js";
import type { Qubit } from "../../platform/qubit.js";
import type { Schedule } from "../../pulses/schedule.js";
import { linspace } from "../../pulses/sweep.js";
import type { Context, Read } from "../context.js";
import { UnusableData, column, table } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Axis, Heatmap, Plot, Series } from "../figures.js";
import { longTable } from "../shared/arrays.js";
import { selectRows } from "../shared/response.js";

export const I_AXIS: Axis = { label: "I", unit: "a.u." };
export const Q_AXIS: Axis = { label: "Q", unit: "a.u." };

/** Fewer shots of a state show nothing of its cloud's shape. */
const MIN_SHOTS = 20;
/** More shots than this add nothing to a picture. */
const DRAWN_SHOTS = 1000;
const BINS = 60;

/** The pulses that take a qubit at rest to level 0, 1 or 2. */
export function prepare(qubit: Qubit, state: number): Schedule {
  return [state > 0 ? qubit.rx() : [], state > 1 ? qubit.rx12() : []];
}

/** A readout of each prepared state, after the steps of `setUp`. */
export async function acquireStates(
  context: Context<unknown>,
  read: Read,
  states = [0, 1],
  setUp: Schedule = [],
): Promise<Tables> {
  const { qubit } = context;
  const main = await context.sweep({
    axes: { state: states },
    schedule: ({ state }) => [setUp, prepare(qubit, state), qubit.measure()],
    read,
  });
  return { main };
}

/** The rows of one prepared state: its own table, as Qibocal may store it, or its part of `main`. */
export function stateTable(dataset: Pick<Dataset, "tables">, state: number): Table {
  if (dataset.tables[state]) return longTable(dataset, String(state));
  const states = column(table(dataset), "state");
  return selectRows(table(dataset), (row) => states[row] === state);
}

/** The shots of one prepared state. */
export function cloudOf(dataset: Pick<Dataset, "tables">, state: number): Cloud {
  return finiteShots(stateTable(dataset, state));
}

export function finiteShots(source: Table): Cloud {
  const [i, q] = [column(source, "i"), column(source, "q")];
  const kept = selectRows({ i, q }, (row) => Number.isFinite(i[row]! + q[row]!));
  return { i: kept.i!, q: kept.q! };
}

/** The shots of each point of a sweep, which come one point after the other. */
export function cloudsByPoint({ i, q }: Table, shots: number): Cloud[] {
  return Array.from({ length: i!.length / shots }, (_, point) => {
    const [from, to] = [point * shots, (point + 1) * shots];
    return { i: i!.subarray(from, to), q: q!.subarray(from, to) };
  });
}

export function enoughShots(cloud: Cloud): Cloud {
  if (cloud.i.length >= MIN_SHOTS) return cloud;
  throw new UnusableData(`${cloud.i.length} shots of a state are too few: take a few thousand`, {
    action: "shots",
    factor: 8,
  });
}

export function cloudPlot(clouds: readonly Cloud[], lines: readonly Series[] = []): Plot {
  const series = clouds.map(({ i, q }, state): Series => ({
    name: `prepared ${state}`,
    style: "cloud",
    x: i.subarray(0, DRAWN_SHOTS),
    y: q.subarray(0, DRAWN_SHOTS),
    total: i.length,
  }));
  return { kind: "plot", x: I_AXIS, y: Q_AXIS, series: [...series, ...lines], equalAxes: true };
}

/** The threshold as a line in the IQ plane, about as long as the clouds are apart. */
export function boundaryLine({
  angle,
  threshold,
  means: [ground, excited],
}: Discriminator): Series {
  const [cos, sin] = [Math.cos(angle.value), Math.sin(angle.value)];
  const across = ground[0] * sin + ground[1] * cos;
  const reach = Math.hypot(excited[0] - ground[0], excited[1] - ground[1]);
  const ends = [across - reach, across + reach];
  return {
    name: "threshold",
    style: "line",
    x: ends.map((along) => threshold.value * cos + along * sin),
    y: ends.map((along) => along * cos - threshold.value * sin),
  };
}

export function histogramPlot({ projections, threshold }: Discriminator): Plot {
  const [low, high] = extent(projections.flatMap(extent));
  const width = (high - low) / (BINS - 1);
  const series = projections.map((shots, state): Series => {
    const counts = new Float64Array(BINS);
    for (const shot of shots) counts[Math.round((shot - low) / width)]!++;
    return { name: `prepared ${state}`, style: "bars", x: linspace(low, high, BINS), y: counts };
  });
  return {
    kind: "plot",
    x: { label: "Rotated I", unit: "a.u." },
    y: { label: "Shots", unit: "" },
    series,
    markers: [{ label: "threshold", x: threshold.value }],
  };
}

/** `shares[prepared][assigned]` */
export function assignmentMatrix(shares: readonly (readonly number[])[], title?: string): Heatmap {
  const states = [...shares.keys()];
  const ticks = states.map(String);
  return {
    kind: "heatmap",
    title,
    x: { label: "Assigned state", unit: "", ticks },
    y: { label: "Prepared state", unit: "", ticks },
    z: { label: "Share of the shots", unit: "" },
    xs: states,
    ys: states,
    values: shares.flat(),
    annotated: true,
  };
}

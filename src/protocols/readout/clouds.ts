import type { Cloud, Discriminator } from "../../analysis/discriminator.js";
import { extent } from "../../analysis/statistics.js";
import { linspace } from "../../pulses/sweep.js";
import { UnusableData, column, table } from "../dataset.js";
import type { Dataset } from "../dataset.js";
import type { Axis, Plot, Series } from "../figures.js";
import { selectRows } from "../shared/response.js";

export const I_AXIS: Axis = { label: "I", unit: "a.u." };
export const Q_AXIS: Axis = { label: "Q", unit: "a.u." };

/** Fewer shots of a state show nothing of its cloud's shape. */
const MIN_SHOTS = 20;
/** More shots than this add nothing to a picture. */
const DRAWN_SHOTS = 2000;
const BINS = 60;

/** The shots of one prepared state. Newer Qibocal versions store them as a table of I, Q pairs. */
export function cloudOf(dataset: Pick<Dataset, "tables">, state: number): Cloud {
  const pairs = dataset.tables[state]?.value;
  const all = pairs
    ? {
        i: pairs.filter((_, index) => index % 2 === 0),
        q: pairs.filter((_, index) => index % 2 === 1),
      }
    : (dataset.tables[state] ?? table(dataset));
  const [i, q, states] = [
    column(all, "i"),
    column(all, "q"),
    all === dataset.tables.main ? column(all, "state") : undefined,
  ];
  const kept = selectRows(
    { i, q },
    (row) => Number.isFinite(i[row]! + q[row]!) && (states?.[row] ?? state) === state,
  );
  return { i: kept.i!, q: kept.q! };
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

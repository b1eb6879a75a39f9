import type { NativeGate, GateOverrides, Pair } from "../../platform/pair.js";
import { wait } from "../../pulses/instructions.js";
import { together } from "../../pulses/schedule.js";
import type { Context } from "../context.js";
import { column, table, UnusableData } from "../dataset.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import type { Figure, Marker } from "../figures.js";
import type { CommonParameters, ValuesOf } from "../parameters.js";
import type { ProposedUpdate, Result } from "../protocol.js";
import { gridOf, heatmap } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { DURATIONS, gateUpdates, nativeOf } from "./gate.js";
import type { GATE_PARAMETERS, GateData } from "./gate.js";

export type ExchangeValues = ValuesOf<typeof GATE_PARAMETERS & typeof DURATIONS.parameters> &
  CommonParameters;

/** Periods of the exchange in a gate: a CZ goes from 11 to 20 and back, an iSWAP one way. */
export const PERIODS: Record<NativeGate, number> = { CZ: 1, iSWAP: 0.5 };

const FEWEST = { lengths: 8, amplitudes: 3 };
const ROLES = ["parked", "moved"] as const;

/** Prepares 11 for a CZ or 10 for an iSWAP, and sweeps the gate's length and one amplitude. */
export async function measureExchange(
  context: Context<ExchangeValues>,
  pair: Pair,
  amplitudes: Float64Array,
  overrides: (amplitude: number) => GateOverrides,
): Promise<Tables> {
  const { native, dt } = context.parameters;
  const qubits = pair.roles(native);
  const prepare = together(...qubits.slice(native === "CZ" ? 0 : 1).map((qubit) => qubit.rx()));
  const readout = together(...qubits.map((qubit) => qubit.measure()));
  // Level 2 reads much like 1. After this flip, the moved qubit reads 1 only if it is there.
  const flip = native === "CZ" ? qubits[1].rx() : [];
  const pause = wait(context.onGrid([dt])[0]!);
  const [parked, moved] = await context.sweepAll({
    axes: { amp: amplitudes, length: context.onGrid(DURATIONS.values(context.parameters)) },
    schedule: ({ amp, length }) => {
      const gate = pair.pulses(native, { ...overrides(amp), duration: length, netZero: null });
      return [prepare, pause, gate, pause, flip, readout];
    },
  });
  return { parked: parked!, moved: moved! };
}

/** Qibocal keeps both qubits in one table: as columns, or as one array by qubit, length, amplitude. */
function foreignTable(dataset: Dataset<unknown>, role: number): Table {
  const source = table(dataset);
  const { amplitude, duration } = dataset.parameters as Record<string, number[] | undefined>;
  if (source.value && Array.isArray(amplitude) && Array.isArray(duration)) {
    const size = amplitude.length * duration.length;
    const values = source.value.subarray(role * size, (role + 1) * size);
    if (source.value.length !== 2 * size) throw new UnusableData("the data do not fill the sweep");
    return {
      amp: values.map((_, row) => amplitude[row % amplitude.length]!),
      length: values.map((_, row) => duration[Math.floor(row / amplitude.length)]!),
      signal: values,
    };
  }
  const level = role === 0 ? "low" : "high";
  const name = source[`prob_${level}`] ? "prob" : "signal";
  return { ...source, [name]: column(source, `${name}_${level}`) };
}

function gridAt(dataset: Dataset<unknown>, role: number): Grid {
  return gridOf(dataset.tables[ROLES[role]!] ?? foreignTable(dataset, role), "length", "amp");
}

/** The parked qubit, which gives or takes one whole excitation in either gate. */
export function exchangeGrid(dataset: Dataset<unknown>): Grid {
  const grid = gridAt(dataset, 0);
  if (grid.xs.length >= FEWEST.lengths && grid.ys.length >= FEWEST.amplitudes) return grid;
  throw new UnusableData(
    `${grid.xs.length} lengths by ${grid.ys.length} amplitudes are too few to fit: ` +
      `use smaller steps, for ${FEWEST.lengths} by ${FEWEST.amplitudes} or more`,
  );
}

/** The pulse that was swept is never a sudden net zero, so the gate stops being one. */
export function exchangeUpdates(
  dataset: GateData,
  duration: Result,
  amplitudes: Record<string, number>,
): ProposedUpdate[] {
  const wasNetZero = nativeOf(dataset) === "CZ" && dataset.pair?.cz_shape === "snz";
  const shape = wasNetZero ? "square" : undefined;
  return gateUpdates(dataset, "amplitude", {
    ...amplitudes,
    duration: Math.round(duration.value),
    shape,
  });
}

export function exchangeFigures(
  dataset: Dataset<unknown>,
  label: string,
  markers: Marker[],
): Figure[] {
  return ["The qubit that stays", "The qubit that the flux pulse moves"].map((title, role) =>
    heatmap(gridAt(dataset, role), {
      title,
      x: { label: "Pulse length", unit: "ns" },
      y: { label, unit: "" },
      markers,
    }),
  );
}

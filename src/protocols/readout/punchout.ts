import { RESONANCE } from "../../analysis/lines.js";
import { plateauOf } from "../../analysis/plateau.js";
import type { Plateau } from "../../analysis/plateau.js";
import type { Points } from "../../analysis/points.js";
import { extent, median } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import type { Qubit } from "../../platform/qubit.js";
import { configure } from "../../pulses/instructions.js";
import type { Schedule } from "../../pulses/schedule.js";
import type { Dataset } from "../dataset.js";
import { copied, defineProtocol } from "../protocol.js";
import type { Criterion, Protocol } from "../protocol.js";
import { longTable } from "../shared/arrays.js";
import { bad, doubtful, firstOf, isSeen, remedy } from "../shared/criteria.js";
import { gridOf, heatmap, rowOf } from "../shared/grid.js";
import type { Grid } from "../shared/grid.js";
import { markerAt, pointSeries } from "../shared/plots.js";
import { FREQUENCY_RANGE, range } from "../shared/ranges.js";
import type { Range } from "../shared/ranges.js";
import { measuredValues } from "../shared/response.js";
import { onMap, traceRidge } from "../shared/ridge.js";
import type { Knob } from "./knobs.js";
import { MAGNITUDE } from "./resonator-spectroscopy.js";
import { staleThreshold } from "./stale.js";
import { AMPLITUDE, FREQUENCY } from "./tone.js";

/** One way to set the tone's power. */
interface Power<Name extends string> extends Omit<Knob, "retry"> {
  readonly range: Range<Name>;
  /** The entry of Qibocal's data.json that lists the settings. */
  readonly listed: string;
  readonly decibels: (setting: number) => number;
  readonly measure: (qubit: Qubit, setting: number) => Schedule;
}

interface Punchout {
  /** The line's centre against the setting. */
  readonly ridge: Points;
  readonly dressed: Plateau;
  readonly bare: Plateau;
  /** dB over which each of the two holds. */
  readonly reaches: readonly [dressed: number, bare: number];
  readonly shift: Estimate;
  /** The setting at which the line is halfway between the two, and the one to read out with. */
  readonly critical: Estimate;
  readonly safe: number;
}

/** A line that has moved by less than this share of its whole way is still on its plateau. */
const PLATEAU_TOLERANCE = 0.015;
/** dB. Over less, a stretch of the transition could pass for a plateau. */
const MIN_PLATEAU = 1;
/** Of the shift. A row that is less sure agrees with any plateau, and does not lengthen it. */
const MAX_ROW_ERROR = 0.05;
/** dB below the end of the dressed plateau. A tone disturbs the qubit before it moves the line. */
const BACK_OFF = 3;

function fitPunchout(ridge: Points, decibels: (setting: number) => number): Punchout {
  const { x, y } = ridge;
  const powerAt = (row: number): number => decibels(x[row]!);
  const rising = [...x.keys()].sort((a, b) => powerAt(a) - powerAt(b));
  const tolerance = PLATEAU_TOLERANCE * Math.abs(y[0]! - y.at(-1)!);
  const [dressed, bare] = [rising, rising.toReversed()].map((order) =>
    plateauOf(ridge, order, tolerance),
  ) as [Plateau, Plateau];
  const shift = { value: dressed.value - bare.value, error: Math.hypot(dressed.error, bare.error) };
  const reach = ({ rows }: Plateau): number => {
    const [low, high] = extent(
      rows
        .filter((row) => ridge.error![row]! <= MAX_ROW_ERROR * Math.abs(shift.value))
        .map(powerAt),
    );
    return high - low;
  };
  const isDressed = (row: number): boolean =>
    Math.abs(y[row]! - dressed.value) <= Math.abs(y[row]! - bare.value);
  const last = rising.findLastIndex(isDressed);
  const [before, after] = [x[rising[last]!]!, x[rising[last + 1] ?? rising[last]!]!];
  const limit = powerAt(dressed.rows.at(-1)!) - BACK_OFF;
  return {
    ridge,
    dressed,
    bare,
    reaches: [reach(dressed), reach(bare)],
    shift,
    critical: { value: (before + after) / 2, error: Math.abs(after - before) / Math.sqrt(12) },
    safe: x[dressed.rows.findLast((row) => powerAt(row) <= limit) ?? dressed.rows[0]!]!,
  };
}

const lineMoves: Criterion<Punchout> = ({ shift }) =>
  isSeen(shift)
    ? undefined
    : bad(
        "the resonator does not move with the power: sweep further, or else no qubit is coupled to it",
        remedy("widen", 2),
      );

const hasBothPlateaus: Criterion<Punchout> = ({ reaches: [dressed, bare] }) => {
  if (dressed < MIN_PLATEAU) {
    const reason =
      "the line already moves at the lowest power that shows it: start lower, or take more shots";
    return doubtful(reason, remedy("shots", 4));
  }
  if (bare >= MIN_PLATEAU) return undefined;
  return doubtful(
    "the line still moves at the highest power that shows it: widen the sweeps",
    remedy("widen", 2),
  );
};

/** Each row over its median, as the power would else hide the line. */
function normalised(grid: Grid): Grid {
  const levels = grid.ys.map((_, row) => median(rowOf(grid, row).y));
  const values = grid.values.map(
    (value, cell) => value / levels[Math.floor(cell / grid.xs.length)]!,
  );
  return { ...grid, values, z: { label: "Signal over its row's median", unit: "" } };
}

function punchout<Name extends string>(name: string, power: Power<Name>): Protocol {
  const [swept] = power.columns;
  const { unit } = power.axis;
  const mapOf = (dataset: Dataset<unknown>): Grid => {
    const source = longTable(dataset, "main", { [swept]: power.listed, freq: "frequencies" });
    return gridOf(source, "freq", swept, measuredValues(source, MAGNITUDE));
  };
  return defineProtocol({
    name,
    description: `The dressed and the bare resonator, and a safe ${power.result} for readout, from a map against ${power.result}.`,
    parameters: { ...(power.range.parameters as object), ...FREQUENCY_RANGE.parameters },
    acquire: async (context) => {
      const { qubit, parameters } = context;
      const main = await context.sweep<string>({
        axes: {
          [swept]: power.range.values(parameters as Record<Name, number>),
          freq: FREQUENCY_RANGE.values(parameters, () => qubit.need("readout_frequency")),
        },
        schedule: (point) => [
          qubit.tune("readout", point.freq!),
          power.measure(qubit, point[swept]!),
        ],
        read: "signal",
      });
      return { main };
    },
    fit: (dataset) => fitPunchout(traceRidge(mapOf(dataset), RESONANCE, dataset), power.decibels),
    results: ({ dressed, bare, shift, critical, safe }) => ({
      frequency: { value: dressed.value, error: dressed.error, unit: "Hz" },
      bare_frequency: { value: bare.value, error: bare.error, unit: "Hz" },
      lamb_shift: { ...shift, unit: "Hz" },
      [`punchout_${power.result}`]: { ...critical, unit },
      [power.result]: { value: safe, error: 0, unit },
    }),
    criteria: [firstOf<Punchout, unknown>(lineMoves, hasBothPlateaus, staleThreshold())],
    updates: (results) =>
      copied(results, {
        readout_frequency: "frequency",
        bare_resonator_frequency: "bare_frequency",
        [power.parameter]: power.result,
      }),
    figures: (dataset, fit) => [
      heatmap(normalised(mapOf(dataset)), {
        x: FREQUENCY.axis,
        y: power.axis,
        series: fit && [onMap(pointSeries("line", fit.ridge))],
        markers: fit && [
          ...markerAt("bare", fit.bare.value),
          { label: "readout", x: fit.dressed.value, y: fit.safe },
        ],
      }),
    ],
    retry: (asked, dataset) => ({
      ...FREQUENCY_RANGE.retry(asked, dataset),
      ...power.range.retry(asked, dataset as Dataset<never>),
    }),
  });
}

export const resonatorPunchout = punchout("resonator_punchout", {
  ...AMPLITUDE,
  range: range(["min_amp", "max_amp", "step_amp"], "", "amplitude", 1),
  listed: "amplitudes",
  decibels: (amplitude) => 20 * Math.log10(Math.abs(amplitude)),
  measure: (qubit, amplitude) => [qubit.measure({ amplitude })],
});

export const resonatorPunchoutAttenuation = punchout("resonator_punchout_attenuation", {
  columns: ["att"],
  result: "attenuation",
  parameter: "readout_attenuation",
  axis: { label: "Attenuation", unit: "dB" },
  range: range(["min_attenuation", "max_attenuation", "step_attenuation"], "dB", "attenuation"),
  listed: "attenuations",
  decibels: (attenuation) => -attenuation,
  measure: (qubit, attenuation) => [
    configure(qubit.channel("readout"), "attenuation", attenuation),
    qubit.measure(),
  ],
});

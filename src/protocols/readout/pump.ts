import { blobOf, signalToNoise } from "../../analysis/discriminator.js";
import type { Blob } from "../../analysis/discriminator.js";
import { whiteNoise } from "../../analysis/points.js";
import { mean } from "../../analysis/statistics.js";
import type { Estimate } from "../../analysis/statistics.js";
import { Qubit } from "../../platform/qubit.js";
import { configure } from "../../pulses/instructions.js";
import { together } from "../../pulses/schedule.js";
import { arange } from "../../pulses/sweep.js";
import type { Context } from "../context.js";
import type { Dataset, Table, Tables } from "../dataset.js";
import { POSITIVE, optional, quantity } from "../parameters.js";
import type { ValuesOf } from "../parameters.js";
import { longTable } from "../shared/arrays.js";
import { playedTable } from "../shared/played.js";
import { measuredValues } from "../shared/response.js";
import { cloudsByPoint } from "./clouds.js";
import { acquireConfirmed } from "./confirmation.js";
import type { Settings } from "./confirmation.js";
import { rowsBySetting, tableOf } from "./knobs.js";
import type { Knob, KnobScan } from "./knobs.js";
import { MAGNITUDE } from "./resonator-spectroscopy.js";
import { snrIn, withFidelityErrors } from "./tone-scan.js";

export const BAND = {
  freq_width: optional(
    quantity(
      "Hz",
      "Band around the readout frequency to average over; that frequency alone by default",
      POSITIVE,
    ),
  ),
  freq_step: optional(quantity("Hz", "Step in that band; a tenth of it by default", POSITIVE)),
};

/** Fewer shots of a tone say little of its noise. */
const MIN_TONE_SHOTS = 50;
/** The error of a median over that of a mean, in Gaussian noise. */
const MEDIAN_PENALTY = Math.sqrt(Math.PI / 2);
/** The tables that say who is behind the pump have this prefix and the qubit's id as their names. */
const BEHIND = "behind ";

/** The pump of a platform has no name: qubits that list the same frequency and power share one. */
function qubitsBehindPump({ platform, qubit }: Context<unknown>): Qubit[] {
  const [frequency, power] = [qubit.need("twpa_frequency"), qubit.need("twpa_power")];
  const shares = (id: string): boolean => {
    const other = platform.parameters.qubits[id];
    return other?.twpa_frequency === frequency && other.twpa_power === power;
  };
  return platform.layout.qubits.filter(shares).map((id) => new Qubit(id, platform));
}

/**
 * The signal-to-noise ratio of the readout tone at each pump setting. It needs no pi pulse. The first
 * of the action's targets behind a pump listens on all of them, and sets the pump for every qubit.
 */
export async function acquirePumpScan(
  context: Context<ValuesOf<typeof BAND>>,
  settings: Settings,
  scanOf: (points: Table) => KnobScan,
): Promise<Tables> {
  const { qubit } = context;
  const behind = qubitsBehindPump(context);
  const chosen = context.targets.flatMap(({ key }) => behind.find(({ id }) => id === key) ?? []);
  const leads = chosen[0]?.id === qubit.id;
  const measure = (each: Settings): Promise<Table> =>
    listen(context, each, leads ? chosen : [qubit]);
  const served = (leads ? behind : []).map(
    ({ id, parameters: { threshold } }) =>
      [BEHIND + id, playedTable({ has_threshold: Number(threshold !== undefined) })] as const,
  );
  return {
    ...(await acquireConfirmed(settings, measure, scanOf)),
    played: playedTable({ leads: Number(leads) }),
    ...Object.fromEntries(served),
  };
}

async function listen(
  context: Context<ValuesOf<typeof BAND>>,
  settings: Settings,
  qubits: readonly Qubit[],
): Promise<Table> {
  const { qubit, parameters } = context;
  const { freq_width: width, freq_step: step } = parameters;
  const offset = width ? arange(-width / 2, width / 2, step ?? width / 10) : [0];
  const shots = Math.max(MIN_TONE_SHOTS, Math.ceil(context.shots / offset.length));
  const pump = qubit.channel("twpa");
  const readings = await context.sweepAll<string>({
    axes: { ...settings, offset },
    schedule: (point) => [
      point.twpa_freq === undefined ? [] : configure(pump, "frequency", point.twpa_freq),
      point.twpa_pow === undefined ? [] : configure(pump, "power", point.twpa_pow),
      together(
        ...qubits.map((each) => [
          each.tune("readout", each.need("readout_frequency") + point.offset!),
          each.measure(),
        ]),
      ),
    ],
    read: "shots",
    shots,
  });
  const blobs = readings.map((reading) => cloudsByPoint(reading, shots).map(blobOf));
  const rows = Array.from({ length: blobs[0]!.length / offset.length }, (_, point) => {
    const first = point * offset.length;
    const snr = toneSnr(
      blobs.flatMap((each) => each.slice(first, first + offset.length)),
      shots,
    );
    const pumped = Object.keys(settings).map(
      (name) => [name, readings[0]![name]![first * shots]!] as const,
    );
    return { ...Object.fromEntries(pumped), snr: snr.value, snr_error: snr.error };
  });
  return tableOf(rows);
}

function toneSnr(blobs: readonly Blob[], shotsEach: number): Estimate {
  const shots = blobs.length * shotsEach;
  const size = {
    value: mean(blobs.map(({ centre }) => Math.hypot(...centre))),
    error: (MEDIAN_PENALTY * mean(blobs.map(({ noise }) => noise))) / Math.sqrt(shots),
  };
  return signalToNoise(size, blobs, shots);
}

/** The qubits whose pump this target sets. Data from other programs name none. */
export function servedQubits({
  tables,
}: Pick<Dataset, "tables">): { id: string; hasThreshold: boolean }[] {
  return Object.entries(tables)
    .filter(([name]) => name.startsWith(BEHIND))
    .map(([name, { has_threshold }]) => ({
      id: name.slice(BEHIND.length),
      hasThreshold: has_threshold?.[0] === 1,
    }));
}

/** Ours, or Qibocal's: a fidelity, or else a resonator spectroscopy, at each setting. */
export function pumpScanOf(
  knobs: readonly Knob[],
  dataset: Dataset<{ nshots?: number }>,
): KnobScan {
  const stored = dataset.tables.main?.value ? spectraOf(dataset) : longTable(dataset);
  if (stored.snr ?? stored.assignment_fidelity) {
    const points = stored.snr ? stored : withFidelityErrors(stored, dataset.parameters.nshots);
    return { knobs, points, merit: snrIn(points) };
  }
  const names = knobs.map(({ columns }) => columns[0]);
  const magnitudes = measuredValues(stored, MAGNITUDE);
  const points = tableOf(
    rowsBySetting(stored, names).map((rows) => {
      const spectrum = Float64Array.from(rows, (row) => magnitudes[row]!);
      const setting = Object.fromEntries(names.map((name) => [name, stored[name]![rows[0]!]!]));
      return {
        ...setting,
        signal: mean(spectrum),
        error: whiteNoise(spectrum) / Math.sqrt(rows.length),
      };
    }),
  );
  return {
    knobs,
    points,
    merit: {
      axis: { label: "Mean signal", unit: "a.u." },
      values: points.signal!,
      errors: points.error!,
    },
  };
}

/** The array's readout frequencies are listed nowhere, so they are only counted. */
function spectraOf(
  dataset: Dataset<{ shapes?: Record<string, number[]>; nshots?: number }>,
): Table {
  const tones = Array.from(
    { length: dataset.parameters.shapes?.main?.at(-2) ?? 0 },
    (_, tone) => tone,
  );
  const listed = { ...dataset, parameters: { ...dataset.parameters, tones } };
  return longTable(listed, "main", {
    twpa_pow: "twpa_power",
    twpa_freq: "twpa_frequency",
    tone: "tones",
  });
}

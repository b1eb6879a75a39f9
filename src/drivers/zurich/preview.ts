// The files of `qcal preview -o`.
import { stringify } from "csv-stringify/sync";
import type { Plan } from "./plan.js";
import { timedSteps } from "./timing.js";
import type { Samples } from "./upload.js";
import { portOf } from "./wiring.js";

/** What LabOne Q made of an upload, by its own file names. */
export interface Compiled {
  readonly sources: Readonly<Record<string, string>>;
  readonly waveforms: Readonly<Record<string, Samples>>;
}

/** Times are ns from the end of the shot's phase reset. A window's row has no amplitude. */
export interface TimingRow {
  readonly point: number;
  readonly channel: string;
  readonly instrument: string;
  readonly port: number;
  readonly shape: string;
  readonly start: number;
  readonly duration: number;
  readonly amplitude?: number;
  readonly phase?: number;
  readonly intermediate_frequency?: number;
}

const COLUMNS: (keyof TimingRow)[] = [
  "point",
  "channel",
  "instrument",
  "port",
  "shape",
  "start",
  "duration",
  "amplitude",
  "phase",
  "intermediate_frequency",
];

export function previewOf(plan: Plan, { sources, waveforms }: Compiled): Record<string, string> {
  const cast = { number: (value: number) => String(Number(value.toFixed(6))) };
  const options = { header: true, columns: COLUMNS, cast };
  return {
    "timing.csv": stringify(timingTable(plan), options),
    "waveforms.json": `${JSON.stringify({ format: 1, waveforms })}\n`,
    ...sources,
  };
}

export function timingTable(plan: Plan): TimingRow[] {
  const { wiring } = plan;
  const shots = plan.points.flatMap(({ sequences, channels }) =>
    sequences.map((steps) => ({ steps, channels })),
  );
  return shots.flatMap(({ steps, channels }, point) =>
    timedSteps(steps, wiring).flatMap(({ step, start: sample }) => {
      const { channel, duration, amplitude, phase } = step;
      const { instrument, port, local_oscillator } = portOf(channel, wiring);
      const settings = channels[channel] ?? {};
      const intermediate_frequency =
        local_oscillator === undefined ? undefined : settings.frequency! - local_oscillator;
      const line = { point, channel, instrument, port, intermediate_frequency };
      const start = sample / wiring.family.controlRate;
      const pulse = { ...line, shape: step.envelope.shape, start, duration, amplitude, phase };
      if (step.kind !== "measure") return [pulse];
      const opens = start + plan.recorder.delayOf(channel, settings);
      return [
        pulse,
        { ...line, shape: "window", start: opens, duration: plan.recorder.windowOf(step) },
      ];
    }),
  );
}

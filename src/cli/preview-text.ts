import { timingFigure } from "../protocols/pulse-diagram.js";
import type { TimedInstruction } from "../pulses/schedule.js";
import { pointCount } from "../pulses/sweep.js";
import { timingTable } from "../pulses/timing-table.js";
import type { TimeUnit } from "../pulses/timing.js";
import { sampleCountFault, samplePulse } from "../pulses/waveform.js";
import type { PlannedAction } from "../runcard/plan.js";
import type { ShotPreview, previewShot } from "../runcard/preview.js";
import { formatTable, printable } from "./table.js";

type Shot = Awaited<ReturnType<typeof previewShot>>;

export interface TaskPreview {
  readonly action: PlannedAction;
  readonly shots: readonly Shot[];
}

export function titleOf({ id, operation }: PlannedAction, { target }: Shot): string {
  return `${id} (${operation.name}) on ${target.key}`;
}

export function noteOf(shot: Shot): string {
  if ("lacks" in shot) return `Its pulses depend on ${shot.lacks}, which is not measured yet.`;
  const { experiment, point, sweeps, assumed } = shot;
  const { shape, shots } = experiment;
  return [
    `Point ${point} of ${shape.length > 1 ? shape.join(" x ") : pointCount(shape)}, ${shots} shots each.`,
    ...(sweeps > 1 ? [`One of ${sweeps} sweeps.`] : []),
    ...(assumed.length > 0 ? [`Typical values stand in for ${assumed.join(", ")}.`] : []),
  ].join(" ");
}

export function previewText(tasks: readonly TaskPreview[], unit: TimeUnit): string[] {
  return tasks.flatMap(({ action, shots }) =>
    shots.flatMap((shot) => {
      const heading = printable(`${titleOf(action, shot)}. ${noteOf(shot)}`);
      if ("lacks" in shot) return [heading, ""];
      const { header, rows } = timingFigure(shot.timeline, unit);
      return [heading, ...formatTable([header, ...rows]).map((line) => `  ${line}`), ""];
    }),
  );
}

export function previewJson(
  tasks: readonly TaskPreview[],
  unit: TimeUnit,
  waveforms = false,
): object {
  const rowsOf = (shot: ShotPreview): object[] =>
    timingTable(shot.timeline, unit).map((row, index) => ({
      ...row,
      target: shot.target.key,
      ...(waveforms && samplesOf(shot.timeline.events[index]!, shot)),
    }));
  return {
    tasks: tasks.map(({ action, shots }) => ({
      id: action.id,
      operation: action.operation.name,
      notes: Object.fromEntries(shots.map((shot) => [shot.target.key, noteOf(shot)])),
      timing: shots.flatMap((shot) => ("lacks" in shot ? [] : rowsOf(shot))),
    })),
  };
}

function samplesOf({ instruction }: TimedInstruction, { platform }: ShotPreview): object {
  const { sampling_rate } = platform.layout.limits;
  if (!("pulse" in instruction)) return {};
  if (sampleCountFault(instruction.pulse.duration, sampling_rate)) return {};
  const { i, q } = samplePulse(instruction.pulse, sampling_rate);
  return { sampling_rate, i: [...i], q: [...q] };
}

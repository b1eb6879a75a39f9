import { InputError } from "../base/errors.js";
import type { Channel } from "../pulses/channels.js";
import { checkTimeline } from "../pulses/limits.js";
import type { Timeline } from "../pulses/schedule.js";
import { pointCount } from "../pulses/sweep.js";
import type { Capabilities, Experiment } from "./driver.js";
import type { PlatformLayout } from "./platform.js";

export interface Inspection {
  /** Every channel that any point uses. */
  readonly channels: ReadonlySet<Channel>;
  /** ns: shots x (schedule + relaxation), over all points. */
  readonly deviceTime: number;
}

/**
 * Goes through every point, and throws an InputError for the first that cannot be played. Given a
 * `sample` of points, it goes through those alone and estimates the device time from them.
 */
export function inspect(
  experiment: Experiment,
  { driver, limits }: PlatformLayout,
  capabilities: Capabilities | undefined,
  sample?: readonly number[],
): Inspection {
  const { shape, shots, relaxation, acquisition } = experiment;
  if (shots > limits.max_shots) {
    throw new InputError({
      message: `${shots} shots is past the platform's max_shots (${limits.max_shots}). Use fewer.`,
      path: ["nshots"],
    });
  }
  if (capabilities && !capabilities.acquisitions.includes(acquisition)) {
    throw new InputError(`the ${driver} driver has no ${acquisition} acquisition.`);
  }
  const channels = new Set<Channel>();
  let duration = 0;
  const points = pointCount(shape);
  const inspected = sample?.length ?? points;
  for (let index = 0; index < inspected; index++) {
    const timeline = experiment.timeline(sample?.[index] ?? index);
    checkTimeline(timeline, limits);
    const refusal = capabilities && refusalOf(timeline, experiment, capabilities);
    if (refusal) throw new InputError(`the ${driver} driver cannot play this: ${refusal}`);
    for (const { instruction } of timeline.events) {
      if ("channel" in instruction) channels.add(instruction.channel);
    }
    duration += timeline.duration + relaxation;
  }
  return { channels, deviceTime: shots * duration * (points / inspected) };
}

function refusalOf(
  timeline: Timeline,
  experiment: Experiment,
  capabilities: Capabilities,
): string | undefined {
  for (const { instruction } of timeline.events) {
    if (capabilities.instructions.includes(instruction.kind)) continue;
    return `it has no ${instruction.kind} instruction.`;
  }
  return capabilities.refuses?.(timeline, experiment);
}

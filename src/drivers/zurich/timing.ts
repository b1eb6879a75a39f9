// When each pulse leaves its instrument. Times are whole samples of the control lines.
import { InputError } from "../../base/errors.js";
import type { MeasureStep, PlayStep, ProgramStep } from "../bridge/program.js";
import { endOf } from "../bridge/shot.js";
import type { ControlLine, Wiring } from "./wiring.js";

export interface TimedStep {
  readonly step: PlayStep | MeasureStep;
  readonly start: number;
  readonly length: number;
}

/** A pulse of no length is left out. */
export const isSounding = (step: ProgramStep): step is PlayStep | MeasureStep =>
  "envelope" in step && endOf(step) > step.start;

/**
 * A readout can begin only on a tick. The first is put there by starting the whole shot later. At
 * each further one the sequence is split, and the rest of it waits for the next tick.
 */
export function timedSteps(steps: readonly ProgramStep[], wiring: Wiring): TimedStep[] {
  const { controlRate, tick } = wiring.family;
  const samples = (ns: number): number => Math.round(ns * controlRate);
  const latency = ({ step }: TimedStep): number =>
    samples(wiring.lines.get(step.channel)?.latency ?? 0);
  const written = steps
    .filter(isSounding)
    .map((step) => ({
      step,
      start: samples(step.start),
      length: samples(endOf(step) - step.start),
    }))

    .sort((a, b) => a.start - b.start);
  refuseOverlaps(written, wiring);

  let shift = written.reduce((lead, timed) => Math.max(lead, latency(timed) - timed.start), 0);
  const splits = [{ from: 0, shift }];
  const readouts = written.filter(({ step }) => wiring.feedlines.has(step.channel));
  for (const [index, readout] of readouts.entries()) {
    const pause = (tick - ((readout.start + shift) % tick)) % tick;
    if (pause === 0) continue;
    if (index > 0) refuseCutPulse(readout, written, wiring);
    shift += pause;
    splits.unshift({ from: index === 0 ? 0 : readout.start, shift });
  }
  return written.map((timed) => {
    const split = splits.find(({ from }) => from <= timed.start)!;
    return { ...timed, start: timed.start - latency(timed) + split.shift };
  });
}

/** All feedlines count as one port here, whose tones may overlap if they start together. */
function refuseOverlaps(written: readonly TimedStep[], { lines }: Wiring): void {
  const busy = new Map<ControlLine | undefined, TimedStep>();
  for (const timed of written) {
    const { channel, start } = timed.step;
    const line = lines.get(channel);
    const before = busy.get(line);
    const joins = !line && before?.start === timed.start;
    if (before && !joins && timed.start < before.start + before.length) {
      const rule = line ? "a port plays one pulse at a time" : "readouts must start together";
      throw new InputError(
        `${channel} begins at ${start} ns, while ${before.step.channel} plays, ` +
          `but ${rule}. Let one end before the other begins.`,
      );
    }
    if (!joins || timed.length > before.length) busy.set(line, timed);
  }
}

function refuseCutPulse(readout: TimedStep, written: TimedStep[], { family }: Wiring): void {
  const across = written.find(
    ({ start, length }) => start < readout.start && readout.start < start + length,
  );
  if (!across) return;
  const tick = Number((family.tick / family.controlRate).toPrecision(4));
  throw new InputError(
    `the readout at ${readout.step.start} ns must wait for the instruments' ${tick} ns tick, ` +
      `and the pulse on ${across.step.channel} cannot wait with it. End that pulse first, or put ` +
      `the readouts a multiple of ${tick} ns apart.`,
  );
}

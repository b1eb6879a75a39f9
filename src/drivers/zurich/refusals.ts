// What these instruments cannot play, whatever the timing.
import { InputError } from "../../base/errors.js";
import type { ChannelSettings, ChannelTable } from "../../platform/channel-settings.js";
import type { Experiment } from "../../platform/driver.js";
import { lineOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { Configure } from "../../pulses/instructions.js";
import type { Timeline } from "../../pulses/schedule.js";
import { Envelopes } from "../bridge/envelopes.js";
import type { MeasureStep, PlayStep, ProgramStep } from "../bridge/program.js";
import { shotOf } from "../bridge/shot.js";
import { MOST_AVERAGES, MOST_READOUT_SAMPLES } from "./instruments.js";
import type { Family } from "./instruments.js";
import { timedSteps } from "./timing.js";
import { WIRING_FILE } from "./wiring-schema.js";
import { portOf } from "./wiring.js";
import type { Feedline, Wiring } from "./wiring.js";

type Tone = PlayStep | MeasureStep;
type Recording = Pick<Experiment, "acquisition" | "averaged" | "shots">;

/** With room for rounding. LabOne Q clips what is past it, and only logs that. */
const FULL_SCALE = 1 + 1e-6;

function refuse(message: string): never {
  throw new InputError(message);
}

const megahertz = (frequency: number): string => `${Number((frequency / 1e6).toFixed(3))} MHz`;

/** The settings that each line has on these instruments. */
const SETTINGS: Readonly<Record<string, readonly Configure["setting"][]>> = {
  drive: ["frequency"],
  drive12: ["frequency"],
  flux: ["bias"],
  coupler: ["bias"],
  readout: ["frequency", "time_of_flight"],
};

/** For validation, and before each job. `standing` is the platform as the run found it. */
export function refusalOf(
  timeline: Timeline,
  recording: Recording,
  standing: ChannelTable,
  wiring: Wiring,
): string | undefined {
  try {
    const { steps, settings } = shotOf(timeline, new Envelopes(wiring.family.controlRate));
    const set = new Map<Channel, ChannelSettings>();
    const settingsOf = (channel: Channel): ChannelSettings =>
      set.get(channel) ?? standing.get(channel) ?? {};
    for (const { channel, setting, value } of settings) {
      if (!SETTINGS[lineOf(channel)]?.includes(setting)) {
        refuse(`these instruments do not set the ${setting} of ${channel}. Set it by hand.`);
      }
      portOf(channel, wiring);
      set.set(channel, { ...settingsOf(channel), [setting]: value });
    }
    checkShot(steps, settingsOf, recording, wiring);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Throws an InputError. A frequency that is not known yet passes. */
export function checkShot(
  steps: readonly ProgramStep[],
  settingsOf: (channel: Channel) => ChannelSettings,
  recording: Recording,
  wiring: Wiring,
): void {
  for (const channel of new Set(steps.map((step) => step.channel))) {
    checkChannel(channel, settingsOf(channel), wiring);
  }
  const loud = steps.find((step) => "amplitude" in step && Math.abs(step.amplitude) > FULL_SCALE);
  if (loud) refuse(`the waveform on ${loud.channel} goes past full scale. Lower its amplitude.`);
  const tones = timedSteps(steps, wiring)
    .map(({ step }) => step)
    .filter(({ channel }) => wiring.feedlines.has(channel));
  checkRecording(recording, tones.filter(({ kind }) => kind === "measure").length, wiring.family);
  if (!readoutsAgree(tones, wiring.family)) {
    const held = wiring.family.analyser === "UHFQA" ? "window" : "tone and one window";
    refuse(`the analyser holds one ${held} for a qubit. Make its readouts in a shot alike.`);
  }
  for (const tone of tones) {
    const feedline = wiring.feedlines.get(tone.channel)!;
    const together = tones.filter(
      ({ start, channel }) =>
        Math.abs(start - tone.start) < 1e-6 && wiring.feedlines.get(channel) === feedline,
    );
    checkReadout(tone, together, feedline, wiring.family);
  }
}

function checkChannel(channel: Channel, settings: ChannelSettings, wiring: Wiring): void {
  const line = portOf(channel, wiring);
  const offset = settings.frequency! - line.local_oscillator!;
  if (Math.abs(offset) > line.kind.band) {
    refuse(
      `${channel} at ${megahertz(settings.frequency!)} needs an intermediate frequency of ` +
        `${megahertz(offset)}, and ${line.instrument} reaches ±${megahertz(line.kind.band)}. ` +
        `Move its local_oscillator in ${WIRING_FILE}, or narrow the sweep.`,
    );
  }
  if (!("smearing" in line)) return;
  const delay = (settings.time_of_flight ?? line.time_of_flight) + line.smearing;
  const { analyser, longestDelay } = wiring.family;
  if (delay > longestDelay) {
    refuse(
      `time of flight and smearing come to ${delay} ns on ${channel}, and the ${analyser} ` +
        `waits ${longestDelay} ns at most. Lower them, and lengthen the window.`,
    );
  }
}

function checkRecording(recording: Recording, measurements: number, family: Family): void {
  const isTrace = recording.acquisition === "trace";
  if (measurements === 0) refuse("the shot measures nothing. Add a measurement.");
  if (isTrace && measurements > 1) refuse("it records one trace a shot. Use one measurement.");
  const most = isTrace ? family.mostTraceAverages : MOST_AVERAGES;
  if (recording.averaged && recording.shots > most) {
    refuse(`the ${family.analyser} averages ${most} shots at most. Use fewer.`);
  }
}

function checkReadout(tone: Tone, together: Tone[], feedline: Feedline, family: Family): void {
  const window = tone.kind === "measure" ? tone.window : undefined;
  const longest = Math.floor(MOST_READOUT_SAMPLES / family.readoutRate);
  const length = Math.max(tone.duration, window ?? 0);
  if (length > longest) {
    refuse(
      `the readout on ${tone.channel} lasts ${length} ns, and the ${family.analyser} holds ` +
        `${longest} ns. Shorten it.`,
    );
  }
  if (window !== undefined && window < 2 * feedline.smearing + 1) {
    refuse(`smearing leaves nothing of the ${window} ns window on ${tone.channel}. Lengthen it.`);
  }
  if (together.length > family.multiplexed) {
    refuse(`a feedline reads ${family.multiplexed} qubits at once. Measure fewer.`);
  }
  const sum = together.reduce((total, { amplitude }) => total + Math.abs(amplitude), 0);
  if (sum > FULL_SCALE) {
    refuse(`the tones on the feedline of ${tone.channel} add up past full scale. Lower them.`);
  }
}

/** An upload has one set of weights for each qubit and, on an SHF, one tone. */
export function readoutsAgree(tones: readonly Tone[], { analyser }: Family): boolean {
  const held = new Map<string, string>();
  const agrees = (slot: string, content: unknown): boolean => {
    if (!held.has(slot)) held.set(slot, JSON.stringify(content));
    return held.get(slot) === JSON.stringify(content);
  };
  return tones.every(
    (tone) =>
      (tone.kind !== "measure" || agrees(`window ${tone.channel}`, tone.window)) &&
      (analyser === "UHFQA" ||
        agrees(tone.channel, [tone.envelope, tone.duration, tone.amplitude, tone.phase])),
  );
}

import { lineOf } from "./channels.js";
import type { Channel } from "./channels.js";
import { durationOf } from "./instructions.js";
import type { Configure, Instruction, Offset } from "./instructions.js";
import type { Pulse } from "./pulse.js";
import type { TimedInstruction, Timeline } from "./schedule.js";
import { UnplayableError } from "./unplayable.js";
import type { Fault } from "./unplayable.js";
import { distinctSamples, peakBound, peakOf, shapeFault } from "./waveform.js";

/** What the instruments can play: `limits` in platform.yml. */
export interface InstrumentLimits {
  /** Samples per ns. */
  readonly sampling_rate: number;
  /** ns; starts and lengths are multiples of it. */
  readonly clock_grid: number;
  /** ns */
  readonly min_pulse_duration: number;
  /** Fraction of full scale. */
  readonly max_amplitude: number;
  /** V, either sign. */
  readonly max_bias: number;
  readonly max_shots: number;
  /** V at amplitude 1. Only pulses with a reference magnitude need it. */
  readonly full_scale?: number;
}

export const DEFAULT_LIMITS: InstrumentLimits = {
  sampling_rate: 1,
  clock_grid: 1,
  min_pulse_duration: 1,
  max_amplitude: 1,
  max_bias: 2.5,
  max_shots: 1_000_000,
};

export function onGrid(time: number, { clock_grid }: InstrumentLimits): number {
  return Math.round(time / clock_grid) * clock_grid;
}

/** Rounding in sums of times and in the sampling of a full-scale pulse stays far below this. */
const ROUNDING = 1e-6;

/** Without the last digits that a sweep's sums leave. */
const shown = (value: number): number => Number(value.toPrecision(7));

/** What the events so far have left on one channel. */
interface ChannelState {
  /** Flux and coupler lines have no carrier, so no quadrature. */
  readonly real: boolean;
  playsUntil: number;
  recordsUntil: number;
  pulse?: Pulse;
  offset?: Offset;
}

/** Throws an UnplayableError for the first thing in the timeline that the instruments cannot play. */
export function checkTimeline(timeline: Timeline, limits: InstrumentLimits): void {
  const states = new Map<Channel, ChannelState>();
  const stateOf = (channel: Channel): ChannelState => {
    let state = states.get(channel);
    if (state) return state;
    const line = lineOf(channel);
    state = { real: line === "flux" || line === "coupler", playsUntil: 0, recordsUntil: 0 };
    states.set(channel, state);
    return state;
  };
  // A negative length moves the events after it, so it is named before the faults that it causes.
  for (const event of timeline.events) {
    const fault = lengthFault(event.instruction);
    if (fault) throw new UnplayableError(event, fault);
  }
  for (const event of timeline.events) {
    const fault = eventFault(event, stateOf, limits);
    if (fault) throw new UnplayableError(event, fault);
  }
}

function lengthFault(instruction: Instruction): Fault | undefined {
  if (instruction.kind !== "measure") return notALength("duration", durationOf(instruction));
  const { pulse, window } = instruction;
  return notALength("duration", pulse.duration) ?? notALength("window", window);
}

function notALength(field: string, value: number): Fault | undefined {
  if (value >= 0 && value < Infinity) return undefined;
  const cause = value < 0 ? "negative" : "not a finite number";
  return { field, message: `the ${field}, ${value} ns, is ${cause}. Give a time of 0 or more.` };
}

function eventFault(
  { start, instruction }: TimedInstruction,
  stateOf: (channel: Channel) => ChannelState,
  limits: InstrumentLimits,
): Fault | undefined {
  switch (instruction.kind) {
    case "play":
      return pulseFault(instruction.pulse, start, stateOf(instruction.channel), limits);
    case "measure": {
      const state = stateOf(instruction.channel);
      const fault = pulseFault(instruction.pulse, start, state, limits);
      return fault ?? windowFault(instruction.window, start, state, limits);
    }
    case "marker":
      return spanFault(instruction.duration, start, stateOf(instruction.channel), limits);
    case "offset":
      return offsetFault(instruction, start, stateOf(instruction.channel), limits);
    case "set_frequency":
      return notFinite("frequency", instruction.frequency) ?? offGrid("start", start, limits);
    case "shift_phase":
      return notFinite("phase", instruction.phase);
    case "configure":
      return settingFault(instruction, limits);
    default:
      return undefined;
  }
}

function notFinite(field: string, value: number): Fault | undefined {
  if (Number.isFinite(value)) return undefined;
  return { field, message: `the ${field} is ${value}. Give a finite number.` };
}

function offGrid(field: string, time: number, limits: InstrumentLimits): Fault | undefined {
  const nearest = onGrid(time, limits);
  if (Math.abs(time - nearest) <= ROUNDING) return undefined;
  return {
    field,
    message:
      `the ${field}, ${time} ns, is off the instruments' ${limits.clock_grid} ns clock grid. ` +
      `Change the timing so that it is a multiple, such as ${nearest} ns.`,
  };
}

/** Checks a span of output and books the channel for it. A span of no length plays nothing. */
function spanFault(
  duration: number,
  start: number,
  state: ChannelState,
  limits: InstrumentLimits,
): Fault | undefined {
  if (duration === 0) return undefined;
  if (duration < limits.min_pulse_duration - ROUNDING) {
    return {
      field: "duration",
      message: `${duration} ns is below the shortest pulse, ${limits.min_pulse_duration} ns. Lengthen it.`,
    };
  }
  const fault = overlap("pulse", start, state.playsUntil);
  state.playsUntil = start + duration;
  return offGrid("duration", duration, limits) ?? offGrid("start", start, limits) ?? fault;
}

function overlap(what: string, start: number, busyUntil: number): Fault | undefined {
  if (!(start < busyUntil - ROUNDING)) return undefined;
  return {
    field: "start",
    message:
      `it starts at ${start} ns and overlaps the ${what} before it on that channel, ` +
      `which ends at ${busyUntil} ns. Move one of them.`,
  };
}

function windowFault(
  window: number,
  start: number,
  state: ChannelState,
  limits: InstrumentLimits,
): Fault | undefined {
  if (window === 0) return { field: "window", message: "it records for 0 ns. Lengthen it." };
  const fault = overlap("acquisition", start, state.recordsUntil);
  state.recordsUntil = start + window;
  return offGrid("window", window, limits) ?? offGrid("start", start, limits) ?? fault;
}

function pulseFault(
  pulse: Pulse,
  start: number,
  state: ChannelState,
  limits: InstrumentLimits,
): Fault | undefined {
  if (pulse.duration === 0) return undefined;
  state.pulse = pulse;
  return (
    notFinite("amplitude", pulse.amplitude) ??
    notFinite("phase", pulse.phase ?? 0) ??
    spanFault(pulse.duration, start, state, limits) ??
    shapeFault(pulse, limits.sampling_rate) ??
    rangeFault(pulse, state, limits) ??
    (state.real ? quadratureFault(pulse, limits) : undefined)
  );
}

function pastFullScale(what: string, fullScale: number): Fault {
  return { field: "amplitude", message: `${what} past full scale (${fullScale}). Lower it.` };
}

function rangeFault(
  pulse: Pulse,
  { offset }: ChannelState,
  { max_amplitude, sampling_rate }: InstrumentLimits,
): Fault | undefined {
  const scalesValues = pulse.shape === "samples" || pulse.shape === "numerical";
  if (!scalesValues && Math.abs(pulse.amplitude) > max_amplitude + ROUNDING) {
    return pastFullScale(`amplitude ${shown(pulse.amplitude)} is`, max_amplitude);
  }
  if (!offset && peakBound(pulse) <= max_amplitude) return undefined;
  const peak = peakOf(pulse, sampling_rate, offset);
  if (peak <= max_amplitude + ROUNDING) return undefined;
  if (!Number.isFinite(peak)) {
    return { message: "its waveform has values that are not finite. Check the pulse's fields." };
  }
  const withOffset = offset ? " with the channel's offset" : "";
  const reach = `its amplitude reaches ${shown(peak)}${withOffset}, which is`;
  return pastFullScale(reach, max_amplitude);
}

const NO_QUADRATURE = "the line has no carrier, so it cannot play a phase or a quadrature.";

function quadratureFault(pulse: Pulse, { sampling_rate }: InstrumentLimits): Fault | undefined {
  if (pulse.shape === "square" && !pulse.phase) return undefined;
  const { q } = distinctSamples(pulse, sampling_rate);
  if (q.every((value) => Math.abs(value) <= ROUNDING)) return undefined;
  return { field: "phase", message: `${NO_QUADRATURE} Use a real waveform.` };
}

function offsetFault(
  offset: Offset,
  start: number,
  state: ChannelState,
  limits: InstrumentLimits,
): Fault | undefined {
  const size = Math.hypot(offset.i, offset.q);
  state.offset = size === 0 ? undefined : offset;
  if (state.real && offset.q !== 0) return { field: "q", message: `${NO_QUADRATURE} Set q to 0.` };
  if (!(size <= limits.max_amplitude + ROUNDING)) {
    return pastFullScale(`offset ${shown(size)} is`, limits.max_amplitude);
  }
  const playing = start < state.playsUntil - ROUNDING ? state.pulse : undefined;
  return offGrid("start", start, limits) ?? (playing && rangeFault(playing, state, limits));
}

function settingFault({ setting, value }: Configure, limits: InstrumentLimits): Fault | undefined {
  if (setting === "time_of_flight") return notALength(setting, value);
  if (setting === "bias" && Math.abs(value) > limits.max_bias + ROUNDING) {
    return {
      field: setting,
      message: `bias ${shown(value)} V is outside the source's range of ±${limits.max_bias} V. Lower it.`,
    };
  }
  if (setting === "frequency" && value < 0) {
    return { field: setting, message: `frequency ${value} Hz is negative. Raise it.` };
  }
  return notFinite(setting, value);
}

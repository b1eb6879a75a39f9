import type { ChannelSettings } from "../../../platform/channel-settings.js";
import type { PlatformLayout } from "../../../platform/platform.js";
import type { DeviceQubit } from "../device.js";
import { RADIANS_PER_HZ_NS } from "../evolution/transmon.js";
import type { TunedQubit, Volts } from "../tuning.js";

export type ResonatorType = PlatformLayout["resonator_type"];

export interface Complex {
  readonly i: number;
  readonly q: number;
}

export function times(a: Complex, b: Complex): Complex {
  return { i: a.i * b.i - a.q * b.q, q: a.i * b.q + a.q * b.i };
}

export function plus(a: Complex, b: Complex, scale = 1): Complex {
  return { i: a.i + scale * b.i, q: a.q + scale * b.q };
}

export function polar(size: number, angle: number): Complex {
  return { i: size * Math.cos(angle), q: size * Math.sin(angle) };
}

/** What comes back for each unit of the tone: past the resonator, and through it by level. */
export interface Transmission {
  readonly direct: Complex;
  readonly resonant: readonly Complex[];
}

export interface Tone {
  /** Hz */
  readonly frequency: number;
  /** rad */
  readonly phase: number;
  /** The largest amplitude that the instrument plays. */
  readonly peak: number;
  /** dB */
  readonly attenuation: number;
}

/** Share of the tone that leaks past a 3D cavity. */
const CAVITY_LEAKAGE = 0.03;
/** Powers of the amplitude. Both effects are slight at half the punchout amplitude. */
const PUNCHOUT_STEEPNESS = 8;
const INDUCED_STEEPNESS = 6;
/** Hz; the dispersive formulas are held at this distance between qubit and resonator. */
const CLOSEST_APPROACH = 100e6;

const attenuated = ({ attenuation }: Tone): number => 10 ** (-attenuation / 20);

/** The tone at the chip, in units of the punchout amplitude. */
function drive(truth: DeviceQubit, tone: Tone): number {
  return (tone.peak * attenuated(tone)) / truth.punchout_amplitude;
}

/** 1/ns; the scale of the transitions that the tone itself causes. */
export function inducedRate(truth: DeviceQubit, tone: Tone): number {
  return truth.induced_rate * drive(truth, tone) ** INDUCED_STEEPNESS;
}

/** The amplifier's gain in amplitude, which is 1 with the best pump. */
export function pumpGain(truth: DeviceQubit, { frequency, power }: ChannelSettings): number {
  const unpumped = 10 ** (-truth.twpa_gain / 20);
  if (frequency === undefined || power === undefined) return unpumped;
  const offFrequency = (frequency - truth.twpa_frequency) / truth.twpa_frequency_width;
  const offPower = (power - truth.twpa_power) / truth.twpa_power_width;
  return unpumped + (1 - unpumped) * Math.exp(-(offFrequency ** 2 + offPower ** 2) / 2);
}

/** Hz; the resonance with the qubit in each level. */
function resonances(qubit: TunedQubit, volts: Volts, tone: Tone): number[] {
  const { truth, couplers } = qubit;
  const bare = truth.resonator_frequency - truth.lamb_shift;
  const distance = (frequency: number): number =>
    Math.max(CLOSEST_APPROACH, Math.abs(bare - frequency));
  const nearness = distance(truth.frequency) / distance(qubit.frequency(volts));
  const dressed = Math.exp(-(drive(truth, tone) ** PUNCHOUT_STEEPNESS));
  const pulled = couplers.reduce((sum, coupler) => sum + coupler.resonatorShift(volts), bare);
  const step = 2 * truth.dispersive_shift * nearness ** 2;
  return [0, 1, 2].map((level) => pulled + dressed * (truth.lamb_shift * nearness - level * step));
}

export function transmission(
  qubit: TunedQubit,
  type: ResonatorType,
  volts: Volts,
  tone: Tone,
  gain: number,
): Transmission {
  const { truth } = qubit;
  const offset = tone.frequency - truth.resonator_frequency;
  // The slope levels off, so that the line still transmits far from the resonator.
  const ripple = 1 + Math.tanh(2 * truth.readout_slope * offset) / 2;
  const line = polar(
    gain * ripple * attenuated(tone),
    tone.phase + truth.readout_phase - RADIANS_PER_HZ_NS * offset * truth.cable_delay,
  );
  const depth = type === "2D" ? -truth.resonator_depth : truth.resonator_depth;
  const onResonance = times(line, polar(depth, truth.resonator_asymmetry));
  return {
    direct: type === "2D" ? line : times(line, { i: CAVITY_LEAKAGE, q: 0 }),
    resonant: resonances(qubit, volts, tone).map((resonance) => {
      const x = (2 * (tone.frequency - resonance)) / truth.linewidth;
      return times(onResonance, { i: 1 / (1 + x * x), q: -x / (1 + x * x) });
    }),
  };
}

import { CYCLES_PER_HZ_NS } from "../base/units.js";
import { interpolate } from "./interpolate.js";
import type * as Shapes from "./pulse.js";
import type { Waveform } from "./waveform.js";

/** Keeps rounding from moving a sample that lies on an edge to the wrong side of it. */
const EDGE_TOLERANCE = 1e-9;

const whole = (count: number): number => Math.floor(count + EDGE_TOLERANCE);

/** Writes the pulse, before its phase, into a zeroed waveform. Sample k is taken at k / rate. */
export function drawShape(pulse: Shapes.Pulse, rate: number, waveform: Waveform): void {
  switch (pulse.shape) {
    case "square":
      return void waveform.i.fill(pulse.amplitude);
    case "soft_square":
      return softSquare(pulse, waveform);
    case "ramp":
      return ramp(pulse, rate, waveform);
    case "staircase":
      return staircase(pulse, rate, waveform);
    case "gaussian":
    case "drag":
      return gaussian(pulse, rate, waveform);
    case "chirp":
      return chirp(pulse, rate, waveform);
    case "sudden_net_zero":
      return suddenNetZero(pulse, rate, waveform);
    case "skewed_hermite":
      return skewedHermite(pulse, rate, waveform);
    case "samples":
      return held(pulse, waveform);
    case "numerical":
      return numerical(pulse, rate, waveform);
  }
}

function softSquare({ amplitude }: Shapes.SoftSquarePulse, { i }: Waveform): void {
  const width = Math.floor(i.length / 2);
  // A Hann window of one or two samples has no inside.
  if (width < 3) return void i.fill(amplitude);
  // Convolving with a square sums a stretch of the window: a difference of its running sums.
  const sums = new Float64Array(width + 1);
  for (let k = 0; k < width; k++) {
    sums[k + 1] = sums[k]! + Math.sin((Math.PI * k) / (width - 1)) ** 2;
  }
  for (let k = 0; k < i.length; k++) {
    const last = k + Math.floor((width - 1) / 2) + 1;
    const covered = sums[Math.min(last, width)]! - sums[Math.max(last - i.length, 0)]!;
    i[k] = (amplitude * covered) / sums[width]!;
  }
}

function ramp(pulse: Shapes.RampPulse, rate: number, { i }: Waveform): void {
  const { amplitude, duration, offset = 0 } = pulse;
  for (let k = 0; k < i.length; k++) i[k] = offset + (amplitude * k) / rate / duration;
}

function staircase(pulse: Shapes.StaircasePulse, rate: number, { i }: Waveform): void {
  const { amplitude, duration, num_steps, start_amplitude = 0 } = pulse;
  const rise = (amplitude - start_amplitude) / (num_steps - 1);
  for (let k = 0; k < i.length; k++) {
    i[k] = start_amplitude + rise * whole((num_steps * k) / rate / duration);
  }
}

export function sigmaOf(pulse: Shapes.GaussianPulse): number {
  return pulse.sigma ?? pulse.duration / 4;
}

/** The weights of the first and the last sample in what is subtracted. */
const END_WEIGHTS = { average: [0.5, 0.5], first: [1, 0], last: [0, 1] } as const;

function gaussian(pulse: Shapes.GaussianPulse, rate: number, { i, q }: Waveform): void {
  const { amplitude, duration, beta = 0, subtract_offset = "average" } = pulse;
  const sigma = sigmaOf(pulse);
  const shift = subtract_offset === "none" ? 0.5 : 0;
  for (let k = 0; k < i.length; k++) {
    const fromCentre = (k + shift) / rate - duration / 2;
    i[k] = amplitude * Math.exp(-0.5 * (fromCentre / sigma) ** 2);
    q[k] = (-beta * fromCentre * i[k]!) / sigma ** 2;
  }
  if (subtract_offset === "none") return;
  const [first, last] = END_WEIGHTS[subtract_offset];
  for (const values of [i, q]) {
    const offset = first * values[0]! + last * values.at(-1)!;
    for (let k = 0; k < values.length; k++) values[k]! -= offset;
  }
}

function chirp(pulse: Shapes.ChirpPulse, rate: number, { i, q }: Waveform): void {
  const { amplitude, duration, start_frequency, end_frequency } = pulse;
  const slope = (end_frequency - start_frequency) / duration;
  for (let k = 0; k < i.length; k++) {
    const time = k / rate;
    const angle = 2 * Math.PI * CYCLES_PER_HZ_NS * (start_frequency + (slope * time) / 2) * time;
    i[k] = amplitude * Math.cos(angle);
    q[k] = amplitude * Math.sin(angle);
  }
}

/** The samples in each part of a sudden net zero pulse. */
export function netZeroParts(
  { duration, t_phi = 0, t_integral_correction = 0 }: Shapes.SuddenNetZeroPulse,
  rate: number,
): { arm: number; pause: number; tail: number } {
  return {
    arm: whole(((duration - t_phi - t_integral_correction) / 2) * rate),
    pause: whole(t_phi * rate),
    tail: whole(t_integral_correction * rate),
  };
}

function suddenNetZero(pulse: Shapes.SuddenNetZeroPulse, rate: number, { i }: Waveform): void {
  const { amplitude, amp_B = 1, net_zero_A_scale = 1 } = pulse;
  const { arm, pause, tail } = netZeroParts(pulse, rate);
  if (arm < 1) return;
  const armsEnd = 2 * arm + pause;
  i.fill(amplitude, 0, arm);
  i.fill(-amplitude * net_zero_A_scale, arm + pause, armsEnd);
  i[arm - 1]! *= amp_B;
  i[arm + pause]! *= amp_B;
  const area = i.reduce((sum, value) => sum + value, 0);
  i.fill(-area / tail, armsEnd, armsEnd + tail);
}

/** Warren's coefficients, which flatten the excitation band (J. Chem. Phys. 81, 5437). */
const HERMITE_FACTORS = { pi: 0.956, halfPi: 0.667 };
/** The duration, in widths of the Gaussian factor. */
const HERMITE_WIDTHS = 6;

function skewedHermite(pulse: Shapes.SkewedHermitePulse, rate: number, { i, q }: Waveform): void {
  const { amplitude, duration, skewness = 0 } = pulse;
  const factor = pulse.pi2_pulse ? HERMITE_FACTORS.halfPi : HERMITE_FACTORS.pi;
  const width = duration / HERMITE_WIDTHS;
  for (let k = 0; k < i.length; k++) {
    const x = (k / rate - duration / 2) / width;
    const bell = amplitude * Math.exp(-x * x);
    const polynomial = 1 - factor * x * x;
    i[k] = bell * polynomial;
    q[k] = (bell * skewness * x * (polynomial + factor)) / (Math.PI * width);
  }
}

function held({ amplitude, samples, samples_q }: Shapes.SampledPulse, { i, q }: Waveform): void {
  for (let k = 0; k < i.length; k++) {
    const index = Math.floor(((k + 0.5) * samples.length) / i.length);
    i[k] = amplitude * samples[index]!;
    q[k] = amplitude * (samples_q?.[index] ?? 0);
  }
}

function numerical(pulse: Shapes.NumericalPulse, rate: number, { i, q }: Waveform): void {
  const { amplitude, duration, t_samples, interpolation = "linear" } = pulse;
  const stretch = (t_samples.at(-1)! - t_samples[0]!) / duration;
  const draw = (points: readonly number[], values: Float64Array): void => {
    const curve = interpolate(t_samples, points, interpolation);
    for (let k = 0; k < values.length; k++) {
      values[k] = amplitude * curve(t_samples[0]! + (stretch * k) / rate);
    }
  };
  draw(pulse.samples, i);
  if (pulse.samples_q) draw(pulse.samples_q, q);
}

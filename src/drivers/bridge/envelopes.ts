// Schedules are written in the textbook's rotating frame, where a phase of pi/2 turns about +y.
// A qubit driven by Re[w exp(i omega t)] sees the conjugate of w there, so phases and sampled
// quadratures change sign here. DRAG's beta alone keeps its sign, which is that of labs' files.
import { pulseKey } from "../../pulses/pulse.js";
import type { Pulse } from "../../pulses/pulse.js";
import { samplePulse } from "../../pulses/waveform.js";
import type { Waveform } from "../../pulses/waveform.js";
import type { Envelope } from "./program.js";

const SQUARE: Envelope = { shape: "square" };

/** Sigma over duration differs in its last bits along a sweep of the duration. */
const RATIO_DIGITS = 12;

/** The samples that the instrument plays for this pulse. */
export function instrumentSamples(pulse: Pulse, rate: number): Waveform {
  const mirrored = "beta" in pulse && pulse.beta ? { ...pulse, beta: -pulse.beta } : pulse;
  const { i, q } = samplePulse(mirrored, rate);
  return { i, q: q.map((value) => 0 - value) };
}

/** An envelope whose peak is 1, and what to multiply it by. */
export interface Scaled {
  readonly envelope: Envelope;
  readonly amplitude: number;
}

/** Equal envelopes are one object with one number, so that shots are quick to compare. */
export class Envelopes {
  private readonly byContent = new Map<string, Scaled>();
  private readonly numbers = new Map<Envelope, number>([[SQUARE, 0]]);

  constructor(readonly rate: number) {}

  /** The pulse's phase is left out. */
  of(pulse: Pulse): Scaled {
    const { amplitude } = pulse;
    if (pulse.shape === "square") return { envelope: SQUARE, amplitude };
    const isGaussian = pulse.shape === "gaussian" || pulse.shape === "drag";
    if (isGaussian && pulse.subtract_offset === "none") {
      const ratio = pulse.sigma && pulse.duration ? pulse.sigma / pulse.duration : 1 / 4;
      const rel_sigma = Number(ratio.toPrecision(RATIO_DIGITS));
      const envelope: Envelope = { shape: "gaussian", rel_sigma, beta: pulse.beta ?? 0 };
      const known = this.once(`${rel_sigma} ${envelope.beta}`, () => ({ envelope, amplitude: 1 }));
      return { ...known, amplitude };
    }
    // These two have a second level, which their amplitude does not scale.
    const scales = pulse.shape !== "ramp" && pulse.shape !== "staircase";
    const unit = { ...pulse, amplitude: scales ? 1 : amplitude, phase: 0 };
    const known = this.once(pulseKey(unit), () => sampled(instrumentSamples(unit, this.rate)));
    return scales ? { ...known, amplitude: known.amplitude * amplitude } : known;
  }

  ofSamples(waveform: Waveform): Scaled {
    return this.once(`${waveform.i.join()};${waveform.q.join()}`, () => sampled(waveform));
  }

  numberOf(envelope: Envelope): number {
    return this.numbers.get(envelope)!;
  }

  private once(content: string, make: () => Scaled): Scaled {
    let known = this.byContent.get(content);
    if (known) return known;
    known = make();
    this.byContent.set(content, known);
    this.numbers.set(known.envelope, this.numbers.size);
    return known;
  }
}

function sampled({ i, q }: Waveform): Scaled {
  const peak = i.reduce((most, value, k) => Math.max(most, Math.hypot(value, q[k]!)), 0) || 1;
  const unit = (values: Float64Array): number[] => Array.from(values, (value) => value / peak);
  return { envelope: { shape: "samples", i: unit(i), q: unit(q) }, amplitude: peak };
}

import type { ChannelSettings } from "../../../platform/channel-settings.js";
import type { DeviceQubit } from "../device.js";
import { INSTANT } from "../signals/envelope.js";
import type { Envelope } from "../signals/envelope.js";
import { plus } from "./resonator.js";
import type { Complex } from "./resonator.js";
import { RADIANS_PER_HZ_NS } from "../evolution/transmon.js";

/** A jump during a measurement happens in the middle of one of this many equal stretches. */
export const STRETCHES = 12;

const ZERO: Complex = { i: 0, q: 0 };

/** The tone as one acquisition window sees it, whatever the qubit and the tone's frequency. */
export class AcquisitionWindow {
  readonly samples: number;
  /** ns for which the measurement holds the qubit. */
  readonly span: number;
  readonly peak: number;
  /** The integrals, with the kernel, of a constant 1, of the tone and of the resonator's field. */
  readonly constant: Complex;
  readonly direct: Complex;
  readonly field: Complex;
  /** The part of `field` that precedes a jump in each stretch. */
  readonly fieldBefore: Complex[] = [];
  /** ns from the tone's arrival to the first sample. */
  private readonly late: number;

  constructor(
    private readonly tone: Envelope,
    readonly duration: number,
    readonly settings: ChannelSettings,
    private readonly truth: DeviceQubit,
    readonly rate: number,
  ) {
    this.samples = Math.round(duration * rate);
    this.span = Math.max(duration, tone.duration, INSTANT);
    this.late = (settings.time_of_flight ?? 0) - truth.time_of_flight;
    this.peak = tone.i.reduce((most, i, run) => Math.max(most, Math.hypot(i, tone.q[run]!)), 0);

    const [constant, direct, ...stretches] = this.integrals();
    this.constant = constant!;
    this.direct = direct!;
    this.field = stretches.reduce((sum, stretch) => {
      this.fieldBefore.push(plus(sum, stretch, 0.5));
      return plus(sum, stretch);
    }, ZERO);
  }

  /**
   * Visits each sample with the tone, the field that it has rung up, and how many stretches have
   * passed. The two values are reused between visits.
   */
  forEachSample(visit: (sample: number, tone: Complex, field: Complex, at: number) => void): void {
    const { ends, i, q } = this.tone;
    const keep = Math.exp((-RADIANS_PER_HZ_NS * this.truth.linewidth) / (2 * this.rate));
    const tone = { ...ZERO };
    const field = { ...ZERO };
    let run = 0;
    for (let k = Math.min(0, -Math.round(this.late * this.rate)); k < this.samples; k++) {
      const time = (k + 0.5) / this.rate + this.late;
      while (run < ends.length && ends[run]! <= time) run++;
      const playing = time >= 0 && run < ends.length;
      tone.i = playing ? i[run]! : 0;
      tone.q = playing ? q[run]! : 0;
      field.i = tone.i + keep * (field.i - tone.i);
      field.q = tone.q + keep * (field.q - tone.q);
      const at = Math.max(0, Math.min(STRETCHES - INSTANT, (STRETCHES * time) / this.span));
      if (k >= 0) visit(k, tone, field, at);
    }
  }

  /** Means of conj(kernel) times the signal. The kernel is stretched over the window, at RMS 1. */
  private integrals(): Complex[] {
    const { kernel: given = [] } = this.settings;
    const kernel = given.length >= 2 && given.some((weight) => weight !== 0) ? given : [1, 0];
    const weights = Math.floor(kernel.length / 2);
    const sums = Array.from({ length: 2 + STRETCHES }, () => ({ ...ZERO }));
    const one = { i: 1, q: 0 };
    let power = 0;
    const add = (sum: { i: number; q: number }, at: number, { i, q }: Complex): void => {
      sum.i += kernel[at]! * i + kernel[at + 1]! * q;
      sum.q += kernel[at]! * q - kernel[at + 1]! * i;
    };
    this.forEachSample((sample, tone, field, stretch) => {
      const at = 2 * Math.floor((sample * weights) / this.samples);
      power += kernel[at]! ** 2 + kernel[at + 1]! ** 2;
      add(sums[0]!, at, one);
      add(sums[1]!, at, tone);
      add(sums[2 + Math.floor(stretch)]!, at, field);
    });
    return sums.map((sum) => plus(ZERO, sum, power && 1 / Math.sqrt(power * this.samples)));
  }
}

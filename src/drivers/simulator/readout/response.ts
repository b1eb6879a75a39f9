import type { DeviceQubit } from "../device.js";
import { normalTail } from "../draws.js";
import { plus, times } from "./resonator.js";
import type { Complex, Transmission } from "./resonator.js";
import { LEVELS, ratesOf, SLOTS } from "../evolution/transmon.js";
import { STRETCHES } from "./window.js";
import type { AcquisitionWindow } from "./window.js";

/** One course of a measurement: the qubit stays in its level, or jumps once. */
export interface Path extends Complex {
  readonly from: number;
  readonly to: number;
  /** When it jumps, in stretches of the window. */
  readonly jump: number;
}

/** The paths from one level, with their chances. */
export interface Blob {
  readonly paths: Path[];
  readonly chances: number[];
}

/** ns of integration to which readout_noise refers. */
const NOISE_REFERENCE = 1000;
/** A tone scrambles the qubit at most: with one jump a shot, a higher rate would invert it. */
const MOST_INDUCED_JUMPS = 1;
/** Induced excitation as a share of induced relaxation. */
const INDUCED_UPWARDS = 0.25;

/** What one measurement returns for each level of the qubit, and what it does to the qubit. */
export class Response {
  /** On I and on Q of one integrated shot. */
  readonly noise: number;
  private readonly blobs: Blob[] = [];
  private readonly ones: number[] = [];
  private collapseMap?: Float64Array;
  private readonly cos: number;
  private readonly sin: number;

  constructor(
    readonly truth: DeviceQubit,
    readonly window: AcquisitionWindow,
    readonly transmission: Transmission,
    /** 1/ns */
    private readonly induced: number,
    /** A glitch's displacement. */
    readonly glitch: Complex = { i: 0, q: 0 },
  ) {
    const integrated = Math.max(1, window.samples) / window.rate;
    this.noise = truth.readout_noise * Math.sqrt(NOISE_REFERENCE / integrated);
    this.cos = Math.cos(window.settings.iq_angle ?? 0);
    this.sin = Math.sin(window.settings.iq_angle ?? 0);
  }

  displaced(glitch: Complex): Response {
    return new Response(this.truth, this.window, this.transmission, this.induced, glitch);
  }

  blob(level: number): Blob {
    return (this.blobs[level] ??= this.pathsFrom(level));
  }

  /** How far a point lies on the side of the threshold that reads 1. */
  margin(i: number, q: number): number {
    return i * this.cos - q * this.sin - (this.window.settings.threshold ?? 0);
  }

  chanceOfOne(level: number): number {
    const { paths, chances } = this.blob(level);
    return (this.ones[level] ??= paths.reduce((sum, { i, q }, k) => {
      return sum + chances[k]! * normalTail(-this.margin(i, q) / this.noise || 0);
    }, 0));
  }

  /** The propagator of the measurement when its outcome is not looked at. */
  get collapse(): Float64Array {
    if (this.collapseMap) return this.collapseMap;
    const map = new Float64Array(SLOTS * SLOTS);
    for (let level = 0; level < LEVELS; level++) {
      const { paths, chances } = this.blob(level);
      paths.forEach((path, k) => (map[transitionSlot(path)]! += chances[k]!));
    }
    return (this.collapseMap = map);
  }

  /** 1/ns, to each level. */
  private jumpRates(from: number): number[] {
    const { down, up, down2 } = ratesOf(this.truth);
    const induced = Math.min(this.induced, MOST_INDUCED_JUMPS / this.window.span);
    if (from === 0) return [0, up + INDUCED_UPWARDS * induced, 0];
    return from === 1 ? [down + induced, 0, INDUCED_UPWARDS * induced] : [0, down2 + induced, 0];
  }

  private pathsFrom(from: number): Blob {
    const { window, truth } = this;
    const { direct, resonant } = this.transmission;
    const [believedI, believedQ] = window.settings.input_offset ?? [0, 0];
    const offset = { i: truth.input_offset_i - believedI, q: truth.input_offset_q - believedQ };
    const background = plus(
      times(direct, window.direct),
      times(plus(offset, this.glitch), window.constant),
    );
    const staying = (level: number): Complex =>
      plus(background, times(resonant[level]!, window.field));

    const rates = this.jumpRates(from);
    const total = rates[0]! + rates[1]! + rates[2]!;
    const survival = Math.exp((-total * window.span) / STRETCHES);
    const { i, q } = staying(from);
    const paths: Path[] = [{ i, q, from, to: from, jump: STRETCHES }];
    const chances = [survival ** STRETCHES];
    rates.forEach((rate, to) => {
      if (rate === 0) return;
      const after = staying(to);
      const change = plus(resonant[from]!, resonant[to]!, -1);
      let chance = (rate / total) * (1 - survival);
      for (let stretch = 0; stretch < STRETCHES; stretch++, chance *= survival) {
        const { i, q } = plus(after, times(change, window.fieldBefore[stretch]!));
        paths.push({ i, q, from, to, jump: stretch + 0.5 });
        chances.push(chance);
      }
    });
    return { paths, chances };
  }
}

/** Where a propagator holds the passage from one level's population to another's. */
export function transitionSlot({ from, to }: Pick<Path, "from" | "to">): number {
  return 4 * from * SLOTS + 4 * to;
}

/** The centre of a blob, and its covariance without the amplifier's noise. */
export function momentsOf({ paths, chances }: Blob): Complex & Record<"ii" | "iq" | "qq", number> {
  const moments = { i: 0, q: 0, ii: 0, iq: 0, qq: 0 };
  paths.forEach(({ i, q }, k) => {
    moments.i += chances[k]! * i;
    moments.q += chances[k]! * q;
  });
  paths.forEach(({ i, q }, k) => {
    moments.ii += chances[k]! * (i - moments.i) ** 2;
    moments.iq += chances[k]! * (i - moments.i) * (q - moments.q);
    moments.qq += chances[k]! * (q - moments.q) ** 2;
  });
  return moments;
}

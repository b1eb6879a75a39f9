import { InputError } from "../base/errors.js";
import { CYCLES_PER_HZ_NS } from "../base/units.js";
import { channelOf } from "../pulses/channels.js";
import type { Channel } from "../pulses/channels.js";
import { play, wait } from "../pulses/instructions.js";
import type { Play } from "../pulses/instructions.js";
import { onGrid } from "../pulses/limits.js";
import type { InstrumentLimits } from "../pulses/limits.js";
import type { Pulse } from "../pulses/pulse.js";
import { together } from "../pulses/schedule.js";
import type { Schedule } from "../pulses/schedule.js";
import { MissingParameter } from "./parameters.js";
import type { PairParameters, QubitId } from "./parameters.js";
import { findPair, pairKey } from "./platform.js";
import type { Platform } from "./platform.js";
import { Qubit } from "./qubit.js";

export const NATIVE_GATES = ["CZ", "iSWAP"] as const;
export type NativeGate = (typeof NATIVE_GATES)[number];

/** How the names of each gate's parameters begin. */
export const GATE_PREFIX = { CZ: "cz", iSWAP: "iswap" } as const;

/** A sudden net zero: two opposite lobes with `idle` ns between their innermost samples. */
export interface NetZero {
  readonly ratio: number;
  readonly idle: number;
}

/** Fields of a native gate to play in place of the calibrated ones. */
export interface GateOverrides {
  readonly amplitude?: number;
  readonly duration?: number;
  readonly couplerAmplitude?: number;
  /** null plays the pulse that the gate has when it is not a sudden net zero. */
  readonly netZero?: NetZero | null;
}

/** A pair's native gates, built from what the platform believes now. */
export class Pair {
  readonly key: string;
  readonly parameters: PairParameters;
  /** In the order that they were asked for. */
  readonly qubits: readonly Qubit[];
  private readonly hasCoupler: boolean;
  private readonly limits: InstrumentLimits;

  constructor(ids: readonly QubitId[], platform: Platform) {
    const layout = findPair(platform.layout, ids);
    if (!layout) {
      throw new InputError(
        `qubits ${ids.join(" and ")} are not a pair of this platform, so no gate joins them.`,
      );
    }
    this.key = pairKey(layout);
    this.parameters = platform.parameters.pairs[this.key] ?? {};
    this.qubits = ids.map((id) => new Qubit(id, platform));
    this.hasCoupler = layout.coupler;
    this.limits = platform.layout.limits;
  }

  get coupler(): Channel {
    if (this.hasCoupler) return channelOf(this.key, "coupler");
    throw new InputError(`pair ${this.key} has no coupler in platform.yml. Choose one that has.`);
  }

  /** The qubit that stays where it is, then the one that the gate's flux pulse moves. */
  roles(native: NativeGate): [parked: Qubit, moved: Qubit] {
    const [first, second] = this.qubits as [Qubit, Qubit];
    const name = `${GATE_PREFIX[native]}_qubit` as const;
    const higher = first.need("drive_frequency") > second.need("drive_frequency") ? first : second;
    const moved = String(this.parameters[name] ?? higher.id);
    if (moved === first.id) return [second, first];
    if (moved === second.id) return [first, second];
    throw new InputError(`pair ${this.key} has ${name} ${moved}. Name one of its own two qubits.`);
  }

  /** A setting of the gate that the experiment cannot do without. */
  need(native: NativeGate, setting: "amplitude" | "duration" | "coupler_amplitude"): number {
    const name = `${GATE_PREFIX[native]}_${setting}` as const;
    const value = this.parameters[name];
    if (value !== undefined) return value;
    throw new MissingParameter({ kind: "pairs", id: this.key }, name);
  }

  /** The gate's flux and coupler pulses, without its virtual Z. */
  pulses(native: NativeGate, overrides: GateOverrides = {}): Schedule {
    const prefix = GATE_PREFIX[native];
    const flux = this.fluxPulse(native, overrides);
    const { duration } = flux;
    if (duration === 0) return [];
    const plays: Play[] = [play(this.roles(native)[1].channel("flux"), flux)];
    const amplitude = overrides.couplerAmplitude ?? this.parameters[`${prefix}_coupler_amplitude`];
    if (amplitude) plays.push(play(this.coupler, { shape: "square", duration, amplitude }));
    const padding = onGrid(this.parameters[`${prefix}_padding`] ?? 0, this.limits);
    const pulses = together(...plays);
    return padding > 0 ? [wait(padding), pulses, wait(padding)] : pulses;
  }

  /**
   * The virtual Z on each qubit after a gate that starts `start` ns into the shot. An iSWAP carries
   * a state from one qubit's clock to the other's, and the two have run apart by then.
   */
  phases(native: NativeGate, start = 0): number[] {
    return this.qubits.map((qubit, index) => {
      const phase = this.parameters[`${GATE_PREFIX[native]}_phase_${qubit.id}`] ?? 0;
      if (native === "CZ") return phase;
      const gap = this.qubits[1 - index]!.need("drive_frequency") - qubit.need("drive_frequency");
      return phase + 2 * Math.PI * ((gap * start * CYCLES_PER_HZ_NS) % 1);
    });
  }

  /** The calibrated CZ, virtual Z included. */
  cz(): Schedule {
    const phases = this.phases("CZ");
    return [this.pulses("CZ"), ...this.qubits.map((qubit, index) => qubit.rz(phases[index]!))];
  }

  private fluxPulse(native: NativeGate, overrides: GateOverrides): Pulse {
    const amplitude = overrides.amplitude ?? this.need(native, "amplitude");
    const duration = onGrid(overrides.duration ?? this.need(native, "duration"), this.limits);
    const { netZero = native === "CZ" ? this.netZero() : undefined } = overrides;
    if (netZero) {
      const t_phi = onGrid(netZero.idle, this.limits);
      const shape = "sudden_net_zero";
      return { shape, duration: duration + t_phi, amplitude, amp_B: netZero.ratio, t_phi };
    }
    const waveform = this.parameters[`${GATE_PREFIX[native]}_waveform`];
    if (!waveform) return { shape: "square", duration, amplitude };
    const samples = stretched(waveform, Math.round(duration * this.limits.sampling_rate));
    return { shape: "samples", duration, amplitude, samples };
  }

  private netZero(): NetZero | undefined {
    const { cz_shape = "square", cz_snz_ratio = 1, cz_snz_idle = 0 } = this.parameters;
    if (cz_shape === "snz") return { ratio: cz_snz_ratio, idle: cz_snz_idle };
    if (cz_shape === "square") return undefined;
    throw new InputError(`pair ${this.key} has cz_shape "${cz_shape}". Write square or snz.`);
  }
}

/** The waveform at another length: its middle grows or shrinks, and its edges keep their shape. */
function stretched(waveform: readonly number[], length: number): number[] {
  const middle = Math.floor(waveform.length / 2);
  return Array.from({ length }, (_, index) =>
    index < length / 2
      ? waveform[Math.min(index, middle)]!
      : waveform[Math.max(waveform.length - (length - index), middle)]!,
  );
}

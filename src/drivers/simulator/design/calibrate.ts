import { channelSettings } from "../../../platform/channel-settings.js";
import { GATE_PREFIX, NATIVE_GATES, Pair } from "../../../platform/pair.js";
import type { NativeGate } from "../../../platform/pair.js";
import type {
  PairParameters,
  PlatformParameters,
  QubitId,
  QubitParameters,
} from "../../../platform/parameters.js";
import type { Platform, PlatformLayout } from "../../../platform/platform.js";
import { Qubit } from "../../../platform/qubit.js";
import { resolveTiming } from "../../../pulses/timing.js";
import { Chip, Wiring } from "../chip.js";
import { mapValues } from "../device.js";
import type { Device } from "../device.js";
import { EnvelopeLibrary } from "../signals/envelope.js";
import { SimulatedGate } from "../gate.js";
import { Receiver } from "../readout/receiver.js";
import { plus } from "../readout/resonator.js";
import { shotOf } from "../signals/shot.js";
import { RADIANS_PER_HZ_NS } from "../evolution/transmon.js";
import { designedGates } from "./gates.js";
import { DEFAULT_SETTINGS, layoutOf, nominalQubit } from "./nominal.js";

export interface CalibrationOptions {
  readonly layout?: Partial<PlatformLayout>;
  readonly settings?: Partial<PlatformParameters["settings"]>;
  /** Given to every qubit before the rest is calibrated around them: lengths, shapes, the readout tone. */
  readonly qubit?: QubitParameters;
}

const DESCENTS = 6;

/** The bottom of a smooth valley, by parabolas along each coordinate in turn. */
function minimise(cost: (x: number[]) => number, start: number[], steps: number[]): number[] {
  const x = [...start];
  for (let round = 0; round < DESCENTS; round++) {
    steps.forEach((first, axis) => {
      const step = first / 2 ** round;
      const [left, middle, right] = [-step, 0, step].map((by) => cost(x.with(axis, x[axis]! + by)));
      const curvature = left! + right! - 2 * middle!;
      const move = curvature > 0 ? (left! - right!) / (2 * curvature) : Math.sign(left! - right!);
      x[axis]! += step * Math.max(-3, Math.min(3, move));
    });
  }
  return x;
}

function withParameters(platform: Platform, patch: Partial<PlatformParameters>): Platform {
  return { ...platform, parameters: { ...platform.parameters, ...patch } };
}

function calibratedDrive(device: Device, platform: Platform, id: QubitId): QubitParameters {
  const qubit = new Qubit(id, platform);
  const { drive_strength, anharmonicity } = device.qubits[id]!;
  if (drive_strength === 0) return {};
  const library = new EnvelopeLibrary(platform.layout.limits.sampling_rate);
  const { area } = library.of(qubit.rx({ amplitude: 1, beta: 0 }).pulse);
  const guess = Math.PI / (RADIANS_PER_HZ_NS * drive_strength * area);
  const beta = qubit.parameters.drag_beta ?? -1 / (2 * RADIANS_PER_HZ_NS * anharmonicity);
  // Noise and decay would pull the best amplitude away from a true pi rotation.
  const ideal = {
    ...device.qubits[id]!,
    t1: 1e12,
    t2: 1e12,
    amplitude_noise: 0,
    quasi_static_dephasing: 0,
  };
  const quiet = { ...device, qubits: { ...device.qubits, [id]: ideal } };
  const [amplitude] = minimise(
    ([amplitude]) =>
      -new SimulatedGate(quiet, platform, [id], [qubit.rx({ amplitude, beta })]).from()("1").i,
    [guess],
    [guess / 50],
  );
  return { drive_amplitude: amplitude, drag_beta: beta, drive_12_amplitude: guess / Math.SQRT2 };
}

function calibratedReadout(wiring: Wiring, platform: Platform, id: QubitId): QubitParameters {
  const { limits, resonator_type } = platform.layout;
  const rate = limits.sampling_rate;
  const timeline = resolveTiming([new Qubit(id, platform).measure()]);
  const shot = shotOf(timeline, channelSettings(platform), new EnvelopeLibrary(rate));
  const receiver = new Receiver(new Chip(wiring, 0, rate), resonator_type, rate);
  const response = receiver.steadyResponse(shot.probes[0]!, shot);
  const [ground, excited] = [response.blob(0).paths[0]!, response.blob(1).paths[0]!];
  const apart = plus(excited, ground, -1);
  const middle = plus(ground, apart, 0.5);
  const iq_angle = -Math.atan2(apart.q, apart.i);
  return {
    iq_angle,
    threshold: middle.i * Math.cos(iq_angle) - middle.q * Math.sin(iq_angle),
    mean_gnd_states: [ground.i, ground.q],
    mean_exc_states: [excited.i, excited.q],
  };
}

/** Tunes the two amplitudes at the designed length, then reads off the virtual Z. */
function calibratedGate(
  device: Device,
  platform: Platform,
  key: string,
  native: NativeGate,
): PairParameters {
  const prefix = GATE_PREFIX[native];
  const ids = device.pairs[key]!.qubits;
  const pair = new Pair(ids, platform);
  if (pair.parameters[`${prefix}_amplitude`] === undefined) return {};
  const gate = ([amplitude, couplerAmplitude]: number[]): SimulatedGate =>
    new SimulatedGate(device, platform, ids, pair.pulses(native, { amplitude, couplerAmplitude }));
  const even = { "00": 0.5, "01": 0.5, "10": 0.5, "11": 0.5 };
  const phases = (rho: ReturnType<SimulatedGate["from"]>): number[] =>
    ["10", "01", "11"].map((state) => Math.atan2(rho(state, "00").q, rho(state, "00").i));
  const error = (x: number[]): number => {
    if (native === "iSWAP") return -gate(x).from({ "10": 1 })("01").i;
    const rho = gate(x).from(even);
    const [first, second, both] = phases(rho);
    return (1 + Math.cos(both! - first! - second!)) / 10 - rho("11").i;
  };
  const start = [pair.need(native, "amplitude"), pair.need(native, "coupler_amplitude")];
  const best = minimise(error, start, [start[0]! / 200, start[1]! / 200]);
  const wanted = native === "CZ" ? 0 : Math.PI / 2;
  const [first, second] = phases(gate(best).from(even));
  return {
    [`${prefix}_amplitude`]: best[0],
    [`${prefix}_coupler_amplitude`]: best[1],
    [`${prefix}_phase_${ids[0]}`]: wanted - first!,
    [`${prefix}_phase_${ids[1]}`]: wanted - second!,
  };
}

/** A platform that believes the truth about the device, with tuned gates and readout. It has no folder. */
export function calibratedPlatform(device: Device, options: CalibrationOptions = {}): Platform {
  const wiring = new Wiring(device);
  const nominal: Platform = {
    folder: "",
    layout: { ...layoutOf("calibrated", device), ...options.layout },
    parameters: {
      settings: { ...DEFAULT_SETTINGS, ...options.settings },
      qubits: mapValues(device.qubits, (truth) => ({ ...nominalQubit(truth), ...options.qubit })),
      pairs: mapValues(device.pairs, (_, key) => designedGates(wiring, key)),
    },
  };
  return withParameters(nominal, {
    qubits: mapValues(nominal.parameters.qubits, (parameters, id) => ({
      ...parameters,
      ...calibratedDrive(device, nominal, id),
      ...calibratedReadout(wiring, nominal, id),
    })),
    pairs: mapValues(nominal.parameters.pairs, (parameters, key) =>
      NATIVE_GATES.reduce(
        (tuned, native) => ({ ...tuned, ...calibratedGate(device, nominal, key, native) }),
        { ...parameters, coupling: device.pairs[key]!.coupling } as PairParameters,
      ),
    ),
  });
}

import type { QubitId } from "../../platform/parameters.js";
import { channelOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import type { Device, DevicePair, DeviceQubit } from "./device.js";
import type { Playing } from "./signals/envelope.js";
import type { Signal } from "./signals/shot.js";

/** How far a flux or coupler line is from its sweetspot. */
export type Volts = (line: Channel) => number;

/** A flux pulse of amplitude 1 adds one volt. */
export function withPulses(parked: Volts, playing: readonly Playing<Signal>[]): Volts {
  return (line) => {
    let volts = parked(line);
    for (const { track, run } of playing)
      if (track.channel === line) volts += track.envelope.i[run]!;
    return volts;
  };
}

const COUPLER = { anharmonicity: -200e6, asymmetry: 0.3 };

/** Hz, of a SQUID transmon that holds `flux` quanta. */
function transmonFrequency(
  highest: number,
  { anharmonicity, asymmetry }: typeof COUPLER,
  flux: number,
): number {
  if (flux === 0) return highest;
  const josephson = Math.sqrt(1 - (1 - asymmetry ** 2) * Math.sin(Math.PI * flux) ** 2);
  return (highest - anharmonicity) * Math.sqrt(josephson) + anharmonicity;
}

/** How far a level is pushed by another that lies `gap` below it: g^2 / gap, until they cross. */
export function repulsion(gap: number, coupling: number): number {
  return ((gap < 0 ? -1 : 1) * Math.sqrt(gap ** 2 + 4 * coupling ** 2) - gap) / 2;
}

/** A pair's coupler. It stays in its ground state and acts through its frequency alone. */
export class Coupler {
  readonly line: Channel;
  /** Hz; the mean of the two qubits at their sweetspots. */
  private readonly centre: number;
  /** Hz; the coupling to either qubit that gives the pair's exchange. */
  private readonly strength: number;

  constructor(
    key: string,
    readonly pair: DevicePair,
    { qubits }: Device,
  ) {
    this.line = channelOf(key, "coupler");
    this.centre = (qubits[pair.qubits[0]]!.frequency + qubits[pair.qubits[1]]!.frequency) / 2;
    this.strength = Math.sqrt(pair.coupling * Math.abs(pair.coupler_frequency - this.centre));
  }

  /** Hz; the exchange between the two qubits. */
  coupling(volts: Volts): number {
    const { coupling, coupler_frequency } = this.pair;
    const idle = this.push(this.centre, coupler_frequency);
    return idle && (coupling * this.push(this.centre, this.frequency(volts))) / idle;
  }

  /** Hz by which a qubit at this frequency has moved since the coupler left its sweetspot. */
  qubitShift(qubit: number, volts: Volts): number {
    const frequency = this.frequency(volts);
    const idle = this.pair.coupler_frequency;
    return frequency === idle ? 0 : this.push(qubit, frequency) - this.push(qubit, idle);
  }

  resonatorShift(volts: Volts): number {
    return this.pair.coupler_resonator_pull * (this.frequency(volts) - this.pair.coupler_frequency);
  }

  private push(qubit: number, coupler: number): number {
    return repulsion(qubit - coupler, this.strength);
  }

  private frequency(volts: Volts): number {
    const { coupler_frequency, coupler_flux_per_volt } = this.pair;
    return transmonFrequency(coupler_frequency, COUPLER, coupler_flux_per_volt * volts(this.line));
  }
}

/** A qubit with everything that tunes it: its own line, its neighbours' lines and its couplers. */
export class TunedQubit {
  readonly lines: ReadonlySet<Channel>;
  private readonly loops: readonly { line: Channel; perVolt: number }[];

  constructor(
    readonly id: QubitId,
    readonly truth: DeviceQubit,
    readonly couplers: readonly Coupler[],
  ) {
    this.loops = Object.entries({ ...truth.crosstalk, [id]: truth.flux_per_volt })
      .filter(([, perVolt]) => perVolt !== 0)
      .map(([owner, perVolt]) => ({
        line: channelOf(owner, "flux"),
        perVolt,
      }));
    this.lines = new Set([...this.loops, ...couplers].map(({ line }) => line));
  }

  /** Hz; the 0-1 transition. */
  frequency(volts: Volts): number {
    let flux = 0;
    for (const { line, perVolt } of this.loops) flux += perVolt * volts(line);
    const alone = transmonFrequency(this.truth.frequency, this.truth, flux);
    return this.couplers.reduce((sum, coupler) => sum + coupler.qubitShift(alone, volts), alone);
  }
}

import { GATE_PREFIX, NATIVE_GATES, Pair } from "../../platform/pair.js";
import type { NativeGate } from "../../platform/pair.js";
import type { Owner, QubitId } from "../../platform/parameters.js";
import type { Platform } from "../../platform/platform.js";
import { lineOf, ownerOf } from "../../pulses/channels.js";
import type { Pulse } from "../../pulses/pulse.js";
import { resolveTiming } from "../../pulses/timing.js";
import { samplePulse } from "../../pulses/waveform.js";
import { decodeArray, encodeReal } from "./arrays.js";
import { cellBinding, entriesOf, MEASURED, NoPlace } from "./binding.js";
import type { Binding, Cell, Entry, Values } from "./binding.js";
import { CONFIGS, NATIVES } from "./lab.js";
import type { Lab, Path } from "./lab.js";
import { channelNames } from "./qubit-bindings.js";

export const GATES: Path = [...NATIVES, "two_qubit"];
export const CALIBRATED_PAIRS: Path = ["calibration", "two_qubits"];

const bothOrders = (qubits: readonly QubitId[]): string[] => [
  qubits.join("-"),
  qubits.toReversed().join("-"),
];

/** The gate under each order of the pair that has one. */
function gatesOf(lab: Lab, qubits: readonly QubitId[], native: NativeGate): Entry[][] {
  return bothOrders(qubits)
    .map((key) => entriesOf(lab, [...GATES, key, native]))
    .filter((entries) => entries.length > 0);
}

/** The coupler's channel: one that the pair's gates pulse, or one named after the pair. */
export function couplerOf(lab: Lab, qubits: readonly QubitId[]): string | undefined {
  const pulsed = NATIVE_GATES.flatMap((native) => gatesOf(lab, qubits, native).flat())
    .filter(({ kind, channel }) => kind === "pulse" && /coupler|^tc?[_\d]/i.test(channel))
    .map(({ channel }) => channel);
  const named = bothOrders(qubits).map((key) => `coupler_${key}/flux`);
  return [...pulsed, ...named].find((name) => lab.get([...CONFIGS, name]));
}

export function pairBindings(lab: Lab, qubits: readonly QubitId[]): Binding[] {
  const owner: Owner = { kind: "pairs", id: qubits.join("-") };
  const coupler = couplerOf(lab, qubits);
  const listed = bothOrders(qubits).filter((key) => lab.get([...CALIBRATED_PAIRS, key]));
  const measured = (name: string): Cell[] =>
    (listed.length > 0 ? listed : [owner.id]).map((key) => ({
      path: [...CALIBRATED_PAIRS, key, name],
      anchor: CALIBRATED_PAIRS,
      ...MEASURED,
    }));
  const alone: Record<string, Cell[]> = {
    rb_fidelity: measured("rb_fidelity"),
    cz_fidelity: measured("cz_fidelity"),
    // Its error cannot be null.
    coupling: measured("coupling").map((cell) => ({ ...cell, encode: (g: number) => [g, 0] })),
    coupler_bias: coupler ? [{ path: [...CONFIGS, coupler, "offset"] }] : [],
  };
  return [
    ...NATIVE_GATES.map((native) => new GateBinding(lab, owner, qubits, native, coupler)),
    ...Object.entries(alone).map(([name, cells]) => cellBinding(lab, owner, { [name]: cells })),
  ];
}

const GATE_SETTINGS = [
  ...["qubit", "amplitude", "duration", "coupler_amplitude", "padding", "waveform"],
  ...["shape", "snz_ratio", "snz_idle"],
];

/** A flux pulse on one qubit, perhaps one on the coupler, and a virtual Z on each qubit. */
class GateBinding implements Binding {
  readonly parameters: readonly string[];
  readonly caveat?: string;
  private readonly prefix: string;
  private readonly entries: readonly Entry[];
  private readonly moved?: QubitId;
  private readonly flux?: Entry;
  private readonly coupler?: Entry;
  /** For each qubit. */
  private readonly turns: readonly Entry[][];

  constructor(
    private readonly lab: Lab,
    readonly owner: Owner,
    private readonly qubits: readonly QubitId[],
    private readonly native: NativeGate,
    coupler: string | undefined,
  ) {
    this.prefix = GATE_PREFIX[native];
    const settings = [...GATE_SETTINGS, ...qubits.map((id) => `phase_${id}`)];
    this.parameters = settings.map((setting) => `${this.prefix}_${setting}`);
    const [entries = [], reversed] = gatesOf(lab, qubits, native);
    const on = (channel: string | undefined, kind: string): Entry[] =>
      entries.filter((entry) => entry.channel === channel && entry.kind === kind);
    const names = qubits.map((id) => channelNames(lab, id));
    this.entries = entries;
    this.flux = entries.find((e) => e.kind === "pulse" && names.some((n) => n.flux === e.channel));
    this.moved = qubits[names.findIndex(({ flux }) => flux === this.flux?.channel)];
    this.coupler = on(coupler, "pulse")[0];
    this.turns = names.map(({ drive }) => on(drive, "virtualz"));
    const difference = reversed ? "has a second definition in the other order" : this.difference();
    if (difference) this.caveat = `its ${native} ${difference}`;
  }

  read(): Values {
    const { lab, flux, coupler } = this;
    if (!flux) return {};
    const samples = decodeArray(lab.get([...flux.path, "envelope", "i_"]))?.real;
    // The amplitude is the pulse's true height, whether the file keeps it in the samples or not.
    const peak = samples?.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0) || 1;
    const phases = this.turns.map((turns) => this.sum(turns, "phase"));
    const values: Values = {
      qubit: this.moved,
      amplitude: this.sum([flux], "amplitude") * peak,
      duration: this.sum([flux], "duration"),
      padding: this.startOf(flux) || undefined,
      waveform: samples?.map((sample) => sample / peak + 0),
      coupler_amplitude: coupler && this.sum([coupler], "amplitude"),
      ...Object.fromEntries(this.qubits.map((id, k) => [`phase_${id}`, phases[k]])),
    };
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => [`${this.prefix}_${name}`, value]),
    );
  }

  write(values: Values, platform: Platform): void {
    const { lab, flux, coupler, prefix } = this;
    if (!flux) throw new NoPlace(`the lab has no ${this.native} gate for this pair`);
    const { events } = resolveTiming(new Pair(this.qubits, platform).pulses(this.native));
    const plays = events.flatMap(({ start, instruction }) =>
      instruction.kind === "play" ? { ...instruction, start } : [],
    );
    const own = plays.find(({ channel }) => lineOf(channel) === "flux");
    if (!own || ownerOf(own.channel) !== this.moved || own.start !== this.startOf(flux)) {
      throw new NoPlace(`the lab's ${this.native} pulses another qubit, or at another time`);
    }
    if (plays.length > 1 && !coupler) throw new NoPlace(`the lab's gate has no coupler pulse`);
    const before = this.read();
    const pulseChanged = GATE_SETTINGS.map((setting) => `${prefix}_${setting}`).some(
      (name) => String(values[name]) !== String(before[name]),
    );
    if (pulseChanged) this.writePulse(flux, own.pulse, platform.layout.limits.sampling_rate);
    if (coupler)
      lab.set([...coupler.path, "amplitude"], values[`${prefix}_coupler_amplitude`] ?? 0);
    this.qubits.forEach((id, k) =>
      this.writePhase(k, Number(values[`${prefix}_phase_${id}`] ?? 0)),
    );
  }

  private writePulse({ path }: Entry, pulse: Pulse, rate: number): void {
    const { lab } = this;
    const old = lab.number([...path, "duration"]) ?? 0;
    // Whatever spanned the pulse, such as a delay on a drive line, still does.
    for (const entry of this.entries) {
      const duration = lab.number([...entry.path, "duration"]) ?? -1;
      if (duration >= old) lab.set([...entry.path, "duration"], duration - old + pulse.duration);
    }
    const { i, q } = samplePulse(pulse, rate);
    const isSquare = pulse.shape === "square";
    lab.set([...path, "amplitude"], isSquare ? pulse.amplitude : 1);
    lab.set(
      [...path, "envelope"],
      isSquare ? { kind: "rectangular" } : { kind: "custom", i_: encodeReal(i), q_: encodeReal(q) },
    );
  }

  private writePhase(index: number, phase: number): void {
    const turns = this.turns[index]!;
    if (phase === this.sum(turns, "phase")) return;
    const last = turns.at(-1);
    if (last)
      return this.lab.set([...last.path, "phase"], phase - this.sum(turns.slice(0, -1), "phase"));
    const gate = this.flux!.path.slice(0, -2);
    const turn = [channelNames(this.lab, this.qubits[index]!).drive, { kind: "virtualz", phase }];
    this.lab.set(gate, [...(this.lab.get(gate) as unknown[]), turn]);
  }

  /** What qcal's gate would leave out or play differently. */
  private difference(): string | undefined {
    const { flux, coupler } = this;
    if (this.entries.length === 0) return undefined;
    if (!flux) return "has no flux pulse on either qubit, so qcal cannot play it";
    const others = this.entries.filter((e) => e.kind === "pulse" && e !== flux && e !== coupler);
    if (others.length > 0) {
      return `also pulses ${others.map(({ channel }) => channel).join(" and ")}, which qcal leaves out`;
    }
    const shapeOf = ({ path }: Entry): string =>
      String(this.lab.get([...path, "envelope", "kind"]));
    const isSampled = decodeArray(this.lab.get([...flux.path, "envelope", "i_"])) !== undefined;
    if (shapeOf(flux) !== "rectangular" && !isSampled) {
      return `has a ${shapeOf(flux)} envelope, which qcal plays as a square`;
    }
    const spanOf = (entry: Entry): string =>
      [this.startOf(entry), this.sum([entry], "duration")].join();
    if (coupler && (shapeOf(coupler) !== "rectangular" || spanOf(coupler) !== spanOf(flux))) {
      return "has a coupler pulse that qcal plays as a square as long as the qubit's";
    }
    return undefined;
  }

  private startOf(entry: Entry): number {
    const earlier = this.entries.slice(0, this.entries.indexOf(entry));
    return this.sum(
      earlier.filter(({ channel }) => channel === entry.channel),
      "duration",
    );
  }

  private sum(entries: readonly Entry[], key: string): number {
    return entries.reduce((total, { path }) => total + (this.lab.number([...path, key]) ?? 0), 0);
  }
}

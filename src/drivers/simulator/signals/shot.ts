import type { ChannelSettings, ChannelTable } from "../../../platform/channel-settings.js";
import type { QubitId } from "../../../platform/parameters.js";
import { lineOf, ownerOf } from "../../../pulses/channels.js";
import type { Channel, Line } from "../../../pulses/channels.js";
import type { Instruction, PauliError } from "../../../pulses/instructions.js";
import type { Timeline } from "../../../pulses/schedule.js";
import { Envelope } from "./envelope.js";
import type { EnvelopeLibrary, Track } from "./envelope.js";
import { RADIANS_PER_HZ_NS } from "../evolution/transmon.js";

/** What a line carries: envelope(t) exp(i (phase - 2 pi frequency (t - start))). */
export interface Signal extends Track {
  readonly channel: Channel;
  readonly owner: string;
  /** Flux and coupler lines have no clock. */
  readonly isFlux: boolean;
  /** Hz */
  readonly frequency: number;
}

/** A tone on a readout line. It collapses the qubit, whether or not it is recorded. */
export interface Probe extends Signal {
  /** ns recorded. */
  readonly window: number;
  /** Which of the experiment's readings it fills. */
  readonly reading?: number;
}

export interface Flip {
  readonly start: number;
  readonly owner: QubitId;
  /** rad; where the channel's clock has its x axis. */
  readonly phase: number;
  readonly probabilities: PauliError["probabilities"];
}

/** One repetition as the chip meets it. Every list is sorted by start. */
export interface Shot {
  readonly drives: Signal[];
  readonly fluxes: Signal[];
  readonly probes: Probe[];
  readonly flips: Flip[];
  readonly duration: number;
  /** The settings that this shot overrides, merged with the standing ones. */
  readonly configured: ChannelTable;
  readonly settings: (channel: Channel) => ChannelSettings;
}

const UNSET: ChannelSettings = {};

/** One output: its clock, and the offset that it holds. */
class Port {
  readonly owner: string;
  readonly line: Line;
  readonly isFlux: boolean;
  frequency: number;
  offset?: { start: number; i: number; q: number };
  /** rad by which the clock was ahead of an untouched one at the time `since`. */
  private lead = 0;
  private since = 0;

  constructor(
    readonly channel: Channel,
    private readonly standing: number,
  ) {
    this.owner = ownerOf(channel);
    this.line = lineOf(channel);
    this.isFlux = this.line === "flux" || this.line === "coupler";
    this.frequency = standing;
  }

  signal(start: number, envelope: Envelope, ownPhase = 0): Signal {
    const { channel, owner, isFlux, frequency } = this;
    // The acquisition shares the readout's clock, so that clock's phase cancels.
    const clock = isFlux || this.line === "readout" ? 0 : this.phaseAt(start);
    const end = start + envelope.duration;
    return { channel, owner, isFlux, start, end, envelope, frequency, phase: ownPhase + clock };
  }

  phaseAt(time: number): number {
    return this.leadAt(time) - RADIANS_PER_HZ_NS * this.standing * time;
  }

  leadAt(time: number): number {
    return this.lead - RADIANS_PER_HZ_NS * (this.frequency - this.standing) * (time - this.since);
  }

  setClock(time: number, lead: number, frequency = this.frequency): void {
    this.lead = lead;
    this.since = time;
    this.frequency = frequency;
  }
}

// Spreading the signal into a larger object would take a tenth of a short shot's time.
function probeOf(signal: Signal, window: number, reading?: number): Probe {
  return Object.assign(signal, { window, reading });
}

function configuredIn({ events }: Timeline, standing: ChannelTable): ChannelTable {
  const configured = new Map<Channel, ChannelSettings>();
  for (const { instruction } of events) {
    if (instruction.kind !== "configure") continue;
    const { channel, setting, value } = instruction;
    const before = configured.get(channel) ?? standing.get(channel);
    configured.set(channel, { ...before, [setting]: value });
  }
  return configured;
}

class ShotBuilder implements Shot {
  readonly drives: Signal[] = [];
  readonly fluxes: Signal[] = [];
  readonly probes: Probe[] = [];
  readonly flips: Flip[] = [];
  readonly duration: number;
  readonly configured: ChannelTable;
  private readonly ports = new Map<Channel, Port>();
  private readings = 0;
  private hasOffsets = false;

  constructor(
    timeline: Timeline,
    private readonly standing: ChannelTable,
    private readonly library: EnvelopeLibrary,
  ) {
    this.duration = timeline.duration;
    this.configured = configuredIn(timeline, standing);
    for (const { start, instruction } of timeline.events) this.add(start, instruction);
    if (!this.hasOffsets) return;
    for (const port of this.ports.values()) this.playOffset(port, this.duration);
    for (const list of [this.drives, this.fluxes, this.probes]) {
      list.sort((a, b) => a.start - b.start);
    }
  }

  settings(channel: Channel): ChannelSettings {
    return this.configured.get(channel) ?? this.standing.get(channel) ?? UNSET;
  }

  private add(start: number, instruction: Instruction): void {
    const { kind } = instruction;
    if (kind === "idle" || kind === "window" || kind === "configure") return;
    const port = this.port(instruction.channel);
    switch (instruction.kind) {
      case "play":
      case "measure": {
        const { pulse } = instruction;
        const signal = port.signal(start, this.library.of(pulse), pulse.phase);
        if (instruction.kind === "play") return this.play(port, signal);
        this.probes.push(probeOf(signal, instruction.window, this.readings++));
        return;
      }
      case "pauli_error": {
        const { probabilities } = instruction;
        this.flips.push({ start, owner: port.owner, phase: port.phaseAt(start), probabilities });
        return;
      }
      case "offset":
        this.playOffset(port, start);
        port.offset = { start, i: instruction.i, q: instruction.q };
        this.hasOffsets = true;
        return;
      case "shift_phase":
        this.playOffset(port, start);
        return port.setClock(start, port.leadAt(start) + instruction.phase);
      case "reset_phase":
        this.playOffset(port, start);
        return port.setClock(start, 0);
      case "set_frequency":
        this.playOffset(port, start);
        return port.setClock(start, port.leadAt(start), instruction.frequency);
    }
  }

  private port(channel: Channel): Port {
    let port = this.ports.get(channel);
    if (!port) {
      port = new Port(channel, this.settings(channel).frequency ?? 0);
      this.ports.set(channel, port);
    }
    return port;
  }

  private play({ line }: Port, signal: Signal): void {
    if (signal.end === signal.start) return;
    if (line === "drive" || line === "drive12") this.drives.push(signal);
    else if (signal.isFlux) this.fluxes.push(signal);
    else if (line === "readout") this.probes.push(probeOf(signal, signal.envelope.duration));
  }

  /** Plays what the port has held up to now, as one square pulse. */
  private playOffset(port: Port, now: number): void {
    if (!port.offset) return;
    const { start, i, q } = port.offset;
    port.offset.start = now;
    if (i === 0 && q === 0) return;
    this.play(port, port.signal(start, new Envelope().holdUntil(now - start, i, q)));
  }
}

export function shotOf(timeline: Timeline, standing: ChannelTable, library: EnvelopeLibrary): Shot {
  return new ShotBuilder(timeline, standing, library);
}

import { InputError } from "../../base/errors.js";
import type { QubitId } from "../../platform/parameters.js";
import { channelOf, lineOf, ownerOf } from "../../pulses/channels.js";
import type { Channel } from "../../pulses/channels.js";
import { Cluster } from "./evolution/cluster.js";
import type { Device } from "./device.js";
import { driftedQubit } from "./drift.js";
import { mix } from "./signals/envelope.js";
import type { Envelope } from "./signals/envelope.js";
import { throughLine } from "./signals/flux-line.js";
import type { Shot, Signal } from "./signals/shot.js";
import { stepsOf } from "./signals/steps.js";
import type { Step } from "./signals/steps.js";
import { Coupler, TunedQubit } from "./tuning.js";
import type { Volts } from "./tuning.js";

/** The most qubits that static ZZ alone joins, and the most that flux pulses do. */
const MOST_JOINED = { static: 3, tuned: 5 };
const MOST_CLUSTERS = 2048;

/** What does not change while a device is in use. */
export class Wiring {
  readonly couplers = new Map<QubitId, Coupler[]>();
  readonly sweetspots = new Map<Channel, number>();

  constructor(readonly device: Device) {
    for (const [id, { sweetspot }] of Object.entries(device.qubits)) {
      this.couplers.set(id, []);
      this.sweetspots.set(channelOf(id, "flux"), sweetspot);
    }
    for (const [key, pair] of Object.entries(device.pairs)) {
      const coupler = new Coupler(key, pair, device);
      for (const id of pair.qubits) this.couplers.get(id)!.push(coupler);
      this.sweetspots.set(coupler.line, pair.coupler_sweetspot);
    }
  }
}

/** What some qubits go through in one shot. */
export interface Program {
  readonly qubits: readonly TunedQubit[];
  readonly drives: readonly Signal[];
  readonly steps: readonly Step[];
  /** Their model at one node of the noise. */
  readonly cluster: (errors: readonly number[]) => Cluster;
}

/** The device at one moment. It keeps what one experiment's points have in common. */
export class Chip {
  private readonly qubits = new Map<QubitId, TunedQubit>();
  private readonly clusters = new Map<string, Cluster>();
  private readonly lines = new WeakMap<Envelope, { channel: Channel; received: Envelope }>();
  private lastGroups?: { key: string; groups: QubitId[][] };

  constructor(
    private readonly wiring: Wiring,
    private readonly elapsed: number,
    private readonly rate: number,
  ) {}

  qubit(id: QubitId): TunedQubit {
    let qubit = this.qubits.get(id);
    if (!qubit) {
      const couplers = this.wiring.couplers.get(id);
      if (!couplers) throw new InputError(`the simulated device has no qubit ${id}.`);
      qubit = new TunedQubit(id, driftedQubit(this.wiring.device, id, this.elapsed), couplers);
      this.qubits.set(id, qubit);
    }
    return qubit;
  }

  /** A line with no bias of its own is at its sweetspot. */
  parked(shot: Shot): Volts {
    return (line) => {
      const { bias } = shot.settings(line);
      return bias === undefined ? 0 : bias - this.wiring.sweetspots.get(line)!;
    };
  }

  /** The shot's qubits, in groups that do not feel each other. The others stay in 0 and cost nothing. */
  groups(shot: Shot): QubitId[][] {
    const driven = new Set<QubitId>();
    for (const { owner } of shot.drives) driven.add(owner);
    for (const { owner } of shot.flips) driven.add(owner);
    const addressed = new Set(driven);
    for (const { owner } of shot.probes) addressed.add(owner);
    if (addressed.size === 1) return [[...addressed]];

    const tuned = new Set(shot.configured.keys());
    for (const { channel } of shot.fluxes) tuned.add(channel);
    const key = JSON.stringify([[...driven], [...addressed], [...tuned]]);
    if (this.lastGroups?.key !== key) {
      this.lastGroups = { key, groups: this.joined(driven, addressed, tuned) };
    }
    return this.lastGroups.groups;
  }

  private joined(
    driven: ReadonlySet<QubitId>,
    addressed: ReadonlySet<QubitId>,
    tuned: ReadonlySet<Channel>,
  ): QubitId[][] {
    const groupOf = new Map([...addressed].map((id) => [id, [id]]));
    const bonds = [...new Set([...addressed].flatMap((id) => this.qubit(id).couplers))].filter(
      ({ pair }) => pair.coupling > 0 && pair.qubits.every((id) => addressed.has(id)),
    );
    const join = (most: number, matters: (bond: Coupler) => boolean): boolean[] =>
      bonds.filter(matters).map(({ pair }) => {
        const joined = [...new Set(pair.qubits.flatMap((id) => groupOf.get(id)!))];
        if (joined.length > most) return false;
        for (const id of joined) groupOf.set(id, joined);
        return true;
      });
    const isTuned = ({ line, pair }: Coupler): boolean =>
      tuned.has(line) || pair.qubits.some((id) => tuned.has(channelOf(id, "flux")));
    if (driven.size > 0 && join(MOST_JOINED.tuned, isTuned).includes(false)) {
      throw new InputError(
        `flux pulses join more than ${MOST_JOINED.tuned} qubits, which the simulator cannot evolve. Use fewer.`,
      );
    }
    join(MOST_JOINED.static, ({ pair }) => pair.qubits.every((id) => driven.has(id)));
    return [...new Set(groupOf.values())].map((group) => group.sort());
  }

  program(shot: Shot, ids: readonly QubitId[]): Program {
    const qubits = ids.map((id) => this.qubit(id));
    const isOurs = ({ owner }: { owner: string }): boolean => ids.includes(owner);
    const part = {
      drives: shot.drives.filter(isOurs),
      fluxes: shot.fluxes.filter(({ channel }) => qubits.some(({ lines }) => lines.has(channel))),
      probes: shot.probes.filter(isOurs),
      flips: shot.flips.filter(isOurs),
    };
    const biases = new Map<Channel, number>();
    const parked = this.parked(shot);
    let key = ids.join();
    for (const { lines } of qubits) {
      for (const line of lines) {
        biases.set(line, parked(line));
        if (shot.configured.has(line)) key += ` ${line} ${parked(line)}`;
      }
    }
    return {
      qubits,
      drives: part.drives,
      steps: stepsOf(part, (fluxes) => this.received(fluxes, shot)),
      cluster: (errors) => this.cluster(`${key} ${errors.join()}`, qubits, biases, errors),
    };
  }

  private cluster(
    key: string,
    qubits: readonly TunedQubit[],
    biases: ReadonlyMap<Channel, number>,
    errors: readonly number[],
  ): Cluster {
    let cluster = this.clusters.get(key);
    if (!cluster) {
      if (this.clusters.size >= MOST_CLUSTERS) this.clusters.clear();
      cluster = new Cluster(qubits, (line) => biases.get(line)!, errors);
      this.clusters.set(key, cluster);
    }
    return cluster;
  }

  /** One signal for each line: all of its pulses, after its filters and its distortion. */
  private received(fluxes: readonly Signal[], shot: Shot): Signal[] {
    return [...new Set(fluxes.map(({ channel }) => channel))].map((channel) => {
      const pulses = fluxes.filter((flux) => flux.channel === channel);
      const first = pulses[0]!;
      const end = pulses.reduce((last, pulse) => Math.max(last, pulse.end), 0);
      const plain = pulses.length === 1 && first.phase === 0;
      let envelope = plain ? first.envelope : mix(pulses, first.start, end);
      if (lineOf(channel) === "flux") envelope = this.distorted(envelope, channel, shot);
      return { ...first, envelope, end: first.start + envelope.duration, phase: 0 };
    });
  }

  private distorted(sent: Envelope, channel: Channel, shot: Shot): Envelope {
    const known = this.lines.get(sent);
    if (known?.channel === channel) return known.received;
    const { truth } = this.qubit(ownerOf(channel));
    const received = throughLine(sent, shot.settings(channel), truth, this.rate);
    this.lines.set(sent, { channel, received });
    return received;
  }
}

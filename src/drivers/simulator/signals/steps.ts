import { INSTANT } from "./envelope.js";
import type { Flip, Probe, Signal } from "./shot.js";

/** Signals that overlap, between two times. */
export interface Block {
  readonly kind: "block";
  readonly span: readonly [from: number, to: number];
  /** Sorted by start. Flux is as it reaches the chip, so it may outlast the block. */
  readonly signals: readonly Signal[];
  /** Whether no block goes on with these signals. */
  readonly last: boolean;
}

type Instant =
  | { readonly kind: "flip"; readonly at: number; readonly flip: Flip }
  | { readonly kind: "measure"; readonly at: number; readonly probe: Probe };

/** A `tone` has its qubit to itself; it is `alone` when no other qubit is driven meanwhile. */
export type Step =
  { readonly kind: "tone"; readonly tone: Signal; readonly alone: boolean } | Block | Instant;

/** The part of a shot that concerns some qubits. */
export interface Part {
  readonly drives: readonly Signal[];
  readonly fluxes: readonly Signal[];
  readonly probes: readonly Probe[];
  readonly flips: readonly Flip[];
}

interface Group {
  readonly start: number;
  end: number;
  readonly drives: Signal[];
  readonly fluxes: Signal[];
  /** Whether two of the drives overlap on one qubit. */
  crowded: boolean;
}

/** ns; flux pulses closer than this, with no drive between, feel each other's distortion. */
const LINE_MEMORY = 100;

function groupsOf({ drives, fluxes }: Part): Group[] {
  const groups: Group[] = [];
  const busyUntil = new Map<string, number>();
  for (let [d, f] = [0, 0]; d < drives.length || f < fluxes.length;) {
    const isFlux = (fluxes[f]?.start ?? Infinity) < (drives[d]?.start ?? Infinity);
    const signal = isFlux ? fluxes[f++]! : drives[d++]!;
    let group = groups.at(-1);
    const reach = isFlux && group?.fluxes.length ? LINE_MEMORY : -INSTANT;
    if (!group || signal.start >= group.end + reach) {
      // Most groups are one pulse, and a push onto an empty array makes room for many.
      const { start, end } = signal;
      group = {
        start,
        end,
        drives: isFlux ? [] : [signal],
        fluxes: isFlux ? [signal] : [],
        crowded: false,
      };
      groups.push(group);
    } else {
      group.end = Math.max(group.end, signal.end);
      (isFlux ? group.fluxes : group.drives).push(signal);
    }
    if (isFlux) continue;
    group.crowded ||= signal.start < (busyUntil.get(signal.owner) ?? -Infinity) - INSTANT;
    busyUntil.set(signal.owner, signal.end);
  }
  return groups;
}

/** A qubit collapses as its probe starts, or halfway through a drive that goes on beside it. */
function collapseTime(probe: Probe, drives: readonly Signal[]): number {
  const drive = drives.findLast(({ owner, start }) => owner === probe.owner && start < probe.end);
  if (!drive || drive.end <= probe.start + INSTANT) return probe.start;
  return (Math.max(drive.start, probe.start) + Math.min(drive.end, probe.end)) / 2;
}

function instantsOf({ drives, probes, flips }: Part): Instant[] {
  const instants = flips.map((flip): Instant => ({ kind: "flip", at: flip.start, flip }));
  for (const probe of probes) {
    instants.push({ kind: "measure", at: collapseTime(probe, drives), probe });
  }
  return instants.sort((a, b) => a.at - b.at);
}

/** The order in which the part is evolved. `received` takes flux pulses through their lines. */
export function stepsOf(part: Part, received: (fluxes: readonly Signal[]) => Signal[]): Step[] {
  const steps: Step[] = [];
  const instants = instantsOf(part);
  let next = 0;
  const comesBefore = (time: number): boolean => (instants[next]?.at ?? Infinity) < time;

  for (const { start, end, drives, fluxes, crowded } of groupsOf(part)) {
    while (comesBefore(start + INSTANT)) steps.push(instants[next++]!);
    if (fluxes.length === 0 && !crowded && !comesBefore(end - INSTANT)) {
      for (const tone of drives) steps.push({ kind: "tone", tone, alone: drives.length === 1 });
      continue;
    }
    const signals = [...drives, ...received(fluxes)].sort((a, b) => a.start - b.start);
    let from = start;
    while (comesBefore(end - INSTANT)) {
      const instant = instants[next++]!;
      steps.push({ kind: "block", span: [from, instant.at], signals, last: false }, instant);
      from = instant.at;
    }
    steps.push({ kind: "block", span: [from, end], signals, last: true });
  }
  while (next < instants.length) steps.push(instants[next++]!);
  return steps;
}

import { InstrumentError } from "../base/errors.js";
import type { Experiment, Reading } from "../platform/driver.js";
import { pairKey } from "../platform/platform.js";
import type { PlatformLayout, Target } from "../platform/platform.js";
import { lineOf, ownerOf } from "../pulses/channels.js";
import type { Channel } from "../pulses/channels.js";
import { pointCount } from "../pulses/sweep.js";

/** The qubits that an experiment needs to itself. */
export function footprint(
  target: Target,
  channels: Iterable<Channel>,
  layout: PlatformLayout,
): Set<string> {
  const qubits = new Set(target.qubits);
  for (const channel of channels) {
    // One pump serves every qubit's readout.
    if (lineOf(channel) === "twpa") return new Set(layout.qubits);
    const owner = ownerOf(channel);
    const pair =
      lineOf(channel) === "coupler" && layout.pairs.find((each) => pairKey(each) === owner);
    for (const qubit of pair ? pair.qubits : [owner]) qubits.add(qubit);
  }
  return qubits;
}

/** Puts each item in the first group where none of its qubits is taken. */
export function disjointGroups<Item extends { readonly qubits: ReadonlySet<string> }>(
  items: readonly Item[],
): Item[][] {
  const groups: Item[][] = [];
  const takenIn = new Map<string, Set<number>>();
  for (const item of items) {
    const qubits = [...item.qubits];
    let group = 0;
    while (qubits.some((qubit) => takenIn.get(qubit)?.has(group))) group++;
    (groups[group] ??= []).push(item);
    for (const qubit of qubits) takenIn.set(qubit, (takenIn.get(qubit) ?? new Set()).add(group));
  }
  return groups;
}

/** A reading of the wrong size or channel would put numbers at the wrong points with no error. */
export function checkReadings(
  experiment: Experiment,
  readings: readonly Reading[] | undefined,
): readonly Reading[] {
  const { shape, shots, averaged, acquisition } = experiment;
  const channels = experiment
    .timeline(0)
    .events.flatMap(({ instruction }) =>
      instruction.kind === "measure" ? instruction.channel : [],
    );
  if (readings?.length !== channels.length) {
    throw misread(`${readings?.length ?? 0} readings for ${channels.length} measurements`);
  }
  const expected = pointCount(shape) * (averaged ? 1 : shots);
  readings.forEach(({ channel, i, q }, index) => {
    if (channel !== channels[index]) throw misread(`${channel} in place of ${channels[index]}`);
    // A trace has as many samples as the digitiser takes.
    const samples = acquisition === "trace" ? Math.max(1, Math.round(i.length / expected)) : 1;
    for (const { length } of acquisition === "discrimination" ? [i] : [i, q]) {
      if (length === expected * samples) continue;
      throw misread(`${length} values for ${channel} in place of ${expected * samples}`);
    }
  });
  return readings;
}

function misread(what: string): InstrumentError {
  return new InstrumentError(`the driver returned ${what}. Nothing was stored of this task.`);
}

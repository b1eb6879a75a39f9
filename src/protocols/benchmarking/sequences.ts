import { Random } from "../../base/random.js";
import type { NativeGate } from "../../platform/pair.js";
import { wait } from "../../pulses/instructions.js";
import { MINUS, Z } from "../circuits/cliffords.js";
import { sampleCircuits } from "../circuits/outcomes.js";
import type { Layer } from "../circuits/pair-cliffords.js";
import { Register } from "../circuits/register.js";
import type { Gate } from "../circuits/register.js";
import type { Context } from "../context.js";
import type { Table, Tables } from "../dataset.js";
import { productOf } from "./groups.js";
import type { CliffordGroup } from "./groups.js";
import { appender } from "./noise.js";
import { depthsOf, refuseHugeBenchmark } from "./parameters.js";
import type { RbValues } from "./parameters.js";
import { hasSignal, NO_IDEAL, survivalOf } from "./survival.js";

export interface Design {
  readonly group: CliffordGroup;
  /** Played after each random Clifford. */
  readonly interleaved?: NativeGate;
  /** End a single-qubit sequence wherever it leads, with no recovery. */
  readonly filtered?: boolean;
}

type SeededDesign = Design & { readonly seed: number };

interface Sequence {
  readonly cliffords: readonly (readonly Layer[])[];
  /** The outcome that perfect gates would give. */
  readonly ideal: number;
}

/** An amplitude and a rate need two depths that still have a signal; a third tests them. */
const NEEDED_DEPTHS = 3;
const ADDED_DEPTHS = 5;
/**
 * A pair waits for one of these after each Clifford. Stray exchange and leakage have phases that
 * turn within nanoseconds and that no virtual Z moves, so with fixed timing those of neighbouring
 * gates would add or cancel, and bias the interleaved fidelity by as much as the error itself.
 */
const PAUSE_TICKS = [0, 1, 2, 3, 4];

/** Plays the sequences of each design. Its table has a row for each: depth, ideal, survival. */
export async function measureSurvival(
  context: Context<RbValues>,
  designs: Readonly<Record<string, Design>>,
): Promise<Tables> {
  const seed = context.parameters.seed ?? context.random.integer(2 ** 32);
  const tables: Record<string, Table> = {};
  for (const [name, design] of Object.entries(designs)) {
    tables[name] = await playResolved(context, { ...design, seed });
  }
  return tables;
}

/** Where the decay is over within the first depths, it adds shorter ones, which cost very little. */
async function playResolved(context: Context<RbValues>, design: SeededDesign): Promise<Table> {
  const depths = depthsOf(context.parameters.depths);
  refuseHugeBenchmark(depths, context.parameters.niter);
  const asked = await playDepths(context, design, depths);
  const levels = survivalOf({ main: asked }, context).levels;
  const end = levels.findIndex((level) => !hasSignal(level, 2 ** context.qubits.length));
  if (end < 0 || end >= NEEDED_DEPTHS) return asked;
  const shorter = Array.from({ length: ADDED_DEPTHS }, (_, index) =>
    Math.round(levels[end]!.depth ** (index / ADDED_DEPTHS)),
  ).filter((depth) => !depths.includes(depth));
  if (shorter.length === 0) return asked;
  const added = await playDepths(context, design, depthsOf(shorter));
  return Object.fromEntries(
    Object.entries(asked).map(([name, rows]) => [
      name,
      Float64Array.from([...rows, ...added[name]!]),
    ]),
  );
}

async function playDepths(
  context: Context<RbValues>,
  design: SeededDesign,
  depths: readonly number[],
): Promise<Table> {
  const { parameters, qubits, platform, target } = context;
  const { seed } = design;
  const append = appender(parameters, qubits, new Random(seed, "noise"));
  const pauses = PAUSE_TICKS.map((ticks) =>
    qubits.map((_, wire): Gate => ({
      wire,
      instruction: wait(ticks * platform.layout.limits.clock_grid),
    })),
  );
  // The depth runs fastest, so that a drift during the sweep does not look like a decay.
  const length = depths.length * parameters.niter;
  const depthAt = (index: number): number => depths[index % depths.length]!;
  const iterationAt = (index: number): number => Math.floor(index / depths.length);
  const outcomeAt = (index: number): number => iterationAt(index) % 2 ** qubits.length;
  const sequenceAt = (index: number): Sequence => {
    const random = new Random(
      seed,
      target.key,
      design.interleaved ?? "",
      depthAt(index),
      iterationAt(index),
    );
    return drawSequence(design, depthAt(index), outcomeAt(index), random);
  };
  const shares = await sampleCircuits(context, new Register(qubits, platform), {
    length,
    at: (index) => {
      const circuit: Gate[] = [];
      const random = new Random(seed, "pauses", index);
      for (const clifford of sequenceAt(index).cliffords) {
        append(circuit, clifford);
        if (qubits.length > 1) circuit.push(...pauses[random.integer(pauses.length)]!);
      }
      return circuit;
    },
  });
  const ideal = Float64Array.from(shares, (_, index) =>
    design.filtered ? sequenceAt(index).ideal : outcomeAt(index),
  );
  return {
    depth: ideal.map((_, index) => depthAt(index)),
    ideal,
    survival: ideal.map((outcome, index) => shares[index]![Math.max(0, outcome)]!),
  };
}

/**
 * Sequences end in each basis state in turn. The decay then ends at exactly 1/2 or 1/4, whatever
 * the readout errors and the leakage (Harper et al., Phys. Rev. A 99, 052350).
 */
function drawSequence(design: Design, depth: number, outcome: number, random: Random): Sequence {
  const { group, interleaved, filtered } = design;
  const cliffords: (readonly Layer[])[] = [];
  const layers: Layer[] = [];
  const add = (clifford: readonly Layer[]): void => {
    cliffords.push(clifford);
    for (const layer of clifford) layers.push(layer);
  };
  for (let index = 0; index < depth; index++) {
    add(group.element(random.integer(group.size)));
    if (interleaved) add([interleaved]);
  }
  if (!filtered)
    return { cliffords: [...cliffords, group.recovery(layers, outcome)], ideal: outcome };
  const pole = productOf(layers).image[Z];
  return { cliffords, ideal: pole === Z ? 0 : pole === Z + MINUS ? 1 : NO_IDEAL };
}

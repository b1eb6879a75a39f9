import type { Random } from "../../base/random.js";
import type { Program } from "./chip.js";
import type { Cluster } from "./evolution/cluster.js";
import { outcomeAt } from "./draws.js";
import { noiseNodes } from "./evolution/noise.js";
import type { NoiseNode } from "./evolution/noise.js";
import { Register } from "./evolution/register.js";
import { transitionSlot } from "./readout/response.js";
import type { Path, Response } from "./readout/response.js";
import type { Probe } from "./signals/shot.js";
import { SLOTS } from "./evolution/transmon.js";

/** A share of the excitation below which a rest counts as a full reset. */
const FORGOTTEN = 1e-3;
/** A starting state rarer than this is not worth an evolution of its own, and counts as the ground state. */
const RARE = 1e-4;
const STATIONARY = { tolerance: 1e-6, mostRounds: 300 };

/** What a shot does on average: the levels at each measurement, and the next shot's start. */
interface Outcome {
  readonly levels: number[][];
  readonly left: number[];
}

interface Branch {
  readonly register: Register;
  readonly step: number;
  readonly shots: readonly number[];
}

function addScaled(sum: number[], values: readonly number[], scale: number): void {
  for (let k = 0; k < values.length; k++) sum[k] = (sum[k] ?? 0) + scale * values[k]!;
}

function addOutcome(sum: Outcome, { levels, left }: Outcome, weight: number): void {
  levels.forEach((shares, k) => addScaled((sum.levels[k] ??= []), shares, weight));
  addScaled(sum.left, left, weight);
}

/** The shots of one point, for one group of qubits. */
export class Repetitions {
  /** In the order in which they collapse their qubits. */
  readonly probes: readonly Probe[];
  private readonly nodes: readonly NoiseNode[];
  private readonly fromState: Outcome[] = [];
  private readonly resets: boolean;

  constructor(
    private readonly program: Program,
    private readonly responses: ReadonlyMap<Probe, Response>,
    /** ns from the start of a shot to the start of the next, and the rest within that. */
    private readonly period: number,
    relaxation: number,
  ) {
    this.probes = program.steps.flatMap((step) => (step.kind === "measure" ? [step.probe] : []));
    this.nodes = noiseNodes(program.qubits, program.drives);
    this.resets = program.qubits.every(({ truth }) => Math.exp(-relaxation / truth.t1) < FORGOTTEN);
  }

  /** The populations that each of `probes` meets. */
  meanLevels(): number[][] {
    if (this.resets) return this.average(this.thermal()).levels;
    const sum: Outcome = { levels: [], left: [] };
    this.stationary().forEach((share, state) =>
      addOutcome(sum, this.outcomeFrom(state, share), share),
    );
    return sum.levels;
  }

  /** Draws the path of every shot through every measurement. Shots with the same past evolve as one. */
  draw(
    shots: number,
    random: Random,
    record: (probe: Probe, shot: number, path: Path) => void,
  ): void {
    const start = this.resets ? this.thermal() : this.stationary();
    const weights = this.nodes.map(({ weight }) => weight);
    const shotsOfNode: number[][] = [];
    for (let shot = 0; shot < shots; shot++) {
      (shotsOfNode[weights.length > 1 ? outcomeAt(random.uniform(), weights) : 0] ??= []).push(
        shot,
      );
    }
    shotsOfNode.forEach((shots, node) => {
      const cluster = this.program.cluster(this.nodes[node]!.errors);
      const branches: Branch[] = [{ register: Register.of(cluster.space, start), step: 0, shots }];
      for (let branch = branches.pop(); branch; branch = branches.pop()) {
        branches.push(...this.follow(cluster, branch, random, record));
      }
    });
  }

  /** Takes a branch through its next measurement, and gives the branches that leave it. */
  private follow(
    cluster: Cluster,
    { register, step: first, shots }: Branch,
    random: Random,
    record: (probe: Probe, shot: number, path: Path) => void,
  ): Branch[] {
    const { steps } = this.program;
    for (let index = first; ; index++) {
      const step = steps[index]!;
      cluster.advance(register, step);
      if (step.kind !== "measure") continue;

      const response = this.responses.get(step.probe)!;
      const site = cluster.site(step.probe.owner).index;
      const levels = register.levels(site);
      const bySlot = new Map<number, { from: number; shots: number[] }>();
      for (const shot of shots) {
        const { paths, chances } = response.blob(outcomeAt(random.uniform(), levels));
        const path = paths[outcomeAt(random.uniform(), chances)]!;
        record(step.probe, shot, path);
        if (step.probe === this.probes.at(-1)) continue;
        const slot = transitionSlot(path);
        if (!bySlot.has(slot)) bySlot.set(slot, { from: path.from, shots: [] });
        bySlot.get(slot)!.shots.push(shot);
      }
      return Array.from(bySlot, ([slot, { from, shots }]) => {
        const projection = new Float64Array(SLOTS * SLOTS);
        projection[slot] = 1 / levels[from]!;
        const copy = register.clone();
        copy.collapse(site, projection, step.probe.start + response.window.span);
        return { register: copy, step: index + 1, shots };
      });
    }
  }

  private thermal(): number[] {
    let shares = [1];
    for (const { truth } of this.program.qubits) {
      const hot = truth.thermal_population;
      shares = [1 - hot, hot, 0].reduce<number[]>(
        (all, level) => all.concat(shares.map((share) => share * level)),
        [],
      );
    }
    return shares;
  }

  /** The start that a shot leaves for the next one like it, once they have repeated for long. */
  private stationary(): number[] {
    const start = this.thermal();
    const left = start.slice();
    for (
      let round = 0, change = 1;
      round < STATIONARY.mostRounds && change > STATIONARY.tolerance;
      round++
    ) {
      left.fill(0);
      for (let state = 0; state < start.length; state++) {
        addScaled(left, this.outcomeFrom(state, start[state]!).left, start[state]!);
      }
      change = 0;
      for (let state = 0; state < start.length; state++) {
        change += Math.abs(left[state]! - start[state]!);
        // Keeping some of the last start stops a pi pulse with no rest from alternating for ever.
        start[state] = (3 * left[state]! + start[state]!) / 4;
      }
    }
    return start;
  }

  private outcomeFrom(wanted: number, share: number): Outcome {
    const state = share < RARE && !this.fromState[wanted] ? 0 : wanted;
    return (this.fromState[state] ??= this.average(this.thermal().fill(0).with(state, 1)));
  }

  private average(start: readonly number[]): Outcome {
    const sum: Outcome = { levels: [], left: [] };
    for (const { weight, errors } of this.nodes) {
      const cluster = this.program.cluster(errors);
      const register = Register.of(cluster.space, start);
      const levels: number[][] = [];
      for (const step of this.program.steps) {
        cluster.advance(register, step);
        if (step.kind !== "measure") continue;
        const { collapse, window } = this.responses.get(step.probe)!;
        const site = cluster.site(step.probe.owner).index;
        levels.push(register.levels(site));
        register.collapse(site, collapse, step.probe.start + window.span);
      }
      for (const { id } of this.program.qubits) cluster.site(id).idleUntil(register, this.period);
      addOutcome(sum, { levels, left: register.populations() }, weight);
    }
    return sum;
  }
}

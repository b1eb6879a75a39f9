import type { Experiment } from "../../platform/driver.js";
import type { Channel } from "../../pulses/channels.js";
import type { Envelopes } from "./envelopes.js";
import type { Memory, MeasureStep, ProgramStep } from "./program.js";
import type { Tile } from "./tiles.js";

/** How many numbers one shot of a measurement gives in each quadrature. */
export function samplesPerShot(
  { acquisition }: Pick<Experiment, "acquisition">,
  { window }: Pick<MeasureStep, "window">,
  rate: number,
): number {
  return acquisition === "trace" ? Math.round(window * rate) : 1;
}

/** The memory that the sequences of one program take, on their busiest channel. */
export class Load implements Memory {
  readings = 0;
  sequences = 0;
  steps = 0;
  samples = 0;
  private readonly readingsOn = new Map<Channel, number>();
  private readonly samplesOn = new Map<Channel, number>();
  private readonly waveforms = new Set<string>();

  constructor(
    private readonly experiment: Experiment,
    private readonly envelopes: Envelopes,
  ) {}

  add(steps: readonly ProgramStep[], { points, sweeps }: Tile): void {
    const { averaged, shots } = this.experiment;
    const { rate } = this.envelopes;
    this.sequences += 1;
    this.steps += steps.length;
    for (const [index, step] of steps.entries()) {
      if (step.kind === "measure") {
        const kept = (averaged ? 1 : shots) * samplesPerShot(this.experiment, step, rate);
        const total = addTo(this.readingsOn, step.channel, points.length * kept);
        this.readings = Math.max(this.readings, total);
      } else if (step.kind === "play") {
        const swept = sweeps.find((sweep) => sweep.step === index && sweep.field === "duration");
        for (const duration of swept?.values ?? [step.duration]) {
          const shape = this.envelopes.numberOf(step.envelope);
          const waveform = `${step.channel} ${shape} ${step.amplitude} ${duration}`;
          if (this.waveforms.has(waveform)) continue;
          this.waveforms.add(waveform);
          this.samples = Math.max(
            this.samples,
            addTo(this.samplesOn, step.channel, duration * rate),
          );
        }
      }
    }
  }

  /** Adds a sequence, and says whether all still fit. */
  admits(steps: readonly ProgramStep[], tile: Tile, memory: Memory): boolean {
    this.add(steps, tile);
    const kinds = ["readings", "sequences", "steps", "samples"] as const;
    return kinds.every((kind) => this[kind] <= memory[kind]);
  }
}

function addTo(totals: Map<Channel, number>, channel: Channel, amount: number): number {
  const total = (totals.get(channel) ?? 0) + amount;
  totals.set(channel, total);
  return total;
}

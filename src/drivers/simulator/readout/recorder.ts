import type { Random } from "../../../base/random.js";
import type { Experiment, Reading } from "../../../platform/driver.js";
import type { Channel } from "../../../pulses/channels.js";
import { pointCount } from "../../../pulses/sweep.js";
import { binomial, multinomial } from "../draws.js";
import { plus, times } from "./resonator.js";
import type { Complex } from "./resonator.js";
import { momentsOf } from "./response.js";
import type { Path, Response } from "./response.js";
import { STRETCHES } from "./window.js";

/** Fills one reading with what the instrument would return. */
export class Recorder {
  readonly reading: Reading;
  private readonly samples: number;

  constructor(
    channel: Channel,
    windowSamples: number,
    private readonly experiment: Experiment,
    private readonly random: Random,
  ) {
    const { shape, shots, averaged, acquisition } = experiment;
    this.samples = acquisition === "trace" ? windowSamples : 1;
    const length = pointCount(shape) * (averaged ? 1 : shots) * this.samples;
    const q = new Float64Array(acquisition === "discrimination" ? 0 : length);
    this.reading = { channel, i: new Float64Array(length), q };
  }

  /** One shot that took this path. */
  shot(point: number, shot: number, response: Response, path: Path): void {
    const { acquisition, shots } = this.experiment;
    const at = point * shots + shot;
    if (acquisition === "trace") return this.trace(at, response, [path], [1], 1);
    const i = path.i + response.noise * this.random.normal();
    const q = path.q + response.noise * this.random.normal();
    if (acquisition === "discrimination") {
      this.reading.i[at] = response.margin(i, q) > 0 ? 1 : 0;
    } else {
      this.reading.i[at] = i;
      this.reading.q[at] = q;
    }
  }

  /** The mean of all shots, drawn at once from the populations of the levels. */
  mean(point: number, response: Response, levels: readonly number[]): void {
    const { acquisition, shots } = this.experiment;
    if (acquisition === "discrimination") {
      const chance = levels.reduce((sum, share, k) => sum + share * response.chanceOfOne(k), 0);
      this.reading.i[point] = binomial(this.random, shots, chance) / shots;
      return;
    }
    const shares = multinomial(this.random, shots, levels).map((count) => count / shots);
    if (acquisition === "integration") return this.meanPoint(point, response, shares);
    const blobs = shares.map((_, level) => response.blob(level));
    const paths = blobs.flatMap((blob) => blob.paths);
    const weights = blobs.flatMap(({ chances }, level) => chances.map((c) => c * shares[level]!));
    this.trace(point, response, paths, weights, shots);
  }

  private meanPoint(point: number, response: Response, shares: readonly number[]): void {
    const sum = { i: 0, q: 0, ii: response.noise ** 2, iq: 0, qq: response.noise ** 2 };
    shares.forEach((share, level) => {
      if (share === 0) return;
      const { i, q, ii, iq, qq } = momentsOf(response.blob(level));
      sum.i += share * i;
      sum.q += share * q;
      sum.ii += share * ii;
      sum.iq += share * iq;
      sum.qq += share * qq;
    });
    // Two correlated normals, by the Cholesky factor of the covariance.
    const spreadI = Math.sqrt(sum.ii);
    const shared = spreadI && sum.iq / spreadI;
    const spreadQ = Math.sqrt(Math.max(0, sum.qq - shared ** 2));
    const first = this.random.normal() / Math.sqrt(this.experiment.shots);
    const second = this.random.normal() / Math.sqrt(this.experiment.shots);
    this.reading.i[point] = sum.i + spreadI * first;
    this.reading.q[point] = sum.q + shared * first + spreadQ * second;
  }

  /** The raw inputs, demodulated: their offsets are in, and no kernel is. */
  private trace(
    row: number,
    { truth, window, transmission, noise, glitch }: Response,
    paths: readonly Path[],
    weights: readonly number[],
    shots: number,
  ): void {
    const offset = plus(glitch, { i: truth.input_offset_i, q: truth.input_offset_q });
    const spread = noise * Math.sqrt(window.samples / shots);
    // Jumps fall in the middle of stretches, so the mean resonator is constant over half of one.
    const resonant = Array.from({ length: 2 * STRETCHES }, (_, half) =>
      paths.reduce<Complex>(
        (sum, { from, to, jump }, k) =>
          plus(sum, transmission.resonant[half < 2 * jump ? from : to]!, weights[k]),
        { i: 0, q: 0 },
      ),
    );
    window.forEachSample((sample, tone, field, stretch) => {
      if (sample >= this.samples) return;
      const through = times(resonant[Math.floor(2 * stretch)]!, field);
      const { i, q } = plus(plus(offset, through), times(transmission.direct, tone));
      this.reading.i[row * this.samples + sample] = i + spread * this.random.normal();
      this.reading.q[row * this.samples + sample] = q + spread * this.random.normal();
    });
  }
}
